//! Each core's memory over the peak of each sample program: `make memory`.

use std::error::Error;

use hwalloc_spec::{Candidate, Config};
use hwalloc_study::{Program, Sizing, Subject, Trial, USUAL_POOLS};
use hwalloc_trace::Trace;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Measure = fn(&Sizing) -> Option<u64>;

const MEANS: [(&str, Measure); 4] = [
    ("total", |sizing| sizing.total_bytes),
    ("smallest heap", |sizing| sizing.smallest_heap),
    ("by counts", |sizing| sizing.profile_heap),
    ("by maxlive", |sizing| sizing.guaranteed_heap),
];

fn main() -> Result<()> {
    let samples = Trace::RECORDED.iter().filter_map(|name| Trace::sample(name));
    let programs: Vec<Program> =
        samples.map(Program::from_trace).collect::<std::result::Result<_, _>>()?;
    let columns = Vec::from_iter(
        MEANS.map(|(name, _)| name).into_iter().chain(programs.iter().map(Program::name)),
    );
    println!("| core | minimum block | {} |", columns.join(" | "));
    println!("|---|{}", "--:|".repeat(1 + columns.len()));
    for core in Candidate::all() {
        for min_block in [8, 16]
            .into_iter()
            .filter(|&bytes| bytes >= core.builder().description().limits.min_block)
        {
            let config = core.builder().min_block(min_block).smallest_heap().build()?;
            println!("| `{core}` | {min_block} | {} |", cells(config, &programs)?.join(" | "));
        }
    }
    Ok(())
}

/// The geometric means, and then each program's total. A core that cannot be built has none.
fn cells(config: Config, programs: &[Program]) -> Result<Vec<String>> {
    let subject = Subject::core(config, 1, None)?;
    let size = |program| match subject.has_pools() {
        true => Ok(Sizing::pools_for_traces(subject, &[program], USUAL_POOLS, 0)?),
        false => Ok(Sizing::of_trace(subject, &Trial::new(program, subject.caller())?, 0)?),
    };
    let sizings: Vec<Sizing> = programs.iter().map(size).collect::<Result<_>>()?;
    let ratios =
        |measure: Measure| sizings.iter().map(move |sizing| sizing.over_peak(measure(sizing)?));
    let means = MEANS.map(|(_, measure)| {
        Some(ratios(measure).product::<Option<f64>>()?.powf(1.0 / sizings.len() as f64))
    });
    let cell =
        |ratio: Option<f64>| ratio.map_or_else(|| "-".to_owned(), |ratio| format!("{ratio:.3}"));
    Ok(means.into_iter().chain(ratios(MEANS[0].1)).map(cell).collect())
}
