//! Reports as single HTML pages that work offline.

mod heap_map;
mod latency;
mod page;
mod plot;
mod pools;

use hwalloc_policy::{Defrag, HEAP_LIMIT, Setup};
use hwalloc_spec::Bytes;
use rayon::prelude::*;

use crate::{
    Caller, OUTCOME_LEGEND, Outcome, Program, Sizing, StudyError, Subject, Table, Trial,
    replay::share,
    text::{percent, rounded, unit_for},
};
use heap_map::HeapMap;
pub use latency::CoreRun;
use latency::Given;
use page::Page;
use plot::{Bar, NAVY, ORANGE, Plot, RED, SKY};

/// The page of `compare`. `outcomes` are those of `setups`, in order.
pub fn comparison(
    trial: &Trial<'_>,
    setups: &[Setup],
    outcomes: &[Outcome],
) -> Result<String, StudyError> {
    let maps = setups.par_iter().zip(outcomes).map(|(setup, outcome)| {
        Ok(HeapMap::record(trial, setup, outcome)?.plot(outcome.policy, outcome))
    });
    let maps = maps.collect::<Result<_, StudyError>>()?;

    let bars = |caption, bar: fn(&Outcome) -> (Vec<_>, String)| {
        let bars = outcomes.iter().map(|outcome| {
            let (ends, label) = bar(outcome);
            Bar { name: outcome.policy.to_string(), ends, label }
        });
        plot::bars(caption, &bars.collect::<Vec<_>>())
    };
    let mut plots = vec![
        bars("Total fragmentation, with its external part in orange", |outcome| {
            let (total, external) = (outcome.total_fragmentation, outcome.external_fragmentation);
            (vec![(total, SKY), (external, ORANGE)], percent(total))
        }),
        bars("Steps a request, mean and worst, on a log scale", |outcome| {
            let (mean, worst) = (outcome.steps.mean, outcome.steps.max as f64);
            (vec![(worst.ln_1p(), SKY), (mean.ln_1p(), NAVY)], format!("{mean:.1} and {worst}"))
        }),
    ];
    if outcomes.iter().any(|outcome| outcome.counts.failed > 0) {
        plots.push(bars("Allocs that failed", |Outcome { counts, .. }| {
            (vec![(counts.failed as f64, RED)], counts.failed.to_string())
        }));
    }
    if outcomes.iter().any(|outcome| outcome.defrag != Defrag::None) {
        plots.push(bars("Bytes moved", |Outcome { counts, .. }| {
            (vec![(counts.relocated_bytes as f64, NAVY)], rounded(counts.relocated_bytes))
        }));
    }

    let mut page = Page::new(&format!("Policies on {}", trial.program().name()));
    if let Some(outcome) = outcomes.first() {
        page.paragraph(&trial.describe(outcome));
    }
    page.table(&Table::of_outcomes(outcomes)).note(&OUTCOME_LEGEND.join(" "));
    page.heading("Memory and time").plots(plots);
    heap_map::section(&mut page, maps);
    let min_block = trial.demand().geometry().min_block();
    latency::section(&mut page, trial.program(), Given::MinBlock(min_block))?;
    Ok(page.finish())
}

/// The page of `simulate`. The map comes from the policy that gives the core's addresses.
pub fn simulation(program: &Program, run: &CoreRun, caller: Caller) -> Result<String, StudyError> {
    let CoreRun { config, report, .. } = run;
    let mut page = Page::new(&format!("{} on {}", config.core(), program.name()));
    page.note(&config.arguments()).paragraph(&format!(
        "{} allocs ({} failed) and {} frees took {} cycles, {:.2} a request.",
        report.allocs,
        report.failed,
        report.frees,
        report.cycles,
        report.cycles_per_request()
    ));
    let (trial, setup) = (Trial::new(program, caller)?, Setup::of_core(config));
    let outcome = trial.run(&setup, config.heap())?;
    let map = HeapMap::record(&trial, &setup, &outcome)?;
    heap_map::section(&mut page, vec![map.plot(config.core(), &outcome)]);
    latency::section(&mut page, program, Given::Run(run))?;
    Ok(page.finish())
}

