//! PBS: a buddy system whose levels all work at once, on block RAM inside the core.
//!
//! [`Pbs`] and [`PipelinedPbs`] put the same [`tree`], Fast Find and [`merge_finder`] on different schedules.

mod level;
mod merge_finder;
mod pipelined;
mod plan;
mod response_queue;
mod sequenced;
mod table;
mod tree;

use hwalloc_spec::{Config, Core};

pub use pipelined::PipelinedPbs;
pub use sequenced::Pbs;

/// The bits of RAM inside a core. Only `pbs` has any.
pub fn ram_bits(config: &Config) -> u64 {
    let levels = if config.core() == Core::Pbs { config.levels() } else { 0 };
    (0..levels).map(|level| level::Shape::of(config, level).ram_bits()).sum()
}
