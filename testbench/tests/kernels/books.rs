//! EFT with its books in memory: its init, its worst cases and its costs, on the kernels.

use hwalloc_hdl::Simulator;
use hwalloc_model::Model;
use hwalloc_spec::{Inputs, Latency, Outputs, Request, Status::*, bound_of};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{caller::Caller, *};
use Result::Ok as Gives;

fn init(size: u32, books: u32) -> Request {
    Request::new(Op::Init, size, books)
}

#[test]
fn it_manages_nothing_and_touches_nothing_until_an_init_places_its_books() {
    let config = in_memory().cache(8).heap(4096).build().unwrap();
    let highest = config.books_bytes().wrapping_neg();
    let mut core = Caller::after_reset(&config);
    core.expects(&[
        (Request::alloc(1), Err(OutOfMemory)),
        (Request::aligned(1, 64), Err(OutOfMemory)),
        (Request::free(0, 0), Err(BadAddress)),
        (Request::size(0), Err(BadAddress)),
        (Request::resize(0, 1), Err(BadAddress)),
        (Request::extent(0), Err(BadAddress)),
        (Request::largest(), Gives(0)),
        (init(4096, 32), Err(BadRequest)),
        (init(4096, highest + 64), Err(BadRequest)),
        (init(4112, 0), Err(BadRequest)),
        (Request::alloc(1), Err(OutOfMemory)),
    ]);
    assert_eq!(core.accesses, 0);
    core.expects(&[
        (init(4096, highest), Gives(0)),
        (Request::alloc(4000), Gives(0)),
        (init(64, 1), Err(BadRequest)),
        (Request::size(0), Gives(4000)),
    ]);
    assert_eq!(core.accesses, u64::from(config.books_bytes() / 4));
}

/// A heap of sixteen zones. The same word of any two zones shares a line of the cache, and so do
/// the rows above their first four words.
struct Zones {
    core: Caller,
    config: Config,
}

impl Zones {
    /// The zone whose records are dirty in the cache when a request is timed.
    const SCRATCH: u32 = 1;

    fn at(&self, zone: u32, word: u32) -> u32 {
        zone * self.config.blocks() / 16 + 32 * word + 5
    }

    fn address(&self, position: u32) -> u32 {
        self.config.base() + 16 * position
    }

    fn ask(&mut self, request: Request) -> Latency {
        let (response, time) = self.core.timed(request);
        assert_eq!(response.status, Ok, "{request}");
        time
    }

    /// Times `request` on a heap with these marks, between each two of which lies an extent that
    /// `frees` says is free or not. All else is live.
    fn time(&mut self, marks: &[u32], frees: &[bool], request: Request) -> Latency {
        let scratch = self.at(Self::SCRATCH, 0) - 5;
        let thirds = (0..4).flat_map(|word| [7, 23, 31].map(|place| scratch + 32 * word + place));
        let ends = [scratch - 1].into_iter().chain(thirds).chain(marks.iter().copied());
        let mut starts = vec![0];
        for end in ends.chain([self.config.blocks() - 1]) {
            self.ask(Request::alloc(16 * (end + 1 - starts[starts.len() - 1])));
            starts.push(end + 1);
        }
        starts.pop();
        let freed = marks.iter().zip(frees).filter(|(_, is_free)| **is_free);
        for (mark, _) in freed {
            self.ask(Request::free(self.address(mark + 1), 0));
        }
        // Each leaves a longer hole than the last, which changes the rows above it too.
        for word in 0..4 {
            self.ask(Request::resize(self.address(scratch + 32 * word + 8), 16 * (15 - word)));
        }

        let (response, time) = self.core.timed(request);
        assert_eq!(response.status, Ok, "{request}");
        let all = starts.iter().map(|&start| self.address(start)).chain([response.addr]);
        for address in Vec::from_iter(all) {
            self.core.timed(Request::free(address, 0));
        }
        time
    }
}

