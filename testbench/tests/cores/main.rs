//! Every core against the reference, and every model against its RTL.

mod corner_cases;
mod ema;
mod pbs;
mod random;
mod timing;
mod traces;

use hwalloc_spec::{Config, ConfigBuilder, Core, Fit, Status};
use hwalloc_testbench::{
    Action, Backend, Design, Events, Outcome, Pace, Report, Row, Step, Workload, simulate, verify,
};
use hwalloc_trace::Trace;

/// RBS, OBS, and each of the two switches alone.
fn memory_cores() -> [ConfigBuilder; 4] {
    let rbs = Config::builder(Core::Rbs);
    [rbs, rbs.fast_find(), rbs.fast_return(), Config::builder(Core::Obs)]
}

fn pbs_cores() -> [ConfigBuilder; 3] {
    let pbs = Config::builder(Core::Pbs);
    [pbs, pbs.interval(2), pbs.interval(1)]
}

fn ema_cores() -> [ConfigBuilder; 2] {
    [Fit::Pow2, Fit::Exact].map(|fit| Config::builder(Core::Ema).fit(fit))
}

fn buddy_cores() -> impl Iterator<Item = ConfigBuilder> {
    memory_cores().into_iter().chain(pbs_cores())
}

fn all_cores() -> impl Iterator<Item = ConfigBuilder> {
    buddy_cores().chain(ema_cores())
}

fn design(options: ConfigBuilder, backend: Backend) -> Design {
    Design::build(&options.build().unwrap(), backend, None, false)
        .unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn passes(design: &Design, workload: &Workload, mem_latency: u32) -> Outcome {
    let outcome = verify(design, workload, mem_latency, None, &mut |_| {}).unwrap();
    assert_eq!(outcome.mismatch, None, "{}", design.config().arguments());
    outcome
}

#[track_caller]
fn passes_sample(design: &Design, name: &str) -> Outcome {
    let trace = Trace::sample(name).unwrap();
    passes(
        design,
        &Workload::Trace { open: &|| Ok(Box::new(trace.events()?) as Box<Events>), seed: 1 },
        1,
    )
}

/// Runs the actions in lockstep, both calmly and under noise, and asserts the status of each.
#[track_caller]
fn answers(design: &Design, script: &[(Action, Status)]) {
    for noise in [0, 0x5eed_00ff] {
        let steps: Vec<Step> =
            script.iter().map(|&(action, _)| Step { noise, ..action.into() }).collect();
        let mut expected = [0; 4];
        script.iter().for_each(|&(_, status)| expected[status as usize] += 1);
        assert_eq!(
            passes(design, &Workload::Steps(&steps), 1).statuses,
            expected,
            "{}",
            design.config().arguments()
        );
    }
}

fn alloc(slot: u32, size: u32) -> Action {
    Action::Alloc { slot, size }
}

fn time(design: &Design, trace: &Trace, pace: Pace) -> (Report, Vec<Row>) {
    let mut rows = Vec::new();
    let mut keep = |row: &Row| {
        rows.push(*row);
        Ok(())
    };
    let report =
        simulate(design, pace, &mut trace.events().unwrap(), Some(&mut keep), None).unwrap();
    (report, rows)
}

fn native(text: &str) -> Trace {
    Trace::from_bytes("test", text.to_owned(), None).unwrap()
}
