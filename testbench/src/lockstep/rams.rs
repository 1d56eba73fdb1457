//! Counts a design's accesses to its RAMs, and holds their pins to the rules.

use hwalloc_sim::{Fault, RamAccesses};

/// The cycles for which a pipeline may still write after it has answered.
pub const SETTLING: u32 = 4;

/// The words that a run read and wrote, in all the design's RAMs together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct RamTraffic {
    /// Words read.
    pub reads: u64,
    /// Words written.
    pub writes: u64,
}

/// Adds one edge after reset to `traffic`. The design has been without work for `idle` cycles.
pub fn watch(
    traffic: &mut Option<RamTraffic>,
    edge: Option<RamAccesses>,
    idle: u32,
) -> Result<(), Fault> {
    let Some(RamAccesses { reads, writes, unknown }) = edge else { return Ok(()) };
    let traffic = traffic.get_or_insert_default();
    traffic.reads += u64::from(reads);
    traffic.writes += u64::from(writes);
    match unknown {
        Some(ram) => {
            Err(Fault::Rule(format!("the RAM {ram} has X on an enable, or on an enabled address")))
        }
        None if idle > SETTLING && reads + writes > 0 => Err(Fault::Rule(format!(
            "the core is idle, but reads {reads} RAMs and writes {writes}"
        ))),
        None => Ok(()),
    }
}
