//! The cycles that each core takes on a program.

use hwalloc_sim::{CompiledDesign, Cycles, Histogram, Pace, Report, roomy_heap, simulate};
use hwalloc_spec::{Bytes, Candidate, Config};
use rayon::prelude::*;

use super::{
    page::Page,
    plot::{self, NAVY, ORANGE},
};
use crate::{
    Program, StudyError, Table, USUAL_POOLS,
    sibling::{sibling, with_min_block},
    with_chosen_pools,
};

/// The cores that nobody asked for run no more requests than this, so a page is quick to make.
const MOST_REQUESTS: usize = 250_000;

/// A core and what was measured on it.
#[derive(Clone, Debug)]
pub struct CoreRun {
    pub config: Config,
    pub pace: Pace,
    pub report: Report,
}

impl CoreRun {
    /// Runs the start of `program` on the model of `config`, with a heap that is sized for it.
    fn sample(program: &Program, config: &Config, pace: Pace) -> Result<Self, StudyError> {
        let config = if config.description().has_pools() {
            with_chosen_pools(config.to_builder(), program, None, USUAL_POOLS)?
        } else {
            let heap = roomy_heap(config, false, &mut program.events()?.take(MOST_REQUESTS))?.heap;
            config.to_builder().heap(heap).build()?
        };
        let mut events = program.events()?.take(MOST_REQUESTS);
        let report = simulate(&CompiledDesign::model(&config), pace, &mut events, None, None)?;
        Ok(Self { config, pace, report })
    }

    fn row(&self) -> Vec<String> {
        let Report { allocs, frees, failed, alloc, free, .. } = &self.report;
        let mut row =
            vec![Candidate::of(&self.config).to_string(), Bytes(self.config.heap()).to_string()];
        row.extend([(allocs + frees).to_string(), failed.to_string()]);
        let times = [&alloc.answer, &alloc.busy, &free.answer, &free.busy];
        row.extend(times.map(|time| format!("{:.1} / {}", time.mean(), time.max())));
        row
    }
}

/// What is known of the cores before the page is made.
#[derive(Clone, Copy)]
pub(super) enum Given<'a> {
    /// Only the minimum block.
    MinBlock(u64),
    /// One core's options and memory latency.
    Options(&'a Config, u32),
    /// One core's whole run.
    Run(&'a CoreRun),
}

impl Given<'_> {
    fn run(self, program: &Program, core: Candidate) -> Result<CoreRun, StudyError> {
        let (options, pace) = match self {
            Self::Run(run) if Candidate::of(&run.config) == core => return Ok(run.clone()),
            Self::Run(run) => (sibling(&run.config, core), run.pace),
            Self::Options(config, mem_latency) => {
                (sibling(config, core), Pace { mem_latency, gap: None })
            }
            Self::MinBlock(bytes) => (with_min_block(core, bytes), Pace::default()),
        };
        let config = options.smallest_heap().build()?;
        // A gap changes no request's own times, and only makes the run longer.
        CoreRun::sample(program, &config, Pace { gap: None, ..pace })
    }
}

/// Adds a table and histograms for every core.
pub(super) fn section(
    page: &mut Page,
    program: &Program,
    given: Given<'_>,
) -> Result<(), StudyError> {
    let runs =
        Vec::from_iter(Candidate::all()).into_par_iter().map(|core| given.run(program, core));
    // Other cores let a request fail that no heap holds, but no pools can be chosen for it.
    let runs =
        runs.filter(|run| !matches!(run, Err(StudyError::Options(_) | StudyError::Config(_))));
    let runs: Vec<CoreRun> = runs.collect::<Result<_, _>>()?;

    let counts = |times: &Histogram| times.counts().collect();
    let histograms = runs.iter().flat_map(|CoreRun { config, report, .. }| {
        [("allocs", &report.alloc), ("frees", &report.free)].map(|(name, cycles)| {
            let Cycles { answer, busy, .. } = cycles;
            let series = [(counts(answer), NAVY), (counts(busy), ORANGE)];
            plot::histogram(format!("{}: {name}", Candidate::of(config)), &series)
        })
    });
    let columns = [
        "core",
        "heap",
        "requests",
        "failed",
        "alloc answer",
        "alloc busy",
        "free answer",
        "free busy",
    ];
    let others = match given {
        Given::Run(run) => format!("Each core but {}", Candidate::of(&run.config)),
        _ => "Each core".to_owned(),
    };
    page.heading("Latency by core")
        .note(&format!(
            "Clock cycles, mean / worst. {others} runs as its cycle-level model, on a heap sized \
             for it and for at most the first {MOST_REQUESTS} requests."
        ))
        .table(&Table::new(&columns, runs.iter().map(CoreRun::row)))
        .key([("answer: until the response", NAVY), ("busy: until ready for the next", ORANGE)])
        .plots(histograms);
    Ok(())
}
