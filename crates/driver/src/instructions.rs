//! A core on `--bus cfu` or `--bus pcpi`, which a 32-bit RISC-V CPU reaches by instructions.

use core::{
    alloc::{GlobalAlloc, Layout},
    arch::asm,
};

use crate::{Bus, padding::Blocks, registers::*};

macro_rules! instruction {
    ($function:expr, $op:expr, $first:expr, $second:expr) => {{
        let result: u32;
        // SAFETY: an `Instructions` exists, so the CPU has the core.
        unsafe {
            asm!(
                ".insn r {}, {}, {}, {}, {}, {}",
                const OPCODE, const $function, const $op,
                lateout(reg) result, in(reg) $first, in(reg) $second,
                options(nostack, preserves_flags),
            );
        }
        result
    }};
}

/// The registers, by instructions: a [`Bus`] for [`Heap`](crate::Heap).
#[derive(Debug)]
pub struct Instructions(());

impl Instructions {
    /// # Safety
    ///
    /// A core must serve the opcode custom-0 on each CPU that uses this.
    pub const unsafe fn new() -> Self {
        Self(())
    }

    /// Sets bit 31 of CSR 0xbc0, without which VexRiscv traps on each of these instructions. That CSR
    /// is also its mask of interrupts, so call this again after clearing the mask.
    pub fn enable_on_vexriscv() {
        // SAFETY: it is a `csrs`, which at worst traps.
        unsafe {
            asm!(".insn i 0x73, 2, x0, {}, 0xbc0 - 0x1000", in(reg) 1u32 << 31, options(nostack))
        };
    }
}

impl Bus for Instructions {
    #[inline]
    fn read(&self, offset: usize) -> u32 {
        instruction!(FUNCTION_READ, 0, offset, 0)
    }

    #[inline]
    fn write(&self, offset: usize, value: u32) {
        instruction!(FUNCTION_WRITE, 0, offset, value);
    }
}

/// A heap where an alloc is one instruction, and so is a free.
///
/// Threads and interrupts may share it with no lock. A layout that is aligned to more than a minimum
/// block costs its alignment in padding. For counters or a walk, keep a [`Heap`](crate::Heap) beside it.
///
/// ```ignore
/// // SAFETY: the core has `--bus cfu --base 0x8000_0000 --min-block 16`.
/// static HEAP: InlineHeap<16> = unsafe { InlineHeap::new(Instructions::new()) };
/// ```
pub struct InlineHeap<const MIN_BLOCK: usize>(());

impl<const MIN_BLOCK: usize> InlineHeap<MIN_BLOCK> {
    const BLOCKS: Blocks = Blocks { min_block: MIN_BLOCK, skew: 0 };

    /// # Safety
    ///
    /// The core's `--min-block` must be at least `MIN_BLOCK`. The CPU must see the heap at its `--base`,
    /// which must not be 0, and nothing may use that memory but the owners of its blocks.
    pub const unsafe fn new(_core: Instructions) -> Self {
        assert!(MIN_BLOCK.is_power_of_two());
        Self(())
    }
}

// SAFETY: the core never grants overlapping blocks, and each has room for its layout and padding.
unsafe impl<const MIN_BLOCK: usize> GlobalAlloc for InlineHeap<MIN_BLOCK> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let grant = |bytes: usize| instruction!(FUNCTION_ANSWER, OP_ALLOC, 0, bytes);
        // SAFETY: the core has just granted the block.
        unsafe { Self::BLOCKS.place(layout, grant) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that `alloc` gave it.
        let address = unsafe { Self::BLOCKS.address_of(block, layout) };
        // Only ema reads the size.
        instruction!(FUNCTION_POST, OP_FREE, address, Self::BLOCKS.bytes_for(layout));
    }
}
