//! The memory behind a core's memory port.

use anyhow::{Result, ensure};
use hwalloc_spec::{ConfigBuilder, cores_where};
use hwalloc_testbench::Case;

#[derive(clap::Args, Clone, Debug)]
pub struct MemoryArgs {
    /// rbs, obs, --books memory: edges from a read's acceptance to its data [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(Case::LONGEST_DELAY)))]
    mem_latency: Option<u32>,
}

impl MemoryArgs {
    pub fn is_given(&self) -> bool {
        self.mem_latency.is_some()
    }

    pub fn latency(&self, core: &ConfigBuilder) -> Result<u32> {
        ensure!(
            self.mem_latency.is_none() || core.description().memory_port,
            "--mem-latency makes no sense for {}: only {} have a memory port, and eft with --books memory",
            core.name(),
            cores_where(|other| other.memory_port)
        );
        Ok(self.mem_latency.unwrap_or(1))
    }
}
