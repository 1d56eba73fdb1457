//! A global allocator on a hwalloc core that sits on AXI4-Lite, Wishbone or APB, or serves a RISC-V
//! CPU's custom [`Instructions`].
//!
//! It reads the core's options from its registers, so one build serves every core. Each request is
//! made inside a [`critical_section`], which the program's HAL or runtime must provide.
//! [`DirectHeap`] and [`InlineHeap`] need none.
//!
//! ```
//! use hwalloc_driver::{Heap, Mmio};
//!
//! // In firmware, mark it #[global_allocator].
//! // SAFETY: the core's registers are at this address, and nothing else uses them or its heap.
//! static HEAP: Heap<Mmio> = unsafe { Heap::new(Mmio::new(0x4000_0000)) };
//! ```

#![no_std]

mod bus;
mod direct;
mod geometry;
mod heap;
mod inspect;
#[cfg(any(target_arch = "riscv32", doc))]
mod instructions;
mod padding;
mod pools;
mod range;
pub mod registers;

pub use bus::{Bus, Mmio};
pub use direct::DirectHeap;
pub use heap::{Counters, Heap};
pub use inspect::Extent;
#[cfg(any(target_arch = "riscv32", doc))]
pub use instructions::{InlineHeap, Instructions};
pub use pools::PoolLevel;
