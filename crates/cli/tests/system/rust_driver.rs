//! The `no_std` allocator, on the model.

use std::alloc::{GlobalAlloc, Layout};

use hwalloc_driver::{Heap, Mmio};
use hwalloc_spec::{Config, Core};

use crate::{
    exercise::{Call, exercise},
    machine::{Machine, awkward_configs},
    small,
};

fn heap_on(machine: &Machine) -> Heap<&Machine> {
    // SAFETY: each test makes one heap for its machine.
    unsafe { Heap::at(machine, machine.start()) }
}

fn perform(heap: &impl GlobalAlloc, call: Call) -> *mut u8 {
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
        heap.counters().unwrap();
        let (before, layout) = (machine.accesses(), Layout::new::<[u32; 5]>());
        let block = perform(&heap, Call::Alloc(layout));
        assert_eq!(perform(&heap, Call::Realloc(block, layout, 24)), block);
        assert_eq!(machine.accesses() - before, 2);
        perform(&heap, Call::Free(block, Layout::new::<[u32; 6]>()));
        assert_eq!(machine.accesses() - before, 2 + to_free);
    }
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
