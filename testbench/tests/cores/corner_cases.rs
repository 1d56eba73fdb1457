//! Ways in which real allocators have broken. Each runs on the emitted Verilog.

use hwalloc_spec::{Request, Status::*};

use super::*;

fn in_icarus(heap: u64, base: u64) -> impl Iterator<Item = (CompiledDesign, u32)> {
    with_icarus(buddy_cores()).map(move |(core, icarus)| {
        let design = design(core.heap(heap).base(base), icarus);
        let header = design.config().header();
        (design, header)
    })
}

/// The addresses that allocs of these whole blocks get, less the header.
fn offsets(design: &CompiledDesign, blocks: &[u32]) -> Vec<Option<u32>> {
    let header = design.config().header();
    let text: String = blocks
        .iter()
        .enumerate()
        .map(|(id, block)| format!("1 {id} {}\n", block - header))
        .collect();
    time(design, &native(&text), Pace::default())
        .1
        .iter()
        .map(|row| (row.status == Ok).then(|| row.address - header))
        .collect()
}

#[test]
fn a_heap_of_one_block() {
    for (design, header) in in_icarus(16, 0) {
        answers(
            &design,
            &[
                (alloc(0, 17 - header), OutOfMemory),
                (alloc(0, 16 - header), Ok),
                (alloc(1, 1), OutOfMemory),
                (Action::free(0), Ok),
                (alloc(1, 1), Ok),
            ],
        );
    }
}

#[test]
fn a_heap_of_224_bytes_is_three_blocks() {
    for (design, _) in in_icarus(224, 0) {
        assert_eq!(
            offsets(&design, &[256, 32, 128, 64, 16]),
            [None, Some(192), Some(0), Some(128), None]
        );
    }
}

#[test]
fn a_heap_of_40000_bytes_never_merges_past_its_end() {
    for (design, header) in in_icarus(40_000, 0) {
        let blocks = [32768, 4096, 2048, 1024, 64];
        assert_eq!(offsets(&design, &blocks), [0, 32768, 36864, 38912, 39936].map(Some));
        let fill = (0..).zip(blocks).map(|(slot, block)| (alloc(slot, block - header), Ok));
        let drain = (0..5).map(|slot| (Action::free(slot), Ok));
        let script: Vec<_> =
            fill.clone().chain(drain).chain(fill).chain([(alloc(9, 1), OutOfMemory)]).collect();
        answers(&design, &script);
    }
}

#[test]
fn a_base_that_is_no_multiple_of_the_heap() {
    for (design, _) in in_icarus(256, 0x1230) {
        assert_eq!(offsets(&design, &[16, 128, 16]), [0x1230, 0x12b0, 0x1240].map(Some));
        passes(&design, &Workload::Random { requests: 150, seed: 1 }, 1);
    }
}

#[test]
fn a_heap_that_ends_at_the_top_of_the_address_space() {
    for (design, header) in in_icarus(48, (1 << 32) - 48) {
        assert_eq!(offsets(&design, &[16, 32, 16]), [Some(0xffff_fff0), Some(0xffff_ffd0), None]);
        answers(
            &design,
            &[
                (alloc(0, 1), Ok),
                (Action::Raw(Request::free(header, 1)), BadAddress),
                (Action::free(0), Ok),
            ],
        );
    }
}

#[test]
fn freeing_everything_merges_to_the_top() {
    for (design, header) in in_icarus(256, 0) {
        let fill = (0..16).map(|slot| (alloc(slot, 1), Ok));
        let drain = (0..16).map(|turn| (Action::free(turn * 7 % 16), Ok));
        answers(
            &design,
            &fill.chain(drain).chain([(alloc(0, 256 - header), Ok)]).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn a_full_heap_grants_a_size_just_freed() {
    for (design, _) in in_icarus(256, 0) {
        let fill = (0..4).map(|slot| (alloc(slot, 50), Ok));
        let again = [
            (alloc(4, 1), OutOfMemory),
            (Action::free(2), Ok),
            (alloc(2, 50), Ok),
            (alloc(4, 1), OutOfMemory),
        ];
        answers(&design, &fill.chain(again).collect::<Vec<_>>());
    }
}

#[test]
fn no_size_wraps() {
    for (core, icarus) in with_icarus(all_variants()) {
        let design = design(core.heap(256), icarus);
        let too_large =
            [257, 1 << 31, u32::MAX - 3, u32::MAX].map(|size| (alloc(0, size), OutOfMemory));
        let pools = design.config().pools();
        let largest = pools.and_then(|pools| pools.iter().last()).map_or(256, |pool| pool.0);
        let whole_heap = (alloc(0, largest - design.config().header()), Ok);
        answers(&design, &[&[(alloc(0, 0), BadRequest)], &too_large[..], &[whole_heap]].concat());
    }
}

#[test]
fn a_second_free_is_refused_for_either_half() {
    for (core, icarus) in with_icarus(all_variants()) {
        let design = design(core.heap(256), icarus);
        for (first, second) in [(0, 1), (1, 0)] {
            let twice = |slot| [(Action::free(slot), Ok), (Action::free(slot), BadAddress)];
            answers(
                &design,
                &[[(alloc(0, 1), Ok), (alloc(1, 1), Ok)], twice(first), twice(second)].concat(),
            );
        }
    }
}

#[test]
fn init_manages_only_what_it_is_given() {
    // Pools refuse an init of a part, which random requests try.
    let can_shrink = all_variants().filter(|core| !core.description().has_pools());
    for (core, icarus) in with_icarus(can_shrink) {
        let design = design(core.heap(256), icarus);
        let header = design.config().header();
        let init = |size| Action::Raw(Request::init(size));
        let bad_sizes = [0, 24, 272].map(|size| (init(size), BadRequest));
        let shrunk = [
            (init(32), Ok),
            (alloc(0, 33), OutOfMemory),
            (Action::Raw(Request::free(32 + header, 16)), BadAddress),
            (alloc(0, 32 - header), Ok),
            (alloc(1, 1), OutOfMemory),
        ];
        answers(
            &design,
            &[&bad_sizes[..], &shrunk, &[(init(256), Ok), (alloc(0, 256 - header), Ok)]].concat(),
        );
    }
}

#[test]
fn the_extremes_of_the_options_pass_in_icarus() {
    for (core, icarus) in with_icarus(all_variants()) {
        let limits = core.smallest_heap().build().unwrap().description().limits;
        // A block's size must fit an answer, if it can be asked for.
        let most = if core.heap(limits.heap).min_block(1 << 28).build().is_ok() {
            limits.heap
        } else {
            1 << 31
        };
        let (least, top) = (limits.min_block, core.heap(most).base((1 << 32) - most));
        random(core.heap(77 * least).min_block(least).base(3 * least), icarus, 300, 1);
        random(top.min_block(1 << 28), icarus, 300, 1);
        random(top.min_block(1 << 31), icarus, 100, 1);
    }
    for (core, icarus) in with_icarus(header_cores()) {
        random(core.heap(1 << 31).base(1 << 31), icarus, 100, 2);
    }
}
