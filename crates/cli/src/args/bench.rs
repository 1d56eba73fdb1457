//! The options that `simulate` and `verify` share.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use hwalloc_spec::{Bytes, Config};
use hwalloc_testbench::{Backend, Case, Waveform, Window, roomy_heap};
use hwalloc_trace::Trace;

use super::core::CoreArgs;
use crate::{output, progress};

#[derive(clap::Args, Clone, Debug)]
#[group(skip)]
pub struct BenchArgs {
    /// rbs, obs: edges from a read's acceptance to its data [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(Case::LONGEST_DELAY)))]
    mem_latency: Option<u32>,
    /// Write a waveform, and a GTKWave layout of the same stem
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// The requests that the waveform shows, counted from 1: 100..120, 100.., ..20 or 7 [default: all]
    #[arg(long, value_name = "FIRST..LAST", requires = "vcd")]
    window: Option<Window>,
    #[command(flatten)]
    pub core: CoreArgs,
}

impl BenchArgs {
    /// The core, checked before any trace is read. Without `--heap`, it has one block for now.
    pub fn check(&self, backend: Backend) -> Result<Config> {
        let core = self.core.core;
        ensure!(
            self.mem_latency.is_none() || core.has_memory_port(),
            "--mem-latency makes no sense for {core}: only rbs and obs have a memory port"
        );
        let config =
            self.core.builder().heap(self.core.heap.unwrap_or(self.core.min_block).0).build()?;
        if backend != Backend::Model {
            config.check_rtl_limits()?;
        }
        Ok(config)
    }

    /// The core, with a heap sized from `trace` unless one was given.
    pub fn config_for(&self, trace: &Trace, backend: Backend) -> Result<Config> {
        let config = self.check(backend)?;
        if self.core.heap.is_some() {
            return Ok(config);
        }
        let demand = roomy_heap(&config, backend != Backend::Model, &mut progress::events(trace)?)?;
        if demand.heap < demand.peak {
            output::note(format_args!(
                "warning: the trace has {} live at its peak, but {} holds at most {} with these options",
                Bytes(demand.peak),
                config.core(),
                Bytes(demand.heap)
            ));
        }
        Ok(config.to_builder().heap(demand.heap).build()?)
    }

    pub fn mem_latency(&self) -> Option<u32> {
        self.mem_latency
    }

    pub fn waveform(&self, config: &Config) -> Result<Option<Waveform>> {
        let window = self.window.unwrap_or(Window::ALL);
        Ok(self.vcd.as_deref().map(|path| Waveform::create(path, config, window)).transpose()?)
    }
}
