//! `hwalloc regress`

use std::{ops::RangeInclusive, path::PathBuf, time::Instant};

use anyhow::{Result, ensure};
use hwalloc_hdl::Interface;
use hwalloc_host::OutputFile;
use hwalloc_sim::{Backend, CompiledDesign};
use hwalloc_spec::Core;
use hwalloc_testbench::{Workload, regression_matrix, verify, wrapper_matrix};
use junit_report::{Duration, ReportBuilder, TestCase, TestSuiteBuilder};
use rayon::prelude::*;
use serde_json::json;

use super::findings::names;
use crate::{
    args::{bus::Top, one_of},
    commands::Verdict,
    output, progress,
};

/// Enough for any sweep, and few enough results to hold in memory.
const MOST_SEEDS: u64 = 100_000;

/// Verify every core over a matrix of options and seeds, on all processors
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hwalloc regress --backend model --seeds 1..4 --shard 2/8 --junit regress.xml"
)]
pub struct Regress {
    /// The seeds, with both ends included
    #[arg(long, value_name = "FIRST..LAST", default_value = "1..3", value_parser = seeds)]
    seeds: RangeInclusive<u64>,
    /// Run only the Ith of N equal shares, counted from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    shard: Shard,
    /// Random requests for each configuration and seed
    #[arg(long, value_name = "N", default_value_t = 20_000, value_parser = clap::value_parser!(u64).range(1..=1 << 32))]
    requests: u64,
    /// Only these cores [default: all]
    #[arg(long, value_delimiter = ',', value_parser = one_of::<Core>())]
    core: Vec<Core>,
    /// What runs the RTL; Icarus and Verilator also run the wrappers
    #[arg(long, default_value_t = Backend::Verilator, value_parser = one_of::<Backend>())]
    backend: Backend,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy)]
struct Shard {
    index: usize,
    count: usize,
}

fn seeds(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (first.parse::<u64>(), last.parse::<u64>()) {
        (Ok(first), Ok(last)) if first <= last && last - first < MOST_SEEDS => Ok(first..=last),
        _ => {
            Err(format!("expected a seed, or a rising range of at most {MOST_SEEDS}, such as 1..8"))
        }
    }
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
        Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => Ok(Shard { index, count }),
        _ => Err("expected I/N with I from 1 to N, such as 2/8"),
    }
}

#[derive(serde::Serialize)]
struct Run {
    core: Core,
    seed: u64,
    /// Repeats the run, and shrinks its mismatch if it has one.
    command: String,
    requests: u64,
    cycles: u64,
    seconds: f64,
    /// The situations that it never reached.
    unreached: Vec<String>,
    mismatch: Option<String>,
}

impl Regress {
    pub fn run(self) -> Result<Verdict> {
        let junit = self.junit.as_deref().map(OutputFile::create).transpose()?;
        let bare = regression_matrix().into_iter().map(|config| (config, Interface::Native));
        let wrapped = wrapper_matrix().into_iter().filter(|_| self.backend.reads_verilog());
        let all: Vec<(Top, u64)> = (bare.chain(wrapped))
            .map(|(config, interface)| Top { config, interface })
            .filter(|top| self.core.is_empty() || self.core.contains(&top.config.core()))
            .flat_map(|top| self.seeds.clone().map(move |seed| (top, seed)))
            .collect();
        let Shard { index, count } = self.shard;
        ensure!(count <= all.len(), "--shard asks for {count} shares of only {} runs", all.len());
        // Neighbouring runs share a build, so a shard takes a stretch of them.
        let share = &all[all.len() * (index - 1) / count..all.len() * index / count];

        let bar = progress::bar(share.len() as u64, "regress");
        let by_config: Vec<Vec<Run>> = share
            .par_chunk_by(|first, second| first.0 == second.0)
            .map(|runs| {
                let Top { config, interface } = runs[0].0;
                let design = CompiledDesign::behind(interface, &config, self.backend, None, false)?;
                runs.par_iter()
                    .map(|&(_, seed)| self.run_one(&design, seed).inspect(|_| bar.inc(1)))
                    .collect()
            })
            .collect::<Result<_>>()?;
        drop(bar);

        let runs: Vec<Run> = by_config.into_iter().flatten().collect();
        junit.map(|file| write_junit(file, &runs)).transpose()?;
        self.report(&runs)
    }

    fn run_one(&self, design: &CompiledDesign, seed: u64) -> Result<Run> {
        let (config, requests, backend) = (design.config(), self.requests, self.backend);
        let interface = design.interface();
        let mut command = format!(
            "hwalloc verify {} --random {requests} --seed {seed} --backend {backend}",
            Top { config: *config, interface }.arguments()
        );
        let has_ram = interface == Interface::NativeWithRam;
        let mem_latency = if has_ram { 1 } else { [3, 1, 2][(seed % 3) as usize] };
        if config.has_memory_port() && !has_ram {
            command += &format!(" --mem-latency {mem_latency}");
        }
        let start = Instant::now();
        let outcome =
            verify(design, &Workload::Random { requests, seed }, mem_latency, None, &mut |_| {})?;
        let mismatch = outcome
            .mismatch
            .map(|mismatch| format!("cycle {}: {}", mismatch.cycle, mismatch.fault));
        if let Some(mismatch) = &mismatch {
            output::note(format_args!("mismatch in {mismatch}\n  repeat: {command}"));
        }
        Ok(Run {
            core: config.core(),
            seed,
            command,
            requests: outcome.requests,
            cycles: outcome.cycles,
            seconds: start.elapsed().as_secs_f64(),
            unreached: names(outcome.situations.unreached()),
            mismatch,
        })
    }

    fn report(&self, runs: &[Run]) -> Result<Verdict> {
        let failed = runs.iter().filter(|run| run.mismatch.is_some()).count();
        let requests: u64 = runs.iter().map(|run| run.requests).sum();
        let cycles: u64 = runs.iter().map(|run| run.cycles).sum();
        let passed = runs.len() - failed;
        if self.json {
            output::json(
                &json!({"passed": passed, "failed": failed, "requests": requests, "cycles": cycles, "runs": runs}),
            )?;
        } else {
            output::print(format_args!(
                "{requests} requests and {cycles} cycles in {}\n{passed} passed, {failed} failed",
                self.backend
            ))?;
        }
        Ok(if failed == 0 { Verdict::Done } else { Verdict::Fault })
    }
}

fn write_junit(mut file: OutputFile, runs: &[Run]) -> Result<()> {
    let case = |run: &Run| {
        let time = Duration::seconds_f64(run.seconds);
        let mut case = match &run.mismatch {
            Some(mismatch) => TestCase::failure(&run.command, time, "mismatch", mismatch),
            None => TestCase::success(&run.command, time),
        };
        case.set_classname(&run.core.to_string());
        case
    };
    let suite =
        TestSuiteBuilder::new("hwalloc regress").add_testcases(runs.iter().map(case)).build();
    let mut xml = Vec::new();
    ReportBuilder::new().add_testsuite(suite).build().write_xml(&mut xml)?;
    file.put(xml)?;
    Ok(file.commit()?)
}
