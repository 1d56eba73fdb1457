//! The requests of `--ops`, and EFT's own: exact answers and exact times, on the kernels.

use hwalloc_spec::{Latency, Request, Status::*, bound_of};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{caller::Caller, *};

fn eft(blocks: u64, ops: &[Extension]) -> ConfigBuilder {
    Config::builder(Core::Eft).heap(16 * blocks).ops(ops)
}

use Result::Ok as Gives;

#[test]
fn a_block_is_exactly_as_long_as_asked_and_lies_in_the_lowest_hole() {
    Caller::new(eft(100, &[Extension::Size])).expects(&[
        (Request::alloc(33), Gives(0)),
        (Request::alloc(16), Gives(48)),
        (Request::alloc(1000), Gives(64)),
        (Request::size(0), Gives(48)),
        (Request::size(64), Gives(1008)),
        (Request::size(80), Err(BadAddress)),
        (Request::free(0, 0), Gives(0)),
        (Request::size(0), Err(BadAddress)),
        (Request::alloc(49), Gives(1072)),
        (Request::alloc(32), Gives(0)),
        (Request::alloc(465), Err(OutOfMemory)),
        (Request::alloc(464), Gives(1136)),
        (Request::resize(0, 16), Err(BadRequest)),
    ]);
}

#[test]
fn extents_tile_the_managed_heap_and_the_longest_free_one_is_known() {
    Caller::new(eft(100, &[Extension::Inspect])).expects(&[
        (Request::largest(), Gives(1600)),
        (Request::extent(0), Gives(1600)),
        (Request::init(1440), Gives(0)),
        (Request::alloc(33), Gives(0)),
        (Request::alloc(1000), Gives(48)),
        (Request::alloc(16), Gives(1056)),
        (Request::largest(), Gives(368)),
        (Request::free(48, 0), Gives(0)),
        (Request::extent(0), Gives(49)),
        (Request::extent(48), Gives(1008)),
        (Request::extent(64), Err(BadAddress)),
        (Request::extent(1056), Gives(17)),
        (Request::extent(1072), Gives(368)),
        (Request::extent(1440), Err(BadAddress)),
        (Request::size(0), Err(BadRequest)),
        (Request::largest(), Gives(1008)),
        (Request::alloc(1008), Gives(48)),
        (Request::alloc(368), Gives(1072)),
        (Request::largest(), Gives(0)),
    ]);
}

#[test]
fn a_resize_never_moves_a_block() {
    Caller::new(eft(100, &[Extension::Size, Extension::Resize])).expects(&[
        (Request::alloc(640), Gives(0)),
        (Request::alloc(16), Gives(640)),
        (Request::resize(0, 641), Err(OutOfMemory)),
        (Request::resize(16, 0), Err(BadRequest)),
        (Request::resize(16, u32::MAX), Err(BadAddress)),
        (Request::resize(0, 1), Gives(0)),
        (Request::alloc(16), Gives(16)),
        (Request::resize(16, 624), Gives(16)),
        (Request::resize(640, 961), Err(OutOfMemory)),
        (Request::resize(640, u32::MAX), Err(OutOfMemory)),
        (Request::size(640), Gives(16)),
        (Request::resize(640, 960), Gives(640)),
        (Request::alloc(1), Err(OutOfMemory)),
    ]);
}

#[test]
fn an_aligned_block_counts_the_base_and_leaves_its_padding_free() {
    Caller::new(eft(100, &[Extension::Aligned]).base(0x1230)).expects(&[
        (Request::aligned(16, 0), Err(BadRequest)),
        (Request::aligned(16, 48), Err(BadRequest)),
        (Request::aligned(0, 64), Err(BadRequest)),
        (Request::aligned(16, 1 << 31), Err(OutOfMemory)),
        (Request::aligned(593, 1024), Err(OutOfMemory)),
        (Request::aligned(592, 1024), Gives(0x1400)),
        (Request::aligned(464, 8), Gives(0x1230)),
        (Request::alloc(544), Gives(0x1650)),
    ]);
}

#[test]
fn a_block_lives_until_its_last_reference_goes() {
    let counting = all_variants().filter(|core| core.build().unwrap().serves(Op::Retain));
    let one_block = "64=1".parse().unwrap();
    let counting = counting.map(|it| {
        if it.description().has_pools() { it.pools(one_block).min_block(16) } else { it }
    });
    for core in counting {
        Caller::new(core.heap(64).count_bits(3)).expects(&[
            (Request::alloc(64), Gives(0)),
            (Request::retain(16, 0), Err(BadRequest)),
            (Request::retain(16, 7), Err(BadAddress)),
            (Request::retain(0, 7), Err(BadRequest)),
            (Request::retain(0, 1 << 31 | 1), Err(BadRequest)),
            (Request::retain(0, 2), Gives(3)),
            (Request::size(0), Gives(64)),
            (Request::free(0, 0), Gives(2)),
            (Request::free(0, 0), Gives(1)),
            (Request::alloc(1), Err(OutOfMemory)),
            (Request::free(0, 0), Gives(0)),
            (Request::free(0, 0), Err(BadAddress)),
            (Request::alloc(1), Gives(0)),
            (Request::retain(0, 6), Gives(7)),
        ]);
    }
}

