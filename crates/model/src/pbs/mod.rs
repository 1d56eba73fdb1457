//! PBS: every level has its own head register and RAMs, and all work on the same edge.

mod pipelined;
mod sequenced;
mod tree;

pub use pipelined::Pipelined;
pub use sequenced::Sequenced;
