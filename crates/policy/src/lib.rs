//! Software allocators for hwalloc, its reference among them.
//!
//! [`Reference`] gives the answers that a core must give. [`Heap`] runs any [`Policy`], with or
//! without a [`Defrag`]. Neither touches the memory that it manages, and what each keeps follows
//! the blocks in use, not the heap's size.

mod allocator;
mod bounds;
mod buddy;
mod check;
mod defrag;
mod demand;
mod error;
mod geometry;
mod heap;
mod names;
mod oldest_first;
mod pool;
mod pool_choice;
mod profile;
mod range;
mod reference;
mod tailoring;

pub use allocator::{Extent, Work};
pub use bounds::Peaks;
pub use check::HeapFault;
pub use demand::Demand;
pub use error::SetupError;
pub use geometry::{Geometry, HEAP_LIMIT};
pub use heap::{Heap, Move, Setup};
pub use names::{Defrag, Policy};
pub use pool_choice::{PoolChooser, SizeCensus};
pub use profile::{Profile, SizeClass};
pub use reference::Reference;
pub use tailoring::Tailoring;