/// The page of `size`. `trial` is the one that `sizing` came from, if it came from a trace.
pub fn sizing(sizing: &Sizing, trial: Option<&Trial<'_>>) -> Result<String, StudyError> {
    let name = trial.map_or("any program", |trial| trial.program().name());
    let mut page = Page::new(&format!("Heap for {name}"));
    page.note(&sizing.describe());
    if !sizing.beside.is_empty() {
        page.heading("Which core?").parts(sizing.side_by_side());
        page.heading(&format!("On {}", sizing.name()));
    }
    page.parts(sizing.in_words());
    if let Some(choice) = &sizing.pool_choice {
        page.heading("The pools").plots(pools::plots(choice));
        return Ok(page.finish());
    }

    let heaps = [
        ("maxlive", Some(sizing.peaks.maxlive), SKY),
        ("defragmented", sizing.defragmented_heap, SKY),
        ("smallest found", sizing.smallest_heap, NAVY),
        ("by counts", sizing.profile_heap, ORANGE),
        ("by maxlive", sizing.guaranteed_heap, ORANGE),
    ];
    let bars = heaps.into_iter().filter_map(|(name, bytes, colour)| {
        Some(Bar { name: name.into(), ends: vec![(bytes? as f64, colour)], label: rounded(bytes?) })
    });
    let bars = plot::bars(
        "The heaps side by side, with the guarantees in orange",
        &bars.collect::<Vec<_>>(),
    );
    page.heading("Heap sizes");
    let Some((trial, smallest)) = trial.zip(sizing.smallest_heap) else {
        page.plots([bars]);
        return Ok(page.finish());
    };

    let setup = sizing.policy.into();
    page.plots([bars, failures_by_heap(trial, &setup, sizing.peaks.maxlive, smallest)?]);
    let outcome = trial.run(&setup, smallest)?;
    let map = HeapMap::record(trial, &setup, &outcome)?;
    heap_map::section(&mut page, vec![map.plot(format!("On {}", Bytes(smallest)), &outcome)]);
    let given = match &sizing.subject {
        Subject::Policy(_, geometry) => Given::MinBlock(geometry.min_block()),
        Subject::Core { config, mem_latency, .. } => Given::Options(config, *mem_latency),
    };
    latency::section(&mut page, trial.program(), given)?;
    Ok(page.finish())
}

/// Heaps on both sides of the smallest, starting from maxlive or below.
fn failures_by_heap(
    trial: &Trial<'_>,
    setup: &Setup,
    maxlive: u64,
    smallest: u64,
) -> Result<Plot, StudyError> {
    const POINTS_A_SIDE: u64 = 16;
    let unit = trial.caller().unit();
    let reach = smallest.saturating_sub(maxlive).max(smallest / 50);
    let step = reach.div_ceil(POINTS_A_SIDE).max(1).next_multiple_of(unit);
    let heaps = (0..=2 * POINTS_A_SIDE)
        .filter_map(|index| (smallest + index * step).checked_sub(POINTS_A_SIDE * step));
    let heaps: Vec<u64> = heaps.filter(|heap| (unit..=HEAP_LIMIT).contains(heap)).collect();

    let (unit_name, unit_bytes) = unit_for(smallest);
    let points = heaps.par_iter().map(|&heap| {
        let failed = trial.run(setup, heap)?.counts.failed;
        Ok((share(heap, unit_bytes), failed as f64, if failed == 0 { NAVY } else { RED }))
    });
    let points: Vec<_> = points.collect::<Result<_, StudyError>>()?;
    let range = share(heaps[0].saturating_sub(step), unit_bytes)
        ..share(heaps[heaps.len() - 1] + step, unit_bytes);
    let x = (&*format!("heap, {unit_name}"), range);
    Ok(plot::scatter("Failed allocs against heap size", x, "failed", &points))
}
