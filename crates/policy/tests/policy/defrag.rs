//! The defragmenters: what they move, that it survives, and the thesis's theorems.

use std::ops::Range;

use hwalloc_policy::{Defrag, Heap, Peaks, Policy, Setup};
use proptest::prelude::*;
use strum::VariantArray;

use crate::program::{Driven, Step, apply, buddies, demand_of, heap_for, programs, seeded};

/// Lays out `picture` under `first-fit`, one character a byte: a run of one letter is a block and
/// a dot is free. It then asks for `size` bytes, which show as `#`.
fn after(defrag: Defrag, picture: &str, size: u64) -> String {
    let mut memory = picture.as_bytes().to_vec();
    let mut buddy = Driven::new(Setup { defrag, ..Policy::FirstFit.into() }, memory.len() as u64);
    let runs: Vec<_> = picture.as_bytes().chunk_by(|a, b| a == b && *a != b'.').collect();
    buddy.alloc_all(runs.iter().map(|run| run.len() as u64));
    buddy.free((1..).zip(runs).filter(|(_, run)| run[0] == b'.').map(|(slot, _)| slot));

    let granted = buddy.alloc(size);
    copy_moves(&buddy.heap, &mut memory, b'.');
    granted.into_iter().for_each(|start| memory[indices(start..start + size)].fill(b'#'));
    String::from_utf8(memory).unwrap()
}

fn indices(bytes: Range<u64>) -> Range<usize> {
    bytes.start as usize..bytes.end as usize
}

/// Carries out the last alloc's moves, and spoils what each leaves behind.
fn copy_moves<T: Copy>(heap: &Heap, memory: &mut [T], spoilt: T) {
    for moved in heap.moves() {
        let from = indices(moved.from..moved.from + moved.bytes);
        let contents = memory[from.clone()].to_vec();
        memory[from].fill(spoilt);
        memory[indices(moved.to..moved.to + moved.bytes)].copy_from_slice(&contents);
    }
}

fn moved_bytes(heap: &Heap) -> u64 {
    heap.moves().map(|moved| moved.bytes).sum()
}

#[test]
fn each_defragmenter_moves_what_its_paper_says() {
    let before = "a.bb..cc..d.ee.f";
    for (defrag, expected) in [
        (Defrag::None, "a.bb..cc..d.ee.f"),
        (Defrag::Greedy, "adbb..cc####ee.f"),
        (Defrag::Swap, "a.bbd.cc####ee.f"),
        (Defrag::LeftFirst, "adbbcceef...####"),
        (Defrag::RightFirst, "afbbeeccd...####"),
        (Defrag::Slide, "a.bbccd.eef.####"),
    ] {
        assert_eq!(after(defrag, before, 4), expected, "{defrag}");
    }
}

#[test]
fn nothing_moves_for_a_request_that_cannot_fit() {
    for &defrag in Defrag::VARIANTS {
        assert_eq!(after(defrag, "a.bb.cd.", 4), "a.bb.cd.", "{defrag}");
    }
}

/// Theorems 4.2.1 and 4.2.2: with one free byte in each chunk of s, s/2 log2 s bytes move, in s - 1
/// blocks.
#[test]
fn greedy_meets_the_worst_case_on_a_heap_of_maxlive() {
    for level in 1..6 {
        let s = 1_u64 << level;
        let mut buddy =
            Driven::new(Setup { defrag: Defrag::Greedy, ..Policy::FirstFit.into() }, s * s);
        for _ in 0..s {
            buddy.alloc_all((0..level).rev().map(|level| 1 << level).chain([1]));
        }
        buddy.free((1..=s as u32).map(|chunk| chunk * (level + 1)));
        assert!(buddy.alloc(s).is_some());
        assert_eq!(moved_bytes(&buddy.heap), s / 2 * u64::from(level));
        assert_eq!(buddy.heap.moves().count() as u64, s - 1);
    }
}

