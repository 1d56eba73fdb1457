//! The EMA paper's comparison of allocation efficiency.

use hwalloc_policy::{Geometry, Policy};
use hwalloc_trace::{
    Event,
    workload::{Distribution, Kaufman, Workload},
};

use super::{Experiment, Figure, OwnFigure, mean, row, try_map};
use crate::{Counts, Program, StudyError, Table, Trial, replay::share, text::percent};

pub const CITATION: &str = "Çam, Abd-El-Barr and Sait, A High-Performance Hardware-Efficient Memory \
    Allocation Technique and CompiledDesign, 1999";

const POLICIES: [Policy; 4] = [Policy::Knuth, Policy::Cgma, Policy::Ema, Policy::EmaExact];
/// The largest request in chunks, and so the largest window.
const WINDOW: u64 = 32;
/// Half of them end in a part of a window, which only an unaligned search can use in full.
const HEAPS: [u64; 12] = [100, 128, 200, 250, 256, 300, 384, 500, 512, 750, 768, 1024];

pub fn experiments() -> Result<Vec<Experiment>, StudyError> {
    let distribution = Distribution::Uniform;
    let workload =
        Kaufman { distribution, mean: 16, max_size: WINDOW, load: 32.0, allocs: 50_000, seed: 1 };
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
    let (mut figures, mut own_figures, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for (what, measure) in measures {
        let by_policy =
            [0, 1, 2, 3].map(|index| runs.each_ref().map(|run| measure(run[index].counts)));
        for (policy, efficiencies) in POLICIES.iter().zip(by_policy) {
            rows.push(row(format!("{what}, {policy}"), efficiencies.map(percent)));
        }
        for (winner, loser) in [(2, 0), (2, 1), (3, 1)] {
            for (kind, is_whole) in [("whole", true), ("other", false)] {
                let of_kind =
                    (0..HEAPS.len()).filter(|&at| HEAPS[at].is_multiple_of(WINDOW) == is_whole);
                let wins =
                    mean(of_kind.map(|at| (by_policy[winner][at] > by_policy[loser][at]).into()));
                let (winner, loser) = (POLICIES[winner], POLICIES[loser]);
                let name = format!("{kind} heaps where {winner} grants more {what} than {loser}");
                if winner == Policy::Ema && what == "requests" {
                    figures.push(Figure::percent(name, 100.0, wins));
                } else {
                    own_figures.push(OwnFigure::percent(name, wins));
                }
            }
        }
    }
    Ok(vec![Experiment {
        title: "Allocation efficiency against heap size",
        method: "The paper plots this and says that EMA does best, but gives no workload. Ours is \
            50,000 requests of 1 to 32 chunks, uniform, with 32 live on average. We read its \
            efficiency as the share of requests granted, and add the share of chunks, which does \
            not reward refusing large requests. A whole heap is a multiple of the largest window, \
            32 chunks.",
        figures,
        own_figures,
        detail: Some(Table::new(&row("granted, on a heap of", HEAPS), rows)),
        finding: "The verdict depends on the heap. EMA as published grants a few more requests than \
            the OR tree on small heaps that end in part of a window, and a few less on the rest; \
            the two never differ by much more than a point. EMA needs a window of a power of two, \
            as the others do, and leaves the rest of it as a sliver between two blocks. With --fit \
            exact there is no such rest, and EMA then leads on every heap.",
    }])
}
