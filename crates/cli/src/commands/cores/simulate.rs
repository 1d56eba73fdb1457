//! `hwalloc simulate`

use std::path::PathBuf;

use anyhow::Result;
use hwalloc_spec::{Config, WorstCase};
use hwalloc_study::html::{self, CoreRun};
use hwalloc_testbench::{Backend, Design, Error, Histogram, Pace, Report, Row, simulate};

use crate::{
    args::{bench::BenchArgs, one_of, trace::TraceArgs},
    commands::{
        Verdict,
        studies::{Page, read_program},
    },
    log::RequestLog,
    output, progress,
};

/// Run a trace on a core, and count its cycles
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc simulate sample:gawk --core obs --gap 10")]
pub struct Simulate {
    #[command(flatten)]
    trace: TraceArgs,
    /// What runs the core
    #[arg(long, default_value_t = Backend::Model, value_parser = one_of::<Backend>())]
    backend: Backend,
    /// Idle cycles between an answer and the next request [default: requests overlap where they can]
    #[arg(long, value_name = "CYCLES", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    gap: Option<u32>,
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
    bench: BenchArgs,
}

#[derive(serde::Serialize)]
struct Results<'a> {
    options: String,
    heap: u64,
    backend: Backend,
    #[serde(flatten)]
    report: &'a Report,
    cycles_per_request: f64,
    worst_case: WorstCase,
}

impl Simulate {
    pub fn run(self) -> Result<Verdict> {
        self.bench.check(self.backend)?;
        let trace = self.trace.open()?;
        let mut log = self.log.as_deref().map(RequestLog::create).transpose()?;
        let page = Page::create(self.html.as_deref())?;
        let config = self.bench.config_for(&trace, self.backend)?;
        let mut waveform = self.bench.waveform(&config)?;
        let design = Design::build(&config, self.backend, None, waveform.is_some())?;
        let pace = Pace { mem_latency: self.bench.mem_latency().unwrap_or(1), gap: self.gap };

        let mut write_row = log.as_mut().map(|log| {
            |row: &Row| {
                log.write(
                    row.op,
                    row.id,
                    row.size,
                    row.status,
                    row.address.into(),
                    Some((row.answer, row.busy)),
                )
            }
        });
        let report = match simulate(
            &design,
            pace,
            &mut progress::events(&trace)?,
            write_row.as_mut().map(|write| write as _),
            waveform.as_mut(),
        ) {
            Err(Error::Fault(fault)) => {
                output::note(format_args!(
                    "error: {fault}\n  help: `hwalloc verify` finds the cycle where the core goes wrong"
                ));
                return Ok(Verdict::Fault);
            }
            other => other?,
        };
        waveform.map(|waveform| waveform.finish()).transpose()?;
        log.map(RequestLog::finish).transpose()?;
        page.write(|| {
            let run = CoreRun { config, pace, report: report.clone() };
            Ok(html::simulation(&read_program(trace.clone())?, &run)?)
        })?;

        let worst_case = config.worst_case(pace.mem_latency);
        if self.json {
            output::json(&Results {
                options: config.arguments(),
                heap: config.heap(),
                backend: self.backend,
                cycles_per_request: report.cycles_per_request(),
                report: &report,
                worst_case,
            })?;
        } else {
            output::print(format_args!(
                "{} on {} ({})",
                trace.name(),
                config.arguments(),
                self.backend
            ))?;
            output::print(summary(&config, &report, &worst_case, self.gap))?;
        }
        Ok(Verdict::Done)
    }
}

fn summary(config: &Config, report: &Report, worst: &WorstCase, gap: Option<u32>) -> String {
    let row = |name: &str, times: &Histogram, bound: Option<u64>| {
        vec![
            name.to_owned(),
            times.min().to_string(),
            format!("{:.2}", times.mean()),
            times.max().to_string(),
            bound.map(|cycles| cycles.to_string()).unwrap_or_default(),
        ]
    };
    let table = output::table(
        &["cycles", "min", "mean", "max", "bound"],
        [
            row("alloc answer", &report.alloc.answer, Some(worst.alloc.answer)),
            row("alloc busy", &report.alloc.busy, Some(worst.alloc.busy)),
            row("  Find", &report.find, None),
            row("  Block", &report.block, None),
            row("free answer", &report.free.answer, Some(worst.free.answer)),
            row("free busy", &report.free.busy, Some(worst.free.busy)),
        ],
    );
    let Report { allocs, failed, frees, cycles, memory_reads, memory_writes, .. } = report;
    let mut text = format!(
        "{allocs} allocs ({failed} failed) and {frees} frees in {cycles} cycles, {:.2} a request\n\n{table}",
        report.cycles_per_request()
    );
    if config.core().has_memory_port() {
        text += &format!("\n\nmemory accesses: {memory_reads} reads, {memory_writes} writes");
    }
    if let Some((share, gap)) = report.waited.zip(gap) {
        text += &format!(
            "\nwith a gap of {gap} cycles, {:.2}% of requests waited for an earlier Block",
            100.0 * share
        );
    }
    text
}
