//! Counts of references, the collector and the direct window, through both drivers.

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::RefCell,
    collections::BTreeSet,
};

use hwalloc_driver::{Bus, DirectHeap, registers::IN_USE};
use hwalloc_spec::{Config, Core, Extension::*};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    exercise::exercise,
    loaded::Driver,
    machine::Machine,
    rust_driver::{heap_on, perform},
    small,
};

const NODE: Layout = Layout::new::<[usize; 4]>();

#[test]
fn a_retained_block_takes_as_many_frees() {
    for core in [Core::Pbs, Core::Eft] {
        let config = small(core).ops(&[Retain]).count_bits(2).build().unwrap();
        let machine = Machine::new(config, false);
        let (driver, heap) = (Driver::load(&config, &machine, &[]), heap_on(&machine));
        // SAFETY: that is its type, and the block is live until its last free.
        unsafe {
            let retain: extern "C" fn(*mut u8, u32) -> u32 = driver.function("dut_retain");
            let block = (driver.malloc)(NODE.size());
            assert_eq!([retain(block, 3), retain(block.add(16), 1), retain(block, 1)], [0, 0, 2]);
            assert_eq!([1, 1].map(|more| heap.retain(block, NODE, more)), [Some(3), None]);
            for left in [32, 32, 0] {
                heap.dealloc(block, NODE);
                assert_eq!((&machine).read(IN_USE), left);
            }
        }
    }
}

#[test]
fn rust_marks_and_sweeps_and_says_when_the_core_cannot() {
    for (ops, collects) in [(&[Collect][..], true), (&[], false)] {
        let machine = Machine::new(small(Core::Eft).ops(ops).build().unwrap(), false);
        let heap = heap_on(&machine);
        // SAFETY: no block is used.
        unsafe {
            let [dropped, kept] = [(); 2].map(|()| heap.alloc(NODE));
            assert_eq!(heap.retain(kept, NODE, 1), None);
            assert_eq!(
                [std::ptr::null_mut(), kept.add(16)].map(|wrong| heap.mark(wrong)),
                [None; 2]
            );
            assert_eq!(
                [kept; 2].map(|block| heap.mark(block)),
                [32, 0].map(|bytes| collects.then_some(bytes))
            );
            assert_eq!([heap.sweep(), heap.sweep()], [collects.then_some(dropped), None]);

            let _garbage = [(); 5].map(|()| heap.alloc(NODE));
            heap.mark(kept);
            assert_eq!([heap.sweep_in_background(), heap.is_sweeping()], [collects; 2]);
            while heap.is_sweeping() {}
            assert_eq!((&machine).read(IN_USE), if collects { 32 } else { 7 * 32 });
        }
    }
}

thread_local! {
    static FINALISED: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

extern "C" fn finalise(block: *mut u8) {
    FINALISED.with_borrow_mut(|blocks| blocks.push(block.addr()));
}

/// A block is a list of pointers, which ends at its first null.
fn reachable(roots: &[usize]) -> BTreeSet<usize> {
    let (mut seen, mut waiting) = (BTreeSet::new(), roots.to_vec());
    while let Some(block) = waiting.pop() {
        if seen.insert(block) {
            // SAFETY: the block is live, and ends with a null.
            let links = (0..).map(|link| unsafe { *(block as *const usize).add(link) });
            waiting.extend(links.take_while(|&link| link != 0));
        }
    }
    seen
}

#[test]
fn the_c_collector_frees_exactly_what_cannot_be_reached_whatever_its_stack() {
    type Mark = extern "C" fn(*const [*const usize; 2], usize, extern "C" fn(*mut u8));
    let config = small(Core::Eft).heap(32 << 10).ops(&[Collect]).build().unwrap();
    for stack in ["-DDUT_MARK_STACK=1", "-DDUT_MARK_STACK=32"] {
        let machine = Machine::new(config, false);
        let driver = Driver::load(&config, &machine, &[stack]);
        // SAFETY: those are their types.
        let (mark, sweep): (Mark, extern "C" fn(usize) -> bool) =
            unsafe { (driver.function("dut_mark"), driver.function("dut_sweep")) };
        let (mut random, mut live) = (ChaCha8Rng::seed_from_u64(1), Vec::new());
        let grow = |random: &mut ChaCha8Rng, live: &mut Vec<usize>| {
            let links = *[0, 1, 1, 2, 9].choose(random).unwrap();
            // Whole minimum blocks, so that no stale pointer lies behind the last link.
            let block = (driver.calloc)((links + 2) / 2, 16).cast::<usize>();
            live.push(block.addr());
            // SAFETY: the block has room for them.
            (0..links).for_each(|link| unsafe { *block.add(link) = *live.choose(random).unwrap() });
        };
        for round in 0..30 {
            (0..60).for_each(|_| grow(&mut random, &mut live));
            let roots = Vec::from_iter(live.choose_multiple(&mut random, round % 6).copied());
            let kept = reachable(&roots);
            let garbage = BTreeSet::from_iter(live.extract_if(.., |block| !kept.contains(block)));
            let range = roots.as_ptr_range();
            mark(&[range.start, range.end], 1, finalise);
            // What is allocated between the steps survives, though no root reaches it.
            grow(&mut random, &mut live);
            while !sweep(random.random_range(0..8)) {
                grow(&mut random, &mut live);
            }
            assert_eq!(FINALISED.take(), Vec::from_iter(garbage), "round {round}");
        }
    }
}

#[test]
fn through_the_window_each_call_is_one_access() {
    for core in [Core::Pbs, Core::Eft] {
        for blocks in [255, 375] {
            let config: Config = small(core).heap(16 * blocks).direct().build().unwrap();
            let machine = Machine::new(config, false);
            let driver = Driver::load(&config, &machine, &[]);
            let (bytes, skew) =
                (config.heap() as usize, machine.start().wrapping_sub(config.base() as usize));
            // SAFETY: those are the machine's options.
            let heap = unsafe { DirectHeap::on(&machine, bytes, 16, skew) };
            // SAFETY: each block is freed once.
            unsafe {
                (driver.free)((driver.malloc)(100));
                heap.dealloc(heap.alloc(NODE), NODE);
                assert_eq!(machine.accesses(), 4);
                for size in [bytes + 1, 1 << 20, (1 << 32) + 16, isize::MAX as usize] {
                    assert!((driver.malloc)(size).is_null());
                    assert!(heap.alloc(Layout::from_size_align(size, 1).unwrap()).is_null());
                }
            }
            exercise(&machine, &[1, 16, 128], |call| perform(&heap, call));
            assert_eq!((&machine).read(IN_USE), 0);
        }
    }
}
