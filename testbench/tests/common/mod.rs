//! What both tiers of tests use.
#![allow(dead_code, unused_imports, reason = "each test binary uses its own subset")]

pub use hwalloc_sim::{Backend, CompiledDesign, Events, Pace, Report, Row, simulate};
pub use hwalloc_spec::{
    AddressRule, Books, Config, ConfigBuilder, Core, Description, Extension, Op, Status,
    all_variants, cores, describe, extended_variants, variants,
};
pub use hwalloc_testbench::{Action, Outcome, Step, Workload, verify};
pub use hwalloc_trace::Trace;

/// Every variant of the cores that `wanted` holds of.
pub fn cores_with(wanted: impl Fn(&Description) -> bool) -> impl Iterator<Item = ConfigBuilder> {
    cores().filter(move |&core| wanted(describe(core))).flat_map(variants)
}

pub fn header_cores() -> impl Iterator<Item = ConfigBuilder> {
    cores_with(Description::has_headers)
}

/// EFT with its books in memory, and every request that it can have.
pub fn in_memory() -> ConfigBuilder {
    let core = Config::builder(Core::Eft).books(Books::Memory);
    core.ops(core.description().extensions)
}

pub fn on_chip(cores: Vec<ConfigBuilder>) -> impl Iterator<Item = ConfigBuilder> {
    cores.into_iter().filter(|core| !core.description().books_in_memory)
}

pub fn buddy_cores() -> impl Iterator<Item = ConfigBuilder> {
    cores_with(|core| core.addresses == AddressRule::Buddy)
}

/// Each of `cores` with each language mode of Icarus.
pub fn with_icarus<T: Copy>(
    cores: impl IntoIterator<Item = T>,
) -> impl Iterator<Item = (T, Backend)> {
    cores.into_iter().flat_map(|core| [(core, Backend::Icarus), (core, Backend::IcarusSv)])
}

pub fn design(options: ConfigBuilder, backend: Backend) -> CompiledDesign {
    CompiledDesign::build(&options.build().unwrap(), backend, None, false)
        .unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn passes(design: &CompiledDesign, workload: &Workload, mem_latency: u32) -> Outcome {
    let outcome = verify(design, workload, mem_latency, None, &mut |_| {}).unwrap();
    assert_eq!(outcome.mismatch, None, "{}", design.config().arguments());
    outcome
}

#[track_caller]
pub fn passes_sample(design: &CompiledDesign, name: &str) -> Outcome {
    let trace = Trace::sample(name).unwrap();
    passes(
        design,
        &Workload::Trace { open: &|| Ok(Box::new(trace.events()?) as Box<Events>), seed: 1 },
        1,
    )
}

/// Runs the actions in lockstep, both calmly and under noise, and asserts the status of each.
#[track_caller]
pub fn answers(design: &CompiledDesign, script: &[(Action, Status)]) {
    let config = design.config();
    let first_init = (Action::Raw(config.whole_init(0)), Status::Ok);
    let script = [&[first_init][..config.description().books_in_memory.into()], script].concat();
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

pub fn alloc(slot: u32, size: u32) -> Action {
    Action::Alloc { slot, size }
}

pub fn time(design: &CompiledDesign, trace: &Trace, pace: Pace) -> (Report, Vec<Row>) {
    let mut rows = Vec::new();
    let mut keep = |row: &Row| {
        rows.push(*row);
        Ok(())
    };
    let report =
        simulate(design, pace, &mut trace.events().unwrap(), Some(&mut keep), None).unwrap();
    (report, rows)
}

pub fn native(text: &str) -> Trace {
    Trace::from_bytes("test", text.to_owned(), None).unwrap()
}

pub fn random(
    options: ConfigBuilder,
    backend: Backend,
    requests: u64,
    mem_latency: u32,
) -> Outcome {
    passes(
        &design(options, backend),
        &Workload::Random { requests, seed: options.build().unwrap().heap() },
        mem_latency,
    )
}
