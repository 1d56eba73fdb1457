//! The guarantees against every program, on tiny heaps.

use hwalloc_policy::{Defrag, Peaks, Policy};
use rustc_hash::FxHashSet;

use crate::program::{Step, apply, heap_for};

/// The live blocks as (start, size), lowest first.
type State = Vec<(u8, u8)>;

/// The free blocks of an eager buddy: aligned, and as large as they can be.
fn free_blocks(state: &State, heap: u8) -> Vec<(u8, u8)> {
    let (mut free, mut at) = (Vec::new(), 0_u8);
    for &(start, size) in state.iter().chain([&(heap, 0)]) {
        while at < start {
            let block = 1 << (start - at).ilog2().min(at.trailing_zeros());
            free.push((at, block));
            at += block;
        }
        at += size;
    }
    free
}

/// Where `policy` may put a block. For `knuth` that is any free block of the smallest size that
/// fits, which covers every order of its lists.
fn choices(policy: Policy, state: &State, heap: u8, size: u8) -> Vec<u8> {
    if !policy.is_buddy() {
        let window = if policy == Policy::Ema { size.next_power_of_two() } else { size };
        let is_free = |at: &u8| state.iter().all(|&(s, n)| s + n <= *at || at + window <= s);
        let mut starts = (0..(heap + 1).saturating_sub(window)).filter(is_free);
        let start = if policy == Policy::ListFirst { starts.next() } else { starts.next_back() };
        return start.into_iter().collect();
    }
    let mut free = free_blocks(state, heap);
    free.retain(|block| block.1 >= size);
    if policy != Policy::FirstFit {
        let smallest = free.iter().map(|block| block.1).min();
        free.retain(|block| Some(block.1) == smallest);
    }
    let count = if policy == Policy::Knuth { free.len() } else { 1 };
    free.into_iter().take(count).map(|block| block.0).collect()
}

/// Visits every state that a program within `peaks` can reach. If one of them refuses a request, it
/// gives the requests that lead there.
fn failing_program(policy: Policy, peaks: Peaks, heap: u8) -> Option<Vec<Step>> {
    let mut seen = FxHashSet::from_iter([State::new()]);
    // Each state, with the index of the one before and the step between. A block's slot is its start.
    let mut visited = vec![(State::new(), None)];
    for index in 0.. {
        let state = visited.get(index)?.0.clone();
        let live: u64 = state.iter().map(|block| u64::from(block.1)).sum();
        let mut successors = Vec::new();
        for (position, &(start, size)) in state.iter().enumerate() {
            let mut next = state.clone();
            next.remove(position);
            successors.push((next, Step::Free { slot: start.into(), size: size.into() }));
        }
        let sizes = 1..=peaks.max_block.min(peaks.maxlive - live);
        for size in sizes.filter(|size| size.is_power_of_two() || !policy.is_buddy()) {
            let starts = choices(policy, &state, heap, size as u8);
            if starts.is_empty() {
                let back = std::iter::successors(visited[index].1, |&(index, _): &(usize, _)| {
                    visited[index].1
                });
                let mut steps: Vec<_> = back.map(|(_, step)| step).collect();
                steps.reverse();
                steps.push(Step::Alloc { slot: heap.into(), size });
                return Some(steps);
            }
            for start in starts {
                let mut next = state.clone();
                next.insert(state.partition_point(|block| block.0 < start), (start, size as u8));
                successors.push((next, Step::Alloc { slot: start.into(), size }));
            }
        }
        let fresh = successors.into_iter().filter(|(next, _)| seen.insert(next.clone()));
        visited.extend(fresh.map(|(next, step)| (next, Some((index, step)))));
    }
    None
}

fn peaks(maxlive: u64, max_block: u64) -> Peaks {
    Peaks { maxlive, max_block, min_block: 1 }
}

#[test]
fn no_program_fails_on_a_guaranteed_heap_or_a_slightly_larger_one() {
    for policy in [Policy::Knuth, Policy::FirstFit, Policy::BestFit] {
        for (maxlive, max_block) in (1..=8).flat_map(|m| [1, 2, 4, 8].map(|n| (m, n))) {
            let peaks = peaks(maxlive, max_block.min(1 << maxlive.ilog2()));
            let heap = peaks.guaranteed_heap(policy).unwrap() as u8;
            for heap in [heap, heap + 1, heap + 3] {
                assert!(
                    failing_program(policy, peaks, heap).is_none(),
                    "{policy} {peaks:?} {heap}"
                );
            }
        }
    }
}

#[test]
fn no_program_fails_on_the_guaranteed_heap_of_a_bit_vector_or_list() {
    for policy in [Policy::Ema, Policy::EmaExact, Policy::ListFirst] {
        for peaks in (1..=7).flat_map(|m| (1..=m).map(move |n| peaks(m, n))) {
            let heap = peaks.guaranteed_heap(policy).unwrap() as u8;
            assert!(failing_program(policy, peaks, heap).is_none(), "{policy} {peaks:?}");
        }
    }
}

#[test]
fn first_fit_holds_when_maxlive_is_an_odd_multiple_of_the_largest_block() {
    let peaks = peaks(12, 4);
    assert_eq!(peaks.guaranteed_heap(Policy::FirstFit), Some(24));
    assert!(failing_program(Policy::FirstFit, peaks, 24).is_none());
}

#[test]
fn on_a_smaller_heap_the_search_finds_a_program_that_really_fails() {
    for (policy, heap) in
        [(Policy::FirstFit, 15), (Policy::BestFit, 12), (Policy::Ema, 14), (Policy::ListFirst, 14)]
    {
        let steps = failing_program(policy, peaks(8, 4), heap).unwrap();
        let mut heap = heap_for(&steps, policy, Defrag::None, heap.into());
        let failure = steps.iter().position(|&step| apply(&mut heap, step).is_none());
        assert_eq!(failure, Some(steps.len() - 1), "{policy}");
    }
}

#[test]
fn only_proved_bounds_are_offered() {
    let peaks = Peaks { maxlive: 512, max_block: 64, min_block: 16 };
    assert_eq!(peaks.guaranteed_heap(Policy::FirstFit), Some(1024));
    assert_eq!(peaks.guaranteed_heap(Policy::Knuth), Some(1536));
    assert_eq!(peaks.guaranteed_heap(Policy::Estranged), None);
    assert_eq!(Peaks { maxlive: u64::MAX, ..peaks }.guaranteed_heap(Policy::Knuth), None);
}
