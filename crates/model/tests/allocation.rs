//! A model allocates nothing once built. This has a binary to itself, as it replaces the allocator.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use hwalloc_model::Model;
use hwalloc_spec::{Inputs, Request, Status, all_variants};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises carry over.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises carry over.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn ticking_allocates_nothing() {
    for core in all_variants() {
        let config = core.heap(4096).build().unwrap();
        let mut model = Model::new(&config);
        let mut heap = vec![0; 1024];
        let mut inputs =
            Inputs { req_valid: true, rsp_ready: true, mem_ready: true, ..Inputs::default() };
        let (before, mut last_granted, mut served) = (ALLOCATIONS.get(), None, 0);
        assert!(before > 0);
        for cycle in 0..100_000 {
            inputs.req =
                last_granted.map_or(Request::alloc(40), |address| Request::free(address, 40));
            inputs.rst = cycle % 5000 < 2;
            if cycle % 5000 == 2 {
                inputs.req = config.whole_init(0);
            }
            let pins = model.tick(&inputs);
            if pins.rsp_valid || inputs.rst {
                served += u32::from(pins.rsp.status == Status::Ok);
                last_granted = (pins.rsp.addr != 0 && !inputs.rst).then_some(pins.rsp.addr);
            }
            let word = &mut heap[pins.mem_addr as usize / 4];
            if pins.mem_valid && pins.mem_we {
                *word = pins.mem_wdata;
            }
            (inputs.mem_rvalid, inputs.mem_rdata) = (pins.mem_valid && !pins.mem_we, *word);
        }
        assert_eq!(ALLOCATIONS.get(), before);
        assert!(served > 100, "{core:?} served {served}");
    }
}
