//! The options that `simulate` and `verify` share.

use std::path::PathBuf;

use anyhow::Result;
use hwalloc_sim::{Backend, Waveform, Window, roomy_heap};
use hwalloc_spec::{Bytes, Config};
use hwalloc_study::{Caller, Program, with_chosen_pools};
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
            if self.core.has_a_heap() { options } else { options.smallest_heap() }.build()?;
        if backend != Backend::Model {
            config.check_rtl_limits()?;
        }
        Ok(config)
    }

    /// The core, with its heap or at most `most_pools` pools made for `trace` unless they were given,
    /// and what calls it: the C driver if that has an `alignment`.
    pub fn config_for(
        &self,
        trace: &Trace,
        backend: Backend,
        alignment: Option<u64>,
        most_pools: usize,
    ) -> Result<(Config, Caller)> {
        let (options, caller) = Caller::of_core(self.check(backend)?, alignment)?;
        let config = if options.description().has_pools() && self.core.pools.is_none() {
            let program = Program::read(trace, progress::calls(trace)?)?;
            with_chosen_pools(self.core.builder(), &program, alignment, most_pools)?
        } else if caller.is_plain() {
            self.with_heap(options, backend, || progress::events(trace))?
        } else {
            self.with_heap(options, backend, || Ok(caller.counted(progress::calls(trace)?)))?
        };
        Ok(Caller::of_core(config, alignment)?)
    }

    /// `config`, with a heap sized from `events` unless one was given.
    fn with_heap<I: Iterator<Item = Result<Event, TraceError>>>(
        &self,
        config: Config,
        backend: Backend,
        events: impl FnOnce() -> Result<I, TraceError>,
    ) -> Result<Config> {
        if self.core.has_a_heap() {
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
