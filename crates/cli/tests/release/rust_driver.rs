//! The public items of `hwalloc-driver`.
#![deny(warnings)]

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::RefCell,
    fmt::Debug,
};

use hwalloc_driver::{Bus, Counters, DirectHeap, Heap, Mmio, registers};

macro_rules! assert_constants {
    ($type:ty: $($name:ident = $value:literal),+) => {
        $(assert_eq!(registers::$name, $value as $type, stringify!($name));)+
    };
}

#[test]
fn the_constants_keep_their_types_and_values() {
    assert_constants!(usize:
        ALLOC = 0x00, ADDRESS = 0x04, FREE = 0x08, FREE_SIZE = 0x0c, STATUS = 0x10, PROGRESS = 0x14,
        INIT = 0x18, CLEAR = 0x1c, IN_USE = 0x20, PEAK = 0x24, FAILED_ALLOCS = 0x28,
        BAD_FREES = 0x2c, FAULTS = 0x30, QUERY = 0x34, BLOCK_SIZE = 0x38, ID = 0x40, CONFIG = 0x44,
        BASE = 0x48, HEAP = 0x4c
    );
    assert_constants!(u32:
        STATUS_CODE = 0x3, PROGRESS_BUSY = 0x1, PROGRESS_UNANSWERED = 0x2, FAULTS_ACCESS = 0x1,
        FAULTS_MEMORY = 0x2, CONFIG_CORE = 0x3, CONFIG_FAST_FIND = 0x4, CONFIG_FAST_RETURN = 0x8,
        CONFIG_EXACT_FIT = 0x10, CONFIG_INTERVAL = 0x60, CONFIG_BLOCK_SHIFT = 0x1f00,
        CONFIG_HEADER = 0x7ff_0000, ID_VALUE = 0x6877_6131, CORE_RBS = 0, CORE_OBS = 1,
        CORE_EMA = 2, CORE_PBS = 3
    );
    assert_constants!(usize:
        FEATURES = 0x50, OPERAND = 0x54, RESIZE = 0x58, ALIGNED = 0x5c, RETAIN = 0x60, MARK = 0x64,
        SWEEP = 0x68, DIRECT = 0x6c, SWEEP_ALL = 0x70
    );
    assert_constants!(u32:
        PROGRESS_SWEEPING = 0x4, CONFIG_RETAIN = 0x80, CONFIG_CORE_HIGH = 0xe000,
        FEATURES_SHARES_HEAP = 0x1, FEATURES_POWER_OF_TWO = 0x2, FEATURES_SIZED_FREE = 0x4,
        FEATURES_QUERY = 0x8, FEATURES_RESIZE = 0x10, FEATURES_ALIGNED = 0x20,
        FEATURES_RETAIN = 0x40, FEATURES_COLLECT = 0x80, FEATURES_OPERAND = 0x100,
        FEATURES_DIRECT = 0x200, ID_VALUE_2 = 0x6877_6132, CORE_EFT = 4
    );
}

/// The registers of a released core at 0x1000, which answers 0x1040 to every request.
#[derive(Default)]
struct ReleasedCore {
    /// With these it is an `eft`. Without, it is a `pbs` from before that register.
    features: u32,
    writes: RefCell<Vec<(usize, u32)>>,
}

impl Bus for &ReleasedCore {
    fn read(&self, offset: usize) -> u32 {
        match offset {
            // The direct window's word for four blocks is at 0x2040.
            0x04 | 0x2040 => 0x1040,
            0x40 if self.features != 0 => 0x6877_6132,
            0x44 if self.features != 0 => 0x2400 | (self.features & 0x40) << 1,
            0x50 => self.features,
            0x20..=0x2c => offset as u32,
            0x40 => 0x6877_6131,
            0x44 => 0x403,
            0x48 | 0x4c => 0x1000,
            _ => 0,
        }
    }

    fn write(&self, offset: usize, value: u32) {
        self.writes.borrow_mut().push((offset, value));
    }
}

#[test]
fn todays_driver_runs_on_released_registers() {
    let core = ReleasedCore::default();
    let layout = Layout::from_size_align(64, 8).unwrap();
    // SAFETY: nothing reads or writes the blocks.
    unsafe {
        for (heap, address) in
            [(Heap::new(&core), 0x1040), (Heap::at(&core, 0x8000).on_crossbar(), 0x8040)]
        {
            let block = heap.alloc(layout);
            assert_eq!(block.addr(), address);
            heap.dealloc(block, layout);
            assert_eq!(core.writes.take(), [(0x00, 64), (0x08, 0x1040)]);
            let counters =
                Counters { in_use: 0x20, peak: 0x24, failed_allocs: 0x28, bad_frees: 0x2c };
            assert_eq!(heap.counters(), Some(counters));
        }
    }
}

#[test]
fn todays_driver_makes_the_further_requests_of_a_released_eft() {
    let layout = Layout::from_size_align(64, 8).unwrap();
    let [counting, collecting] =
        [0x140, 0x280].map(|features| ReleasedCore { features, ..Default::default() });
    // SAFETY: nothing reads or writes the blocks.
    unsafe {
        let heap = Heap::new(&counting);
        assert_eq!(heap.retain(heap.alloc(layout), layout, 2u32), Some(0x1040u32));
        heap.free_all();
        assert_eq!(counting.writes.take(), [(0x00, 64), (0x54, 2), (0x60, 0x1040), (0x18, 0x1000)]);

        let heap = Heap::new(&collecting);
        let block: *mut u8 = heap.sweep().unwrap();
        assert_eq!(heap.mark(block.cast_const()), Some(0x1040usize));
        assert!(heap.sweep_in_background() && !heap.is_sweeping());
        assert_eq!(collecting.writes.take(), [(0x68, 0), (0x64, 0x1040), (0x70, 0)]);

        let heap = DirectHeap::on(&collecting, 0x1000, 16, 0x7000);
        let block = heap.alloc(layout);
        heap.dealloc(block, layout);
        assert_eq!((block.addr(), collecting.writes.take()), (0x8040, vec![(0x2000, 0x1040)]));
    }
}

// The compiler checks the rest: firmware builds its heap in a static.
// SAFETY: neither is ever used.
static _AT_BASE: Heap<Mmio> = unsafe { Heap::new(Mmio::new(0x4000_0000)) };
// SAFETY: as above.
static _PLACED: Heap<Mmio> = unsafe { Heap::at(Mmio::new(0x4000_0000), 0x8000).on_crossbar() };
// SAFETY: as above.
static _CACHED: Heap<Mmio> = unsafe {
    Heap::in_memory(Mmio::with_window(0x4000_0000, 0x4000), std::ptr::dangling_mut::<u8>())
        .behind_write_back_cache(32usize, |_start: usize, _bytes: usize| ())
        .already_started()
};
// SAFETY: as above.
static _DIRECT: DirectHeap = unsafe { DirectHeap::new(0x4000_0000, 64 << 10, 16) };

const _: () = {
    const fn is_a_bus<T: Bus + Debug + Send + Sync>() {}
    const fn is_plain_data<T: Copy + Debug + Default + Eq + Send + Sync>() {}
    is_a_bus::<Mmio>();
    is_plain_data::<Counters>();
};