/// The fewest bytes that must move to free an aligned block of `size`: it tries every set of blocks
/// lighter than `limit`, and packs them largest first, which never wastes room.
fn optimum(blocks: &[Range<u64>], bytes: u64, size: u64, limit: u64) -> u64 {
    fn search(rest: &[Range<u64>], used: u128, moved: &mut Vec<u64>, bytes: u64, best: &mut u64) {
        let mask = |start: u64, size: u64| ((1_u128 << size) - 1) << start;
        let cost = moved[1..].iter().sum();
        if cost >= *best {
            return;
        }
        let mut sizes = moved.clone();
        sizes.sort_unstable();
        let packed = sizes.iter().rev().try_fold(used, |used, &size| {
            let mut places = (0..bytes / size).map(|index| mask(index * size, size));
            places.find(|place| place & used == 0).map(|place| place | used)
        });
        if packed.is_some() {
            *best = cost;
        }
        for (index, block) in rest.iter().enumerate() {
            let size = block.end - block.start;
            moved.push(size);
            search(&rest[index + 1..], used & !mask(block.start, size), moved, bytes, best);
            moved.pop();
        }
    }
    let used = blocks.iter().flat_map(Range::clone).map(|byte| 1_u128 << byte).sum();
    let mut best = limit;
    search(blocks, used, &mut vec![size], bytes, &mut best);
    best
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn contents_survive_every_move(steps in programs(96, 4), bytes in 60..110_u64) {
        for (&policy, &defrag) in
            Policy::VARIANTS.iter().flat_map(|p| Defrag::VARIANTS.iter().map(move |d| (p, d)))
        {
            if policy.accepts(defrag).is_err() {
                continue;
            }
            let mut heap = heap_for(&steps, policy, defrag, bytes);
            let mut memory = vec![None; bytes as usize];
            for &step in &steps {
                let block = apply(&mut heap, step).map(indices).unwrap_or_default();
                let (Step::Alloc { slot, .. } | Step::Free { slot, .. }) = step;
                let contents: Vec<_> = (0..block.len()).map(|byte| Some((slot, byte))).collect();
                if let Step::Alloc { .. } = step {
                    copy_moves(&heap, &mut memory, None);
                    memory[block].copy_from_slice(&contents);
                } else {
                    prop_assert_eq!(&memory[block], &contents[..], "{} with {}", policy, defrag);
                }
                prop_assert_eq!(heap.check(), Ok(()), "{} with {}", policy, defrag);
            }
        }
    }

    #[test]
    fn a_buddy_heap_of_exactly_maxlive_loses_no_request(
        steps in (32..140_u64).prop_flat_map(|maxlive| programs(maxlive, 5)),
    ) {
        let maxlive = demand_of(&steps).maxlive(Policy::Knuth);
        for policy in buddies() {
            for defrag in [Defrag::Greedy, Defrag::Random, Defrag::Swap] {
                let mut heap = heap_for(&steps, policy, defrag, maxlive);
                prop_assert!(steps.iter().all(|&step| apply(&mut heap, step).is_some()));
            }
        }
    }

    #[test]
    fn compaction_loses_no_request_on_a_power_of_two(steps in programs(64, 4)) {
        for defrag in [Defrag::LeftFirst, Defrag::RightFirst] {
            let mut heap = heap_for(&steps, Policy::BestFit, defrag, 64);
            prop_assert!(steps.iter().all(|&step| apply(&mut heap, step).is_some()));
        }
    }

    #[test]
    fn the_heap_promised_with_defragmentation_is_enough(steps in programs(100, 5)) {
        let demand = demand_of(&steps);
        for &policy in Policy::VARIANTS {
            let (maxlive, max_block) = (demand.maxlive(policy), demand.max_block(policy));
            let peaks = Peaks { maxlive, max_block, min_block: 1 };
            if let Some((defrag, bytes)) = peaks.defragmented_heap(policy) {
                let mut heap = heap_for(&steps, policy, defrag, bytes);
                prop_assert!(steps.iter().all(|&step| apply(&mut heap, step).is_some()));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    /// Theorem 4.4.3 and its corollary. Programs seldom fragment a heap of 2M, so this starts from
    /// a random state that no free block of `size` survives, with as much live as 2M allows.
    #[test]
    fn with_twice_maxlive_greedy_stays_under_twice_the_optimum(
        levels in prop::collection::vec(0..3_u32, 96),
        order in Just((0..96_usize).collect::<Vec<_>>()).prop_shuffle(),
        size in prop::sample::select(vec![8_u64, 16, 32]),
    ) {
        const BYTES: u64 = 96;
        let mut buddy =
            Driven::new(Setup { defrag: Defrag::Greedy, ..Policy::FirstFit.into() }, BYTES);
        let (mut blocks, mut end) = (Vec::new(), 0_u64);
        while end < BYTES {
            let size = 1 << levels[blocks.len()].min(end.trailing_zeros());
            blocks.push(Some(end..end + size));
            end = buddy.alloc(size).unwrap() + size;
        }
        let mut live = BYTES;
        for index in order.into_iter().filter(|&index| index < blocks.len()).collect::<Vec<_>>() {
            let block = blocks[index].clone().unwrap();
            let in_chunk = blocks.iter().flatten().filter(|b| b.start / size == block.start / size);
            if live + size > BYTES / 2 && in_chunk.count() > 1 {
                buddy.free([index as u32 + 1]);
                live -= block.end - block.start;
                blocks[index] = None;
            }
        }
        prop_assume!(live + size <= BYTES / 2);

        prop_assert!(buddy.alloc(size).is_some());
        let moved = moved_bytes(&buddy.heap);
        let blocks: Vec<_> = blocks.into_iter().flatten().collect();
        let least = optimum(&blocks, BYTES, size, moved + 1);
        prop_assert!((least..2 * least).contains(&moved), "{} against {}", moved, least);
        prop_assert!(moved < size);
    }
}
