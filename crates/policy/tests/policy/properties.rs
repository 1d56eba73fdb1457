//! Every policy under the checker, and against a plain scan of the heap.

use std::ops::Range;

use hwalloc_policy::{Defrag, Heap, Policy};
use proptest::prelude::*;
use strum::VariantArray;

use crate::program::{Step, apply, buddies, demand_of, heap_for, programs, seeded};

fn holes(heap: &Heap, bytes: u64) -> Vec<Range<u64>> {
    let mut blocks: Vec<_> = heap.blocks().chain([0..0, bytes..bytes]).collect();
    blocks.sort_by_key(|block| (block.start, block.end));
    blocks.windows(2).map(|pair| pair[0].end..pair[1].start).filter(|gap| !gap.is_empty()).collect()
}

/// The free, aligned windows of `window` bytes, lowest first.
fn aligned_windows(holes: &[Range<u64>], window: u64) -> impl Iterator<Item = u64> {
    holes.iter().flat_map(move |hole| {
        let starts = (hole.start.next_multiple_of(window)..).step_by(window as usize);
        starts.take_while(move |start| start + window <= hole.end)
    })
}

/// Where `policy` must put `size` bytes, and how many holes a list looks at to learn it.
fn scan(policy: Policy, holes: &[Range<u64>], size: u64, rover: u64) -> (Option<u64>, usize) {
    let window = size.next_power_of_two();
    let length = |hole: &Range<u64>| hole.end - hole.start;
    let highest =
        |window| holes.iter().rfind(|hole| length(hole) >= window).map(|h| h.end - window);
    let fitting = || holes.iter().filter(|hole| length(hole) >= size);
    let walk = |from: usize, stop: &dyn Fn(u64) -> bool| {
        let ring = holes[from..].iter().chain(&holes[..from]);
        let found = ring.enumerate().find(|(_, hole)| stop(length(hole)));
        found.map_or((None, holes.len()), |(index, hole)| (Some(hole.start), index + 1))
    };
    match policy {
        Policy::Ema => (highest(window), 0),
        Policy::EmaExact => (highest(size), 0),
        Policy::Cgma | Policy::FirstFit => (aligned_windows(holes, window).next(), 0),
        Policy::BestFit => {
            let largest_block_at = |start: u64| {
                let mut larger = (0..8).map(|level| window << level);
                larger.rfind(|&w| aligned_windows(holes, w).any(|at| at == start / w * w))
            };
            (aligned_windows(holes, window).min_by_key(|&start| largest_block_at(start)), 0)
        }
        Policy::ListFirst => walk(0, &|length| length >= size),
        Policy::ListNext => {
            walk(holes.partition_point(|hole| hole.end <= rover), &|length| length >= size)
        }
        Policy::ListBest => {
            let smallest = fitting().min_by_key(|hole| length(hole));
            (smallest.map(|hole| hole.start), walk(0, &|length| length == size).1)
        }
        Policy::ListWorst => {
            (fitting().rev().max_by_key(|hole| length(hole)).map(|hole| hole.start), holes.len())
        }
        _ => unreachable!("{policy} depends on more than which bytes are free"),
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn every_policy_keeps_a_sound_heap(steps in programs(128, 5), bytes in 1..200_u64) {
        for &policy in Policy::VARIANTS {
            let mut heap = heap_for(&steps, policy, Defrag::None, bytes);
            for &step in &steps {
                if let (Some(block), Step::Alloc { size, .. }) = (apply(&mut heap, step), step) {
                    let rounded = if policy.is_buddy() { size.next_power_of_two() } else { size };
                    prop_assert_eq!(block.end - block.start, rounded);
                }
                prop_assert_eq!(heap.check(), Ok(()), "{}", policy);
            }
        }
    }

    #[test]
    fn placements_and_searches_match_a_scan(steps in programs(128, 5), bytes in 1..200_u64) {
        use Policy::*;
        let lists = [ListFirst, ListNext, ListBest, ListWorst];
        for policy in [FirstFit, BestFit, Ema, EmaExact, Cgma].into_iter().chain(lists) {
            let (mut heap, mut rover) = (heap_for(&steps, policy, Defrag::None, bytes), 0);
            for &step in &steps {
                let (holes, before) = (holes(&heap, bytes), heap.work());
                let block = apply(&mut heap, step);
                let Step::Alloc { size, .. } = step else { continue };
                let (start, searches) = scan(policy, &holes, size, rover);
                prop_assert_eq!(block.as_ref().map(|block| block.start), start, "{}", policy);
                if lists.contains(&policy) {
                    prop_assert_eq!((heap.work() - before).searches, searches as u64);
                }
                rover = block.map_or(rover, |block| block.end);
            }
        }
    }

    #[test]
    fn a_buddy_fails_only_without_a_free_aligned_window(
        steps in programs(128, 5),
        bytes in 1..200_u64,
    ) {
        for policy in buddies() {
            let mut heap = heap_for(&steps, policy, Defrag::None, bytes);
            for &step in &steps {
                if let (None, Step::Alloc { size, .. }) = (apply(&mut heap, step), step) {
                    let window = size.next_power_of_two();
                    prop_assert_eq!(aligned_windows(&holes(&heap, bytes), window).next(), None);
                }
            }
        }
    }

    #[test]
    fn a_monotonic_policy_runs_on_every_larger_heap(steps in programs(48, 4)) {
        for &policy in Policy::VARIANTS.iter().filter(|policy| policy.is_monotonic()) {
            let runs = (24..100).map(|bytes| {
                let mut heap = heap_for(&steps, policy, Defrag::None, bytes);
                steps.iter().all(|&step| apply(&mut heap, step).is_some())
            });
            prop_assert!(runs.is_sorted(), "{}", policy);
        }
    }

    #[test]
    fn pools_fit_their_sum_exactly(steps in programs(128, 5)) {
        let sum = demand_of(&steps).pool_bytes();
        for bytes in [sum, sum - 1].into_iter().filter(|&bytes| bytes > 0) {
            let mut heap = heap_for(&steps, Policy::Pool, Defrag::None, bytes);
            let runs = steps.iter().all(|&step| apply(&mut heap, step).is_some());
            prop_assert_eq!(runs, bytes == sum);
        }
    }
}
