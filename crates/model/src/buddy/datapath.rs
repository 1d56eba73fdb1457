//! The registers and the ALU.

use crate::{Probe, Reading};

/// Bit 0 of a pointer: it points nowhere.
pub const NONE: u32 = 1;
/// Bit 0 of a size word: the block is allocated.
pub const BUSY: u32 = 1;

/// Doubles or halves a size. What passes the largest or the smallest block is lost.
pub struct ShiftRegister {
    value: u32,
    sizes: u32,
}

impl ShiftRegister {
    pub fn new(sizes: u32) -> Self {
        Self { value: 0, sizes }
    }

    #[inline(always)]
    pub fn value(&self) -> u32 {
        self.value
    }

    #[inline(always)]
    pub fn load(&mut self, value: u32) {
        self.value = value & self.sizes;
    }

    #[inline(always)]
    pub fn double(&mut self) {
        self.load(self.value << 1);
    }

    #[inline(always)]
    pub fn halve(&mut self) {
        self.load(self.value >> 1);
    }
}

#[derive(Default)]
pub struct General {
    /// The block in hand.
    pub block: u32,
    /// The address to free, then a buddy, then the buddy's next.
    pub other: u32,
    /// A list's head, then the buddy's prev.
    pub link: u32,
    /// The end of the managed heap.
    pub limit: u32,
}

impl General {
    pub fn probe(&self, probe: &mut Probe<'_>) {
        probe("general.block", Reading::Word(self.block));
        probe("general.other", Reading::Word(self.other));
        probe("general.link", Reading::Word(self.link));
        probe("general.limit", Reading::Word(self.limit));
    }
}

/// The head of each free list, by the log2 of its size.
pub struct HeadPointers {
    pointers: [u32; 32],
    /// Every pointer's bit 0, side by side, as Fast Find sees them.
    empty: u32,
}

impl Default for HeadPointers {
    fn default() -> Self {
        Self { pointers: [NONE; 32], empty: u32::MAX }
    }
}

impl HeadPointers {
    #[inline(always)]
    pub fn empty(&self) -> u32 {
        self.empty
    }

    /// Size 0 selects no list.
    #[inline(always)]
    pub fn read(&self, size: u32) -> u32 {
        if size & !self.empty == 0 { NONE } else { self.pointers[size.trailing_zeros() as usize] }
    }

    #[inline(always)]
    pub fn write(&mut self, size: u32, pointer: u32) {
        // A corrupt header can select several lists.
        let mut selected = size;
        while selected != 0 {
            self.pointers[selected.trailing_zeros() as usize] = pointer;
            selected &= selected - 1;
        }
        self.empty = self.empty & !size | (size * (pointer & NONE));
    }
}

pub mod alu {
    #[inline(always)]
    pub fn buddy(block: u32, size: u32) -> u32 {
        block ^ size
    }

    #[inline(always)]
    pub fn parent(block: u32, size: u32) -> u32 {
        block & !size
    }

    #[inline(always)]
    pub fn following(block: u32, size: u32) -> u32 {
        block.wrapping_add(size)
    }

    /// The borrow of `block - limit`.
    #[inline(always)]
    pub fn in_heap(block: u32, limit: u32) -> bool {
        block.overflowing_sub(limit).1
    }
}
