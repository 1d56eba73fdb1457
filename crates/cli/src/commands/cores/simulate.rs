//! `hwalloc simulate`

use std::path::PathBuf;

use anyhow::Result;
use hwalloc_sim::{Ask, Backend, CompiledDesign, Error, Pace, Row, Waveform, simulate_asks};
use hwalloc_spec::{Candidate, Config};
use hwalloc_study::{
    Caller, Program, USUAL_POOLS,
    html::{self, CoreRun},
    sibling, with_chosen_pools,
};
use hwalloc_trace::Trace;

use super::{ports, results::Results};
use crate::{
    args::{bench::BenchArgs, core::candidate, driver::DriverArgs, one_of, trace::TraceArgs},
    commands::{Verdict, studies::Page},
    log::RequestLog,
    output, progress,
    read_ahead::ReadAhead,
};

/// Run a trace on a core, and count its cycles
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  hwalloc simulate sample:gawk --core obs --gap 10\n  hwalloc simulate sample:gawk sample:bc --core eft --ports 2"
)]
pub struct Simulate {
    #[command(flatten)]
    trace: TraceArgs,
    /// With --ports: the traces of the second port and those after it [default: the first trace]
    #[arg(value_name = "TRACES", requires = "ports")]
    more_traces: Vec<PathBuf>,
    /// Replay a trace on each of this many ports of the model, and report each port's waits and throughput
    #[arg(long, value_name = "N", conflicts_with_all = ["backend", "beside", "log", "html", "vcd", "alignment"])]
    ports: Option<u32>,
    /// What runs the core
    #[arg(long, default_value_t = Backend::Model, value_parser = one_of::<Backend>())]
    backend: Backend,
    /// Idle cycles between an answer and the next request [default: requests overlap where they can]
    #[arg(long, value_name = "CYCLES", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    gap: Option<u32>,
    /// Also run these cores on the same heap, or pool on its own, and print them side by side; eft-memory is eft with --books memory
    #[arg(long, value_name = "CORES", value_delimiter = ',', value_parser = candidate())]
    beside: Vec<Candidate>,
    /// Write CSV, one row a request
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Write a page of latency histograms and a heap map, which works offline
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    driver: DriverArgs,
    #[command(flatten)]
    bench: BenchArgs,
}

impl Simulate {
    pub fn run(self) -> Result<Verdict> {
        if let Some(count) = self.ports {
            let more =
                self.more_traces.iter().map(|path| self.trace.with_path(path.clone()).open());
            let traces: Vec<_> =
                [self.trace.open()].into_iter().chain(more).collect::<Result<_>>()?;
            let pace = Pace { mem_latency: self.bench.mem_latency()?, gap: self.gap };
            return ports::run(&traces, count, &self.bench, pace, self.json)
                .map(|()| Verdict::Done);
        }
        let alignment = self.driver.alignment();
        Caller::of_core(self.bench.check(self.backend)?, alignment)?;
        let mut trace = self.trace.open()?;
        let chooses_pools = self.bench.core.builder().with_its_own_pools().is_err();
        let is_sized = self.bench.core.has_a_heap() && !chooses_pools;
        if is_sized && self.html.is_none() && self.beside.is_empty() {
            trace = trace.for_one_pass();
        }
        let mut log = self.log.as_deref().map(RequestLog::create).transpose()?;
        let page = Page::create(self.html.as_deref())?;
        let (config, caller) =
            self.bench.config_for(&trace, self.backend, alignment, USUAL_POOLS)?;
        caller.check_heap(config.heap())?;
        let other =
            |&core| Ok(Caller::of_core(beside(core, &config, &trace, alignment)?, alignment)?);
        let others: Vec<(Config, Caller)> = self.beside.iter().map(other).collect::<Result<_>>()?;
        let mut waveform = self.bench.waveform(&config)?;
        let pace = Pace { mem_latency: self.bench.mem_latency()?, gap: self.gap };

        let timed = self
            .time(&trace, (config, caller), pace, log.as_mut(), waveform.as_mut())
            .and_then(|mut results| {
                results.beside = others
                    .into_iter()
                    .map(|other| self.time(&trace, other, pace, None, None))
                    .collect::<Result<_>>()?;
                Ok(results)
            });
        if let Some(Error::Fault(fault)) =
            timed.as_ref().err().and_then(|error| error.downcast_ref())
        {
            output::note(format_args!(
                "error: {fault}\n  help: `hwalloc verify` finds where the core goes wrong"
            ));
            return Ok(Verdict::Fault);
        }
        let results = timed?;
        waveform.map(Waveform::finish).transpose()?;
        log.map(RequestLog::finish).transpose()?;
        page.write(|| {
            let run = CoreRun { config, pace, report: results.report.clone() };
            Ok(html::simulation(&Program::from_trace(trace.clone())?, &run, caller)?)
        })?;

        if self.json { output::json(&results) } else { output::print(results.text(trace.name())) }?;
        Ok(Verdict::Done)
    }

    fn time(
        &self,
        trace: &Trace,
        (config, caller): (Config, Caller),
        pace: Pace,
        log: Option<&mut RequestLog>,
        waveform: Option<&mut Waveform>,
    ) -> Result<Results> {
        let design = CompiledDesign::build(&config, self.backend, None, waveform.is_some())?;
        let mut write_row = log.map(|log| {
            |row: &Row| {
                let cycles = Some((row.answer, row.busy));
                log.write(row.op, row.id, row.size, row.status, row.address.into(), cycles)
            }
        });
        let observer = write_row.as_mut().map(|write| write as _);
        let mut asks = if caller.is_plain() {
            ReadAhead::start(progress::events(trace)?.map(|event| event.map(Ask::from)))
        } else {
            ReadAhead::start(caller.asks(&config, progress::calls(trace)?)?)
        };
        let report = simulate_asks(&design, pace, &mut asks, observer, waveform)?;
        Ok(Results::new(config, self.backend, pace, report))
    }
}

/// `core` on the very same blocks as `config`, or else refused. Pools are chosen for the trace instead.
fn beside(
    core: Candidate,
    config: &Config,
    trace: &Trace,
    alignment: Option<u64>,
) -> Result<Config> {
    let options = sibling(config, core);
    if options.with_its_own_pools().is_err() {
        let program = Program::from_trace(trace.clone())?;
        return Ok(with_chosen_pools(options, &program, alignment, USUAL_POOLS)?);
    }
    Ok(options.heap(config.heap()).min_block(config.min_block().into()).build()?)
}