fn reaches_every_bound(options: ConfigBuilder, mem_latency: u32) {
    let zone = options.build().unwrap().blocks() / 16;
    // With this base, a multiple of a zone's size lies just after each zone's `at(_, 1)`.
    let config = options.base(16 * u64::from(zone - 38)).build().unwrap();
    let worst = config.worst_case(mem_latency);
    let mut heap = Zones { core: Caller::after_reset(&config), config };
    heap.core.mem_latency = mem_latency;
    assert_eq!(heap.ask(config.whole_init(0)), worst.init);

    let hole = [heap.at(2, 0), heap.at(3, 2)];
    assert_eq!(heap.time(&hole, &[true], Request::alloc(16 * (zone + 32))), worst.alloc);
    let hole = [heap.at(2, 2), heap.at(5, 3)];
    let aligned = Request::aligned(16 * (zone - 32), 16 * zone);
    assert_eq!(Some(heap.time(&hole, &[true], aligned)), worst.aligned);

    // The answer is latest if each word has a line to itself, and the end if they all share one.
    let apart = [heap.at(2, 3), heap.at(3, 0), heap.at(4, 1), heap.at(5, 2)];
    let sharing = [heap.at(2, 1), heap.at(3, 0), heap.at(4, 0), heap.at(5, 0)];
    let block = heap.address(heap.at(3, 0) + 1);
    let resize = Request::resize(block, 16 * (zone + 96));
    let inspections = [Request::size(block), Request::extent(block), Request::largest()];
    for request in [Request::free(block, 0), resize].into_iter().chain(inspections) {
        let [first, second] =
            [apart, sharing].map(|marks| heap.time(&marks, &[true, false, true], request));
        let slowest = Latency { answer: first.answer, busy: first.busy.max(second.busy) };
        assert_eq!(slowest, bound_of(&worst, request.op), "{request}");
    }
}

#[test]
fn every_request_reaches_its_bound_behind_a_small_cache() {
    for (blocks, mem_latency) in [(1 << 13, 1), (1 << 13, 5), (1 << 15, 2)] {
        reaches_every_bound(in_memory().cache(4).heap(16 * blocks), mem_latency);
    }
}

#[test]
fn every_request_reaches_its_bound_on_32_mib() {
    reaches_every_bound(in_memory().heap(32 << 20), 1);
}

#[test]
fn on_32_mib_it_is_quick_and_on_any_heap_small() {
    let options = in_memory().heap(32 << 20);
    let worst = options.build().unwrap().worst_case(1);
    assert_eq!(
        [worst.alloc, worst.free].map(|time| [time.answer, time.busy]),
        [[76, 124], [32, 199]]
    );

    let model = design(options, Backend::Model);
    for name in Trace::RECORDED {
        let report = time(&model, &Trace::sample(name).unwrap(), Pace::default()).0;
        assert!(
            report.failed == 0 && report.cycles <= 41 * (report.allocs + report.frees),
            "{name}"
        );
    }

    for heap in (12..=31).flat_map(|bits| [(1 << bits) - 16, 1 << bits, (3 << bits) / 4 + 16]) {
        let config = in_memory().heap(heap).build().unwrap();
        let ram_bits = hwalloc_hdl::Design::new(&config, Default::default()).unwrap().ram_bits();
        assert!(ram_bits <= 72 << 10, "{heap}: {ram_bits}");
        // A small heap pays for rounding its words up to whole rows.
        let thousandths = if heap < 32 << 10 { 45 } else { 42 };
        assert!(u64::from(config.books_bytes()) * 1000 <= thousandths * heap, "{heap}");
    }
}

#[test]
fn damaged_books_neither_hang_the_core_nor_send_it_outside_them() {
    const BOOKS: u32 = 0x4000;
    let config = in_memory().cache(2).heap(16 * 1100).build().unwrap();
    let (worst, books) = (config.worst_case(1), BOOKS..BOOKS + config.books_bytes());
    let (mut rtl, mut model) = (Simulator::new(&config).unwrap(), Model::new(&config));
    let ticks: [&mut dyn FnMut(&Inputs) -> Outputs; 2] =
        [&mut |inputs| rtl.tick(inputs), &mut |inputs| model.tick(inputs)];
    for tick in ticks {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let (req_valid, rsp_ready, mem_ready) = (true, true, true);
        let mut inputs = Inputs { rst: true, req_valid, rsp_ready, mem_ready, ..Inputs::default() };
        (0..2).for_each(|_| _ = tick(&inputs));
        (inputs.rst, inputs.req) = (false, config.whole_init(BOOKS));
        let (mut due, mut reads) = (0, 0);
        for cycle in 0..100_000 {
            let pins = tick(&inputs);
            assert!(cycle <= due, "a request overran its bound");
            assert!(!pins.mem_valid || books.contains(&pins.mem_addr), "{pins:?}");
            if pins.req_ready {
                due = cycle + bound_of(&worst, inputs.req.op).busy;
            }
            inputs.mem_rvalid = pins.mem_valid && !pins.mem_we;
            inputs.mem_rdata = random.random::<u32>() >> random.random_range(0..32);
            reads += u32::from(inputs.mem_rvalid);
            let op = *[Op::Alloc, Op::Free, Op::Free, Op::Resize, Op::Aligned]
                .choose(&mut random)
                .unwrap();
            let address = if op == Op::Aligned { 256 } else { 16 * random.random_range(0..1100) };
            inputs.req = Request::new(op, random.random_range(1..900), address);
        }
        assert!(reads > 10_000, "{reads}");
    }
}
