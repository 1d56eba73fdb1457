//! The allocator that takes no lock.

use core::{
    alloc::{GlobalAlloc, Layout},
    ptr,
};

use crate::{Bus, Mmio, bus::fence, registers::*};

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
    min_block: usize,
    /// Where the CPU sees an address, less that address.
    skew: usize,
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
        Self { bus, heap, min_block, skew }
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
            && block_shift() == self.min_block.ilog2()
            && read(BASE) != 0
    }

    /// The bytes before an over-aligned block, at most: they end with its true address.
    fn padding(&self, layout: Layout) -> usize {
        if layout.align() <= self.min_block { 0 } else { layout.align() + size_of::<u32>() - 1 }
    }
}

fn note(block: *mut u8) -> *mut u32 {
    block.cast::<u32>().wrapping_sub(1)
}

// SAFETY: the core never grants overlapping blocks, and each has room for its layout and padding.
unsafe impl<B: Bus> GlobalAlloc for DirectHeap<B> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let bytes = layout.size().saturating_add(self.padding(layout));
        if bytes > self.heap {
            return ptr::null_mut();
        }
        let blocks = bytes.div_ceil(self.min_block);
        let address = self.bus.read(window_at(self.heap, self.min_block) + STRIDE * blocks);
        if address == 0 {
            return ptr::null_mut();
        }
        let start = self.skew.wrapping_add(address as usize);
        if self.padding(layout) == 0 {
            return ptr::with_exposed_provenance_mut(start);
        }
        let block = ptr::with_exposed_provenance_mut(
            (start + size_of::<u32>()).next_multiple_of(layout.align()),
        );
        // SAFETY: these bytes lie in the padding.
        unsafe { note(block).write_unaligned(address) };
        block
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let address = match self.padding(layout) {
            0 => block.expose_provenance().wrapping_sub(self.skew) as u32,
            // SAFETY: `alloc` wrote it, for this alignment.
            _ => unsafe { note(block).read_unaligned() },
        };
        // Another CPU may get the block at once.
        fence();
        self.bus.write(window_at(self.heap, self.min_block), address);
    }
}
