//! The 2002 paper's Find and Block times, measured on the models of RBS and OBS.

use hwalloc_sim::{CompiledDesign, Pace, Report, Row, simulate};
use hwalloc_spec::{Config, Core, Op};

use super::{Experiment, Figure, mean, on_real_programs, row, try_map};
use crate::{Program, StudyError, Table, replay::share, text::percent};

pub const CITATION: &str = "Donahue, Hampton, Cytron, Franklin and Kavi, Hardware Support for Fast \
    and Bounded-Time Storage Allocation, 2002";

const HEAP: u64 = 16 << 20;

/// RBS's column of Figure 14, and of Figure 17. Every other column holds one value throughout.
const RBS_MEAN_FINDS: [f64; 8] = [8.91, 6.47, 5.66, 7.92, 7.0, 7.69, 5.65, 6.43];
const RBS_RATIOS: [f64; 8] = [0.0713, 0.0518, 0.0453, 0.0634, 0.0536, 0.0615, 0.0452, 0.0515];

/// Idle cycles between an answer and the next request.
const GAPS: [u32; 7] = [0, 4, 8, 16, 32, 64, 128];

pub fn experiments() -> Result<Vec<Experiment>, StudyError> {
    Ok(vec![find()?, block()?, super::pools::experiment()?])
}

fn run(
    program: &Program,
    core: Core,
    gap: Option<u32>,
    mut observe: impl FnMut(&Row),
) -> Result<Report, StudyError> {
    let design = CompiledDesign::model(&Config::builder(core).heap(HEAP).build()?);
    let mut observer = |row: &Row| {
        observe(row);
        Ok(())
    };
    let pace = Pace { gap, ..Pace::default() };
    Ok(simulate(&design, pace, &mut program.events()?, Some(&mut observer), None)?)
}

fn find() -> Result<Experiment, StudyError> {
    // By program, then by core: the mean, the worst and their ratio.
    let finds = on_real_programs(|program| {
        try_map([Core::Rbs, Core::Obs], |core| {
            let find = run(program, core, None, |_| ())?.find;
            Ok([find.mean(), find.max() as f64, find.mean() / find.max() as f64])
        })
    })?;
    let published =
        [("rbs", [mean(RBS_MEAN_FINDS), 125.0, mean(RBS_RATIOS)]), ("obs", [12.0, 13.0, 0.9231])];
    let mut figures = Vec::new();
    for (core, (name, published)) in published.into_iter().enumerate() {
        let kinds = [("mean Find, cycles", 2), ("worst Find, cycles", 1), ("mean over worst", 3)];
        for (kind, (what, decimals)) in kinds.into_iter().enumerate() {
            let ours = mean(finds.iter().map(|(_, by_core)| by_core[core][kind]));
            figures.push(Figure::new(format!("{name}, {what}"), published[kind], ours, decimals));
        }
    }
    let cells = |[mean, worst, ratio]: [f64; 3]| {
        [format!("{mean:.2}"), worst.to_string(), format!("{ratio:.3}")]
    };
    let rows = finds.iter().map(|(name, by_core)| row(name, by_core.map(cells).concat()));
    let columns = ["program", "rbs mean", "worst", "ratio", "obs mean", "worst", "ratio"];
    Ok(Experiment {
        title: "Mean and worst Find, and their ratio",
        method: "The paper's Java traces are lost, so ours are means over our seven C programs, \
            beside the means of its Figures 14, 15 and 17. It gives no heap size or memory timing; \
            ours are 16 MiB and reads of one cycle. Find ends when the block's link has been read.",
        figures,
        own_figures: Vec::new(),
        detail: Some(Table::new(&columns, rows)),
        finding: "The shape agrees: RBS's worst Find is many times its mean, and OBS's is constant. \
            The cycles do not, as these are new circuits. Our RBS tests a list in one cycle, where \
            the paper's needed several. Our Fast Find takes no cycle of its own, so \
            OBS does not lose to RBS on average, as it did there.",
    })
}

fn block() -> Result<Experiment, StudyError> {
    // By program: its worst Block, and for each gap two shares of requests that wait.
    let waits = on_real_programs(|program| {
        let worst = run(program, Core::Obs, None, |_| ())?.block.max();
        let shares = try_map(GAPS, |gap| {
            let mut overruns = 0;
            let report = run(program, Core::Obs, Some(gap), |row| {
                // The next request is offered on the edge after the gap.
                overruns +=
                    u64::from(row.op == Op::Alloc && row.busy > row.answer + 1 + u64::from(gap));
            })?;
            Ok([share(overruns, report.allocs), report.waited.unwrap_or_default()])
        })?;
        Ok((worst, shares))
    })?;
    let rows = ["allocs that overrun", "requests that wait"].iter().enumerate().flat_map(
        |(kind, what)| {
            waits.iter().map(move |(name, (worst, shares))| {
                let cells = shares.map(|shares| percent(shares[kind]));
                row(format!("{what}, {name}"), [worst.to_string()].into_iter().chain(cells))
            })
        },
    );
    let gaps = GAPS.iter().map(|gap| format!("gap {gap}"));
    let columns = row("", ["Block".to_owned()].into_iter().chain(gaps));
    Ok(Experiment {
        title: "Block time against the gap between requests",
        method: "The paper sets each Block against the real time until the next request. Our traces \
            hold no times, so obs runs each program with fixed gaps, in cycles, beside its worst \
            Block. The paper counts only allocs whose Block overruns the gap; the lower rows count \
            the merging after a free too.",
        figures: Vec::new(),
        own_figures: Vec::new(),
        detail: Some(Table::new(&columns, rows)),
        finding: "Without the programs' own times, the paper's claim is neither confirmed nor \
            refuted. The table says how long a gap a program needs for Fast Return to hide its \
            Blocks. Frees, which the paper leaves out, need a longer one than allocs.",
    })
}
