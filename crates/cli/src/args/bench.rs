//! The options that `simulate` and `verify` share.

use std::path::PathBuf;

use anyhow::Result;
use hwalloc_sim::{Backend, Waveform, Window, roomy_heap};
use hwalloc_spec::{Bytes, Config};
use hwalloc_trace::{Event, Trace, TraceError};

use super::{core::CoreArgs, memory::MemoryArgs};
use crate::{output, progress};

#[derive(clap::Args, Clone, Debug)]
#[group(skip)]
pub struct BenchArgs {
    #[command(flatten)]
    pub memory: MemoryArgs,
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
    /// The core, checked before any trace is read. Without `--heap`, it has the smallest for now.
    pub fn check(&self, backend: Backend) -> Result<Config> {
        self.mem_latency()?;
        let options = self.core.builder();
        let config =
            if self.core.heap.is_some() { options } else { options.smallest_heap() }.build()?;
        if backend != Backend::Model {
            config.check_rtl_limits()?;
        }
        Ok(config)
    }

    /// The core, with a heap sized from `trace` unless one was given.
    pub fn config_for(&self, trace: &Trace, backend: Backend) -> Result<Config> {
        self.with_heap(self.check(backend)?, backend, || progress::events(trace))
    }

    /// `config`, with a heap sized from `events` unless one was given.
    pub fn with_heap<I: Iterator<Item = Result<Event, TraceError>>>(
        &self,
        config: Config,
        backend: Backend,
        events: impl FnOnce() -> Result<I, TraceError>,
    ) -> Result<Config> {
        if self.core.heap.is_some() {
            return Ok(config);
        }
        let demand = roomy_heap(&config, backend != Backend::Model, &mut events()?)?;
        let (core, limit) = (config.core(), Bytes(demand.limit));
        if demand.oversized > 0 {
            output::note(format_args!(
                "warning: no heap of {core} holds {} of the requests: its limit is {limit}",
                demand.oversized
            ));
        }
        if demand.peak > demand.limit {
            output::note(format_args!(
                "warning: the trace peaks at {}, but the limit of {core} is {limit}",
                Bytes(demand.peak)
            ));
        }
        Ok(config.to_builder().heap(demand.heap).build()?)
    }

    pub fn mem_latency(&self) -> Result<u32> {
        self.memory.latency(&self.core.builder())
    }

    pub fn waveform(&self, config: &Config) -> Result<Option<Waveform>> {
        let window = self.window.unwrap_or(Window::ALL);
        Ok(self.vcd.as_deref().map(|path| Waveform::create(path, config, window)).transpose()?)
    }
}
