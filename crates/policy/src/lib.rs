//! Software allocators for hwalloc, its reference among them.
#![allow(dead_code)]

mod allocator;
mod buddy;
mod check;
mod range;
mod reference;

pub use allocator::{Extent, Work};
pub use check::HeapFault;
pub use reference::Reference;
