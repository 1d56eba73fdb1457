//! Over-aligned blocks for the allocators that take no lock, and so cannot ask the core to align.

use core::{alloc::Layout, ptr};

/// How a core's blocks lie in memory.
#[derive(Clone, Copy)]
pub(crate) struct Blocks {
    pub min_block: usize,
    /// Where the CPU sees an address, less that address.
    pub skew: usize,
}

fn note(block: *mut u8) -> *mut u32 {
    block.cast::<u32>().wrapping_sub(1)
}

impl Blocks {
    /// The bytes before an over-aligned block, at most: they end with its true address.
    #[inline]
    fn padding(self, layout: Layout) -> usize {
        if layout.align() <= self.min_block { 0 } else { layout.align() + size_of::<u32>() - 1 }
    }

    /// What to ask the core for.
    #[inline]
    pub fn bytes_for(self, layout: Layout) -> usize {
        layout.size().saturating_add(self.padding(layout))
    }

    /// Places `layout` in the block that `grant` gives for so many bytes, where 0 is a refusal.
    ///
    /// # Safety
    ///
    /// Such a block must be the caller's to write.
    #[inline]
    pub unsafe fn place(self, layout: Layout, grant: impl FnOnce(usize) -> u32) -> *mut u8 {
        let address = grant(self.bytes_for(layout));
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

    /// The address that the core granted.
    ///
    /// # Safety
    ///
    /// [`Self::place`] must have given `block` for this layout.
    #[inline]
    pub unsafe fn address_of(self, block: *mut u8, layout: Layout) -> u32 {
        match self.padding(layout) {
            0 => block.expose_provenance().wrapping_sub(self.skew) as u32,
            // SAFETY: `place` wrote it.
            _ => unsafe { note(block).read_unaligned() },
        }
    }
}
