//! The EMA paper's comparison of allocation efficiency.

use hwalloc_policy::{Geometry, Policy};
use hwalloc_trace::{
    Event,
    workload::{Distribution, Kaufman, Workload},
};

use super::{Experiment, Figure, row, try_map};
use crate::{Counts, Program, StudyError, Table, Trial, replay::share, text::percent};

pub const CITATION: &str = "Çam, Abd-El-Barr and Sait, A High-Performance Hardware-Efficient Memory \
    Allocation Technique and Design, 1999";

const POLICIES: [Policy; 4] = [Policy::Knuth, Policy::Cgma, Policy::Ema, Policy::EmaExact];
const HEAPS: [u64; 6] = [128, 256, 384, 512, 768, 1024];

pub fn experiments() -> Result<Vec<Experiment>, StudyError> {
    let distribution = Distribution::Uniform;
    let workload =
        Kaufman { distribution, mean: 16, max_size: 32, load: 32.0, allocs: 50_000, seed: 1 };
    let events = workload.events()?;
    let size = |event: &Event| if let Event::Alloc { size, .. } = event { *size } else { 0 };
    let asked = events.iter().map(size).sum();
    let program = Program::from_events("ema", events);
    let trial = Trial::new(&program, Geometry::new(1, 0)?)?;
    let runs = try_map(HEAPS, |heap| trial.compare(&POLICIES.map(Into::into), Some(heap)))?;

    let measures: [(&str, &dyn Fn(Counts) -> f64); 2] = [
        ("requests", &|counts| 1.0 - share(counts.failed, counts.allocs)),
        ("chunks", &|counts| share(counts.served_bytes, asked)),
    ];
    let (mut figures, mut rows) = (Vec::new(), Vec::new());
    for (what, measure) in measures {
        let by_policy =
            [0, 1, 2, 3].map(|index| runs.each_ref().map(|run| measure(run[index].counts)));
        for (policy, efficiencies) in POLICIES.iter().zip(by_policy) {
            rows.push(row(format!("{what}, {policy}"), efficiencies.map(percent)));
        }
        for (winner, loser) in [(2, 0), (2, 1), (3, 1)] {
            let pairs = by_policy[winner].iter().zip(&by_policy[loser]);
            let wins = pairs.filter(|(winner, loser)| winner > loser).count();
            let name = format!(
                "heaps where {} grants more {what} than {}",
                POLICIES[winner], POLICIES[loser]
            );
            figures.push(Figure::percent(name, 100.0, share(wins as u64, HEAPS.len() as u64)));
        }
    }
    Ok(vec![Experiment {
        title: "Allocation efficiency against heap size",
        method: "The paper plots this and says that EMA does best, but gives no workload. Ours is \
            50,000 requests of 1 to 32 chunks, uniform, with 32 live on average. We read its \
            efficiency as the share of requests granted, and add the share of chunks, which does \
            not reward refusing large requests.",
        figures,
        detail: Some(Table::new(&row("granted, on a heap of", HEAPS), rows)),
        finding: "EMA as published does not do best here. It needs a window of a power of two, as \
            the others do, and marks the start of the highest one. That leaves the rest of the \
            window as a sliver between two blocks, which seldom serves another request. With \
            --fit exact there is no such rest, and EMA then leads on every heap.",
    }])
}
