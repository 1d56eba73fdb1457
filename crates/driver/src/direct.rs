//! The allocator that takes no lock.

use core::alloc::{GlobalAlloc, Layout};

use crate::{Bus, Mmio, bus::fence, padding::Blocks, registers::*};

/// A heap on a core with `--direct`, where an alloc is one load and a free one store.
///
/// Threads, interrupts and other CPUs may share it with no lock. The core's options are constants
/// here, as reading them would take one. A layout that is aligned to more than a minimum block costs
/// its alignment in padding.
///
/// ```
/// use hwalloc_driver::DirectHeap;
///
/// // SAFETY: the core has `--heap 64K --base 0x8000_0000 --direct`, and its window is there.
/// static HEAP: DirectHeap = unsafe { DirectHeap::new(0x4000_0000, 64 << 10, 16) };
/// ```
pub struct DirectHeap<B = Mmio> {
    bus: B,
    heap: usize,
    blocks: Blocks,
}

/// The bytes from one size's word in the window to the next.
const STRIDE: usize = 16;

/// What `DIRECT` holds.
const fn window_at(heap: usize, min_block: usize) -> usize {
    let sizes = STRIDE * (heap / min_block + 1).next_power_of_two();
    if sizes < 0x1000 { 0x1000 } else { sizes }
}

impl DirectHeap {
    /// A core whose window starts at `registers`, generated with this `--heap` and `--min-block`.
    ///
    /// # Safety
    ///
    /// Those must be true, and as [`Mmio::with_window`] asks. The CPU must see the heap at its
    /// `--base`, which must not be 0, and nothing may use that memory but the owners of its blocks.
    pub const unsafe fn new(registers: usize, heap: usize, min_block: usize) -> Self {
        // SAFETY: the caller promises the same.
        unsafe {
            Self::on(
                Mmio::with_window(registers, 2 * window_at(heap, min_block)),
                heap,
                min_block,
                0,
            )
        }
    }
}

impl<B: Bus> DirectHeap<B> {
    /// The same on any bus, where the CPU sees each address `skew` bytes further up, wrapping.
    ///
    /// # Safety
    ///
    /// As for [`DirectHeap::new`]. `skew` must be a multiple of `min_block`.
    pub const unsafe fn on(bus: B, heap: usize, min_block: usize, skew: usize) -> Self {
        assert!(min_block.is_power_of_two() && heap >= min_block);
        Self { bus, heap, blocks: Blocks { min_block, skew } }
    }

    /// Whether the registers belong to a core with `--direct`, and with this heap and minimum block.
    /// Any other would answer an alloc with some register's value, so ask once at start-up.
    pub fn probe(&self) -> bool {
        let read = |register| self.bus.read(register);
        let block_shift =
            || (read(CONFIG) & CONFIG_BLOCK_SHIFT) >> CONFIG_BLOCK_SHIFT.trailing_zeros();
        [ID_VALUE, ID_VALUE_2].contains(&read(ID))
            && read(FEATURES) & FEATURES_DIRECT != 0
            && read(HEAP) as usize == self.heap
            && block_shift() == self.blocks.min_block.ilog2()
            && read(BASE) != 0
    }
}

// SAFETY: the core never grants overlapping blocks, and each has room for its layout and padding.
unsafe impl<B: Bus> GlobalAlloc for DirectHeap<B> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let min_block = self.blocks.min_block;
        let grant = |bytes: usize| match bytes <= self.heap {
            true => {
                self.bus.read(window_at(self.heap, min_block) + STRIDE * bytes.div_ceil(min_block))
            }
            false => 0,
        };
        // SAFETY: the core has just granted the block.
        unsafe { self.blocks.place(layout, grant) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that `alloc` gave it.
        let address = unsafe { self.blocks.address_of(block, layout) };
        // Another CPU may get the block at once.
        fence();
        self.bus.write(window_at(self.heap, self.blocks.min_block), address);
    }
}
