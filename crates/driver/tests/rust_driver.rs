//! The `no_std` allocator, on the model.

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::RefCell,
};

use hwalloc_driver::{Bus, Heap, Mmio, registers};
use hwalloc_spec::{Config, Core};

use crate::{
    cache::{CacheKind, LINE},
    exercise::{Call, exercise},
    machine::{Machine, awkward_configs},
    small,
};

pub fn heap_on(machine: &Machine) -> Heap<&Machine> {
    // SAFETY: each test makes one heap for its machine.
    unsafe { Heap::at(machine, machine.start()) }
}

pub fn perform(heap: &impl GlobalAlloc, call: Call) -> *mut u8 {
    // SAFETY: the tests pass no empty layout, and only live blocks with their own layouts.
    unsafe {
        match call {
            Call::Alloc(layout) => heap.alloc(layout),
            Call::AllocZeroed(layout) => heap.alloc_zeroed(layout),
            Call::Realloc(pointer, layout, size) => heap.realloc(pointer, layout, size),
            Call::Free(pointer, layout) => {
                heap.dealloc(pointer, layout);
                pointer
            }
        }
    }
}

#[test]
fn every_core_serves_every_alignment() {
    for config in awkward_configs() {
        println!("{}", config.arguments());
        let machine = Machine::new(config, false);
        let heap = heap_on(&machine);
        let failures = exercise(&machine, &[1, 2, 4, 8, 16, 32, 128], |call| perform(&heap, call));
        let counters = heap.counters().unwrap();
        assert_eq!((counters.in_use, counters.failed_allocs, counters.bad_frees), (0, failures, 0));
    }
}

#[test]
fn on_a_crossbar_a_call_takes_one_or_two_accesses() {
    for (core, to_free) in [(Core::Obs, 1), (Core::Ema, 2), (Core::Pbs, 1)] {
        let machine = Machine::new(small(core).build().unwrap(), true);
        let heap = heap_on(&machine).on_crossbar();
        let layout = Layout::new::<[u32; 5]>();
        perform(&heap, Call::Alloc(layout));
        let before = machine.accesses();
        let block = perform(&heap, Call::Alloc(layout));
        assert_eq!(perform(&heap, Call::Realloc(block, layout, 24)), block);
        assert_eq!(machine.accesses() - before, 2);
        perform(&heap, Call::Free(block, Layout::new::<[u32; 6]>()));
        assert_eq!(machine.accesses() - before, 2 + to_free);
    }
}

#[test]
fn the_first_allocation_mends_what_boot_code_overwrote() {
    let machine = Machine::new(small(Core::Obs).heap(6000).build().unwrap(), false);
    let heap = heap_on(&machine);
    assert_eq!(heap.counters().unwrap().in_use, 0);
    machine.run_boot_code();
    exercise(&machine, &[4, 64], |call| perform(&heap, call));

    // The driver of a second CPU, or of the next stage, leaves live blocks alone.
    let take = |heap: &Heap<_>| perform(heap, Call::Alloc(Layout::new::<[u8; 100]>()));
    assert_ne!(take(&heap), take(&heap_on(&machine)));
    assert_eq!(heap.counters().unwrap().in_use, 256);
    // SAFETY: neither block is used again.
    unsafe { heap.free_all() };
    assert_eq!(heap.counters().unwrap().in_use, 0);
}

#[test]
fn a_heap_that_is_already_started_keeps_its_size() {
    let machine = Machine::new(small(Core::Obs).build().unwrap(), true);
    (&machine).write(registers::INIT, 64);
    let heap = heap_on(&machine).already_started();
    assert!(perform(&heap, Call::Alloc(Layout::new::<[u8; 100]>())).is_null());
}

#[test]
fn the_cache_hook_keeps_a_shared_heap_sound() {
    fn config(min_block: usize) -> Config {
        Config::builder(Core::Obs)
            .heap(6400)
            .base(0x1000)
            .min_block(min_block as u64)
            .build()
            .unwrap()
    }
    thread_local! {
        static MACHINE: Machine = Machine::new(config(LINE), false).behind_cache(CacheKind::WriteBack);
    }
    let flush = |start, bytes| MACHINE.with(|machine| machine.flush(start, bytes));
    MACHINE.with(|machine| {
        let heap = heap_on(machine).behind_write_back_cache(LINE, flush);
        machine.run_boot_code();
        exercise(machine, &[1, 16, 128], |call| perform(&heap, call));
        assert_eq!(heap.counters().map(|all| (all.in_use, all.bad_frees)), Some((0, 0)));
    });
    let shared_lines = Machine::new(config(LINE / 2), false);
    assert_eq!(heap_on(&shared_lines).behind_write_back_cache(LINE, flush).counters(), None);
}

#[test]
fn a_size_that_would_wrap_fails() {
    let machine = Machine::new(small(Core::Obs).build().unwrap(), false);
    let heap = heap_on(&machine);
    for (size, align) in [((1 << 32) + 8, 1), (u32::MAX as usize - 3, 16), (8, 1 << 32)] {
        let layout = Layout::from_size_align(size, align).unwrap();
        assert!(perform(&heap, Call::Alloc(layout)).is_null(), "{layout:?}");
    }
}

#[test]
fn a_heap_at_null_or_without_a_core_grants_nothing() {
    let machine = Machine::new(Config::builder(Core::Pbs).build().unwrap(), false);
    let mut window = vec![0u32; 1024];
    // SAFETY: neither heap can be used, which is what the driver must notice.
    let (at_null, absent) = unsafe {
        (Heap::new(&machine), Heap::new(Mmio::new(window.as_mut_ptr().expose_provenance())))
    };
    assert!(perform(&at_null, Call::Alloc(Layout::new::<u8>())).is_null());
    assert!(perform(&absent, Call::Alloc(Layout::new::<u8>())).is_null());
    assert_eq!((at_null.counters(), absent.counters()), (None, None));
    assert!(window.iter().all(|&word| word == 0));
}

#[test]
fn each_pointer_whose_free_is_refused_is_told() {
    thread_local!(static TOLD: RefCell<Vec<*mut u8>> = RefCell::default());
    for config in awkward_configs() {
        let machine = Machine::new(config, false);
        let heap = heap_on(&machine).on_refused(|it| TOLD.with_borrow_mut(|all| all.push(it)));
        let layout = Layout::from_size_align(40, 1).unwrap();
        let [stale, live] = [(); 2].map(|()| perform(&heap, Call::Alloc(layout)));
        let frees = [stale, stale, live.wrapping_add(1 << 32), live];
        frees.into_iter().for_each(|block| _ = perform(&heap, Call::Free(block, layout)));
        assert_eq!(TOLD.take(), frees[1..3], "{}", config.arguments());
    }
}
