//! `--parity`: what stands between a core with checked RAMs and its ports.

mod free_list;
mod guard;
mod records;
mod scrubber;

pub use free_list::GuardedFreeList;
pub use guard::Guard;
