//! Proofs that no command can ask for. `make proofs` runs those that take minutes.

use hwalloc_hdl::{Interface, ModuleName};
use hwalloc_spec::{Books, Core, EftShape, Extension};

use super::*;
use crate::{Check, Plan, prove};

fn emitted(config: &Config) -> Source {
    let top = ModuleName::default_for(config.core());
    Source { text: hwalloc_hdl::verilog(config, &top).unwrap(), top }
}

/// The checks that are neither proved nor reached.
fn shortfalls(config: &Config, source: &Source, invariant: &Invariant) -> Vec<Check> {
    let workspace = Workspace::new(None).unwrap();
    workspace.write("core.v", &source.text).unwrap();
    let mut proof = Proof::default();
    let mut progress = |subject: &str| eprintln!("{}: {subject}", config.arguments());
    proof.induce(&workspace, config, source, invariant, 600, &mut progress).unwrap();
    assert!(!proof.checks.is_empty());
    proof.checks.into_iter().filter(|check| !check.finding.holds()).collect()
}

fn unproved(config: &Config, source: &Source) -> Vec<Check> {
    shortfalls(config, source, &Invariant::of(config, source).unwrap())
}

/// The property that fails once `sound` is replaced.
fn refuted(config: &Config, sound: &str, faulty: &str) -> String {
    let mut source = emitted(config);
    assert!(source.text.contains(sound), "no `{sound}`");
    source.text = source.text.replace(sound, faulty);
    match &unproved(config, &source)[..] {
        [Check { finding: Finding::Failed { .. }, property, .. }] => property.clone(),
        others => panic!("{others:?}"),
    }
}

/// Five words are the fewest that use two lanes of the root. The last is ragged.
fn is_proved_on_two_levels(base: u64, ops: &[Extension]) {
    let config = Config::builder(Core::Eft).narrow_words().heap(34 * 16).base(base).ops(ops);
    let config = config.build().unwrap();
    assert_eq!(EftShape::of(&config).words, 5);
    assert_eq!(unproved(&config, &emitted(&config)), []);
}

#[test]
#[ignore = "takes minutes"]
fn two_levels_of_the_tree() {
    is_proved_on_two_levels(0, &[]);
}

#[test]
#[ignore = "takes minutes"]
fn two_levels_with_sizes_and_counts() {
    use Extension::{Aligned, Resize, Retain, Size};
    is_proved_on_two_levels(0x1230, &[Size, Resize, Aligned, Retain]);
}

#[test]
#[ignore = "takes minutes"]
fn two_levels_with_the_collector() {
    is_proved_on_two_levels(0, &[Extension::Resize, Extension::Collect]);
}

/// Seventeen words are the fewest that use two lanes of a third level. The last is ragged.
fn on_three_levels(base: u64, ops: &[Extension]) -> Config {
    let config = Config::builder(Core::Eft).narrow_words().heap(131 * 16).base(base).ops(ops);
    let config = config.build().unwrap();
    assert_eq!(EftShape::of(&config).depth(EftShape::RUN_LANE_BITS), 3);
    config
}

#[test]
fn three_levels_with_inspect() {
    let config = on_three_levels(0x1230, &[Extension::Size, Extension::Inspect]);
    assert_eq!(unproved(&config, &emitted(&config)), []);
}

#[test]
#[ignore = "takes minutes"]
fn three_levels_with_resize_and_aligned() {
    let config = on_three_levels(0x1230, &[Extension::Resize, Extension::Aligned]);
    assert_eq!(unproved(&config, &emitted(&config)), []);
}

/// On two levels, the first step of a climb is its last.
#[test]
fn a_refresh_that_stops_below_the_root_is_refuted() {
    let config = on_three_levels(0, &[]);
    let failed = refuted(&config, "trailing_q == ROOT", "1'b1");
    assert_eq!(failed, "invariant: rows hold their longest entry");
}

#[test]
fn a_wrong_answer_about_an_extent_is_refuted() {
    let config = Config::builder(Core::Eft).heap(64).ops(&[Extension::Inspect]).build().unwrap();
    assert_eq!(unproved(&config, &emitted(&config)), []);
    let failed = refuted(&config, "inspecting & starts_extent_q", "inspecting");
    assert!(failed.ends_with("is as specified"), "{failed}");
}

#[test]
fn the_deep_pipeline_without_its_queue() {
    let config =
        Config::builder(Core::Pbs).interval(1).latency(4).heap(48).ports(2).build().unwrap();
    let top = ModuleName::default_for(Core::Pbs);
    let core = Source::print(&config, Interface::Native, top).unwrap().unwrapped().unwrap();
    assert!(!core.text.contains("response_queue"));
    let (workspace, plan) =
        (Workspace::new(None).unwrap(), Plan::whole_core(&config, None).unwrap());
    let proof = prove(&workspace, &config.bare(), &core, &plan, 600, &mut |_| {}).unwrap();
    assert!(proof.checks.iter().all(|check| check.finding.holds()), "{:?}", proof.checks);
    assert!(proof.checks.iter().any(|check| check.property == "keeps its interval"));
}

/// Words of 8 blocks, which share the cache's one line for words.
fn behind_a_tiny_cache() -> Config {
    let core = Config::builder(Core::Eft).books(Books::Memory).cache(1).narrow_words();
    core.heap(160).base(0x1230).build().unwrap()
}

#[test]
#[ignore = "takes minutes"]
fn two_words_of_books_in_memory() {
    let config = behind_a_tiny_cache();
    assert_eq!(unproved(&config, &emitted(&config)), []);
}

#[test]
fn a_cache_that_forgets_a_change_is_refuted() {
    let forgetful = "dirty_d = 1'b0;";
    let failed = refuted(&behind_a_tiny_cache(), "dirty_d = tags_read_data[0];", forgetful);
    assert!(failed.starts_with("invariant") || failed.ends_with("as specified"), "{failed}");
}

#[test]
#[ignore = "takes minutes"]
fn every_clause_is_needed() {
    for core in [Core::Obs, Core::Pbs, Core::Eft] {
        let config = Config::builder(core).heap(96).build().unwrap();
        let source = emitted(&config);
        let whole = Invariant::of(&config, &source).unwrap();
        assert_eq!(shortfalls(&config, &source, &whole), []);
        // The clauses of options come last, behind an `ifdef`.
        let lines = whole.text.lines().take_while(|line| !line.starts_with("`ifdef"));
        let clauses = Vec::from_iter(lines.filter(|line| line.starts_with("`CLAUSE")));
        assert!(clauses.len() >= 7);
        for clause in clauses {
            let text = whole.text.replace(clause, "");
            let weaker = Invariant { text, probes: whole.probes.clone(), ..whole };
            let fails = |check: &Check| matches!(check.finding, Finding::Failed { .. });
            let refuted = shortfalls(&config, &source, &weaker).iter().any(fails);
            assert!(refuted, "{core} is proved without {clause}");
        }
    }
}
