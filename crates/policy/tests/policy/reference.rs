//! The reference against the rules for answers, and against the plainest statement of each.

use hwalloc_policy::Reference;
use hwalloc_spec::{Config, ConfigBuilder, Core, Fit, Op, Request, Response, Status};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use strum::VariantArray;

fn reference(builder: ConfigBuilder) -> Reference {
    Reference::new(&builder.build().unwrap())
}

#[test]
fn bad_requests_are_refused_by_every_core() {
    for &core in Core::VARIANTS {
        let mut heap = reference(Config::builder(core).heap(256));
        let reserved = Request::new(Op::from_code(3), 16, 0);
        let inits = [0, 24, 272].map(Request::init);
        for request in [Request::alloc(0), reserved].into_iter().chain(inits) {
            assert_eq!(heap.answer(request), Status::BadRequest.into(), "{core}: {request}");
        }
        assert_eq!(heap.answer(Request::alloc(u32::MAX)), Status::OutOfMemory.into());
        let largest = if hwalloc_spec::describe(core).has_pools() { 80 } else { 250 };
        assert_eq!(heap.answer(Request::alloc(largest)).status, Status::Ok);
    }
}

#[test]
fn init_frees_everything_and_shrinks_the_heap() {
    let mut heap = reference(Config::builder(Core::Obs).heap(256).base(0x1000).header(8));
    assert_eq!(heap.answer(Request::alloc(248)), Response::granted(0x1008));
    assert_eq!(heap.answer(Request::init(48)), Status::Ok.into());
    assert_eq!(heap.answer(Request::free(0x1008, 0)), Status::BadAddress.into());
    assert_eq!(heap.answer(Request::alloc(25)), Status::OutOfMemory.into());
    assert_eq!(heap.answer(Request::alloc(8)), Response::granted(0x1028));
    assert_eq!(heap.answer(Request::init(256)), Status::Ok.into());
}

#[test]
fn the_largest_heaps_reach_their_last_byte() {
    let mut obs = reference(Config::builder(Core::Obs).heap(1 << 31).base(1 << 31));
    assert_eq!(obs.answer(Request::alloc(1)), Response::granted((1 << 31) + 4));
    assert_eq!(obs.answer(Request::alloc(1 << 29)), Response::granted((3 << 30) + 4));
    obs.check().unwrap();
    for core in [Core::Pbs, Core::Ema] {
        let mut heap = reference(Config::builder(core).heap(1 << 32).min_block(4096));
        assert_eq!(heap.answer(Request::alloc(u32::MAX)), Response::granted(0));
        assert_eq!(heap.answer(Request::free(0, u32::MAX)), Status::Ok.into());
        heap.check().unwrap();
    }
}

const UNIT: u32 = 16;
const BASE: u32 = 0x30;

/// Mostly small allocs and frees, with addresses in and around the heap, aligned or not.
fn random_request(random: &mut ChaCha8Rng, units: u32) -> Request {
    let longest = UNIT << random.random_range(0..4);
    let size = random.random_range(0..=longest);
    if random.random_ratio(1, 4) {
        Request::alloc(size)
    } else {
        let skew = if random.random_ratio(1, 20) { 4 } else { 0 };
        Request::free(random.random_range(0..units + 6) * UNIT + skew, size)
    }
}

fn agrees_with(builder: ConfigBuilder, units: u32, mut expected: impl FnMut(Request) -> Response) {
    let mut heap = reference(builder.heap((units * UNIT).into()).base(BASE.into()));
    let mut random = ChaCha8Rng::seed_from_u64(units.into());
    for _ in 0..3000 {
        let request = random_request(&mut random, units);
        assert_eq!(heap.answer(request), expected(request), "{units} units: {request}");
        heap.check().unwrap();
    }
}

#[test]
fn ema_agrees_with_a_scan_of_the_bits() {
    for (units, &fit) in (1..70).zip(Fit::VARIANTS.iter().cycle()) {
        let mut used = vec![false; units as usize];
        agrees_with(
            Config::builder(Core::Ema).fit(fit),
            units,
            |Request { op, size, addr, .. }| {
                let k = size.div_ceil(UNIT) as usize;
                if k == 0 {
                    return Status::BadRequest.into();
                }
                if op == Op::Alloc {
                    let window = if fit == Fit::Pow2 { k.next_power_of_two() } else { k };
                    let start = used.windows(window).rposition(|bits| !bits.contains(&true));
                    return start.map_or(Status::OutOfMemory.into(), |start| {
                        used[start..start + k].fill(true);
                        Response::granted(BASE + start as u32 * UNIT)
                    });
                }
                let start = (addr.wrapping_sub(BASE) / UNIT) as usize;
                match used.get_mut(start..start + k) {
                    Some(bits) if addr % UNIT == 0 && !bits.contains(&false) => bits.fill(false),
                    _ => return Status::BadAddress.into(),
                }
                Status::Ok.into()
            },
        );
    }
}

#[test]
fn the_buddy_agrees_with_one_vector_of_free_blocks() {
    for units in 1..70_u32 {
        // Blocks are (offset, bytes), and the newest free one is last.
        let (mut free, mut live) = (Vec::new(), Vec::new());
        let mut carved = 0;
        while carved < units * UNIT {
            let bytes = 1 << (units * UNIT - carved).ilog2();
            free.push((carved, bytes));
            carved += bytes;
        }
        agrees_with(Config::builder(Core::Pbs), units, |Request { op, size, addr, .. }| {
            if op == Op::Alloc {
                let need = size.next_power_of_two().max(UNIT);
                let fitting = (0..free.len()).rev().filter(|&index| free[index].1 >= need);
                let (1.., Some(index)) = (size, fitting.min_by_key(|&index| free[index].1)) else {
                    return if size == 0 { Status::BadRequest } else { Status::OutOfMemory }.into();
                };
                let (offset, mut bytes) = free.remove(index);
                while bytes > need {
                    bytes /= 2;
                    free.push((offset + bytes, bytes));
                }
                live.push((offset, bytes));
                return Response::granted(BASE + offset);
            }
            let Some(index) = live.iter().position(|block| BASE + block.0 == addr) else {
                return Status::BadAddress.into();
            };
            let (mut offset, mut bytes) = live.remove(index);
            while let Some(buddy) = free.iter().position(|&block| block == (offset ^ bytes, bytes))
            {
                free.remove(buddy);
                (offset, bytes) = (offset & !bytes, bytes * 2);
            }
            free.push((offset, bytes));
            Status::Ok.into()
        });
    }
}

#[test]
fn a_pool_grants_its_oldest_block_and_lends_none() {
    let pools = "48=1,16=3".parse().unwrap();
    let mut heap = reference(Config::builder(Core::Pool).pools(pools).base(0x100));
    let (granted, ok) = (Response::granted, Response::from(Status::Ok));
    for (request, answer) in [
        (Request::alloc(16), granted(0x100)),
        (Request::alloc(1), granted(0x110)),
        (Request::free(0x110, 0), ok),
        (Request::free(0x100, 99), ok),
        (Request::alloc(1), granted(0x120)),
        (Request::alloc(1), granted(0x110)),
        (Request::alloc(1), granted(0x100)),
        (Request::alloc(1), Status::OutOfMemory.into()),
        (Request::alloc(49), Status::OutOfMemory.into()),
        (Request::alloc(17), granted(0x130)),
        (Request::free(0x140, 0), Status::BadAddress.into()),
        (Request::init(48), Status::BadRequest.into()),
        (Request::init(96), ok),
        (Request::alloc(1), granted(0x100)),
    ] {
        assert_eq!(heap.answer(request), answer, "{request}");
    }
}