#[test]
fn a_sweep_frees_what_is_neither_marked_nor_new() {
    let mut core = Caller::new(eft(300, &[Extension::Resize, Extension::Collect]));
    core.expects(&Vec::from_iter((0..4).map(|nth| (Request::alloc(800), Gives(800 * nth)))));
    core.expects(&[
        (Request::mark(16), Err(BadAddress)),
        // That began no collection, so this block is born unmarked.
        (Request::alloc(16), Gives(3200)),
        (Request::mark(800), Gives(800)),
        (Request::mark(800), Gives(0)),
        (Request::resize(800, 16), Gives(800)),
        (Request::alloc(16), Gives(816)),
        (Request::free(1600, 0), Gives(0)),
        (Request::sweep(), Gives(0)),
        (Request::sweep(), Gives(2400)),
        (Request::sweep(), Gives(3200)),
        (Request::sweep(), Err(OutOfMemory)),
        (Request::mark(816), Gives(16)),
        (Request::sweep(), Gives(800)),
        (Request::init(4800), Gives(0)),
        (Request::alloc(16), Gives(0)),
        (Request::sweep(), Gives(0)),
    ]);
}

#[test]
fn every_request_of_eft_reaches_its_bound() {
    for core in on_chip(extended_variants(Core::Eft)) {
        for blocks in [40, 512, 1024, 2500, 1 << 13, 1 << 16] {
            let config = core.heap(16 * blocks).build().unwrap();
            let mut caller = Caller::new(config.to_builder());
            // The slowest free joins an extent in one word to one that ends in another.
            let two_words =
                [Request::init(config.heap() as u32), Request::alloc(512), Request::alloc(16)];
            let slowest = [
                Request::alloc(16),
                Request::free(512, 0),
                Request::init(16),
                Request::size(512),
                Request::resize(512, 32),
                Request::aligned(16, 32),
                Request::retain(512, 1),
                Request::mark(512),
                Request::sweep(),
                Request::extent(512),
                Request::largest(),
            ];
            for request in slowest.into_iter().filter(|request| config.serves(request.op)) {
                two_words.iter().for_each(|&step| _ = caller.timed(step));
                if request.op != Op::Aligned {
                    caller.timed(Request::free(0, 0));
                }
                let (response, time) = caller.timed(request);
                let bound = bound_of(&config.worst_case(1), request.op);
                assert_eq!((response.status, time), (Ok, bound), "{request} on {blocks}");
            }
        }
    }
}

#[test]
fn no_request_exceeds_its_bound() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for core in cores().flat_map(extended_variants) {
        for blocks in [1, 33, 500, 600] {
            let config = core.heap(16 * blocks).build().unwrap();
            let (mut caller, mut granted) = (Caller::new(config.to_builder()), vec![0]);
            let mut slowest_at_all = 0;
            for _ in 0..600 {
                let op = Op::from_code(
                    *[0, 0, 0, 1, 1, 4, 5, 6, 7, 8, 9, 10, 11].choose(&mut random).unwrap(),
                );
                let address = match op {
                    Op::Aligned => 1 << random.random_range(0..10),
                    _ => *granted[granted.len().saturating_sub(12)..].choose(&mut random).unwrap(),
                };
                let size = random.random_range(1..600) >> random.random_range(0..8) | 1;
                let (response, time) = caller.timed(Request::new(op, size, address));
                granted.extend(matches!(op, Op::Alloc | Op::Aligned).then_some(response.addr));
                let bound = bound_of(&config.worst_case(1), op);
                assert!(time.answer <= bound.answer && time.busy <= bound.busy, "{op}: {time:?}");
                slowest_at_all += u32::from(time == bound);
            }
            // Books in memory reach theirs only on a heap that overflows the cache.
            assert!(slowest_at_all > 0 || config.description().books_in_memory);
        }
    }
}

#[test]
fn eft_on_65536_blocks_is_quick_and_small() {
    let of = |ops| eft(1 << 16, ops).build().unwrap();
    let ram_bits =
        |config| hwalloc_hdl::Design::new(&config, Default::default()).unwrap().ram_bits();
    let times = |time: Latency| [time.answer, time.busy];
    let (plain, collecting) = (of(&[]), of(&[Extension::Collect]));
    let worst = collecting.worst_case(1);
    assert_eq!([worst.alloc, worst.free].map(times), [[12, 20], [3, 18]]);
    assert_eq!([worst.mark, worst.sweep].map(|time| times(time.unwrap())), [[3, 8], [10, 27]]);
    let hundredths_a_block = |config| (100 * ram_bits(config)).div_ceil(1 << 16);
    assert_eq!([plain, collecting].map(hundredths_a_block), [378, 385]);
}
