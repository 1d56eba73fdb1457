//! Pools of equal blocks: behind requests, and as a free list of two streams.
//!
//! docs/cores/pool.md draws both. A *block* is named by its first minimum block. Each pool keeps its free
//! blocks in a *ring* of slots in RAM, from the *head*, which is granted next, to the *tail*.

mod below;
mod free_list;
mod pipeline;
mod references;
mod ring;
mod stage;
mod stock;

pub use free_list::{FreeList, GrantCount};
pub use pipeline::Pool;
