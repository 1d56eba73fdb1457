//! Proofs that no command can ask for. `make proofs` runs those that take minutes.

use hwalloc_hdl::ModuleName;
use hwalloc_spec::{Books, Core, EftShape, Extension};

use super::{super::Check, *};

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
    let holds = |check: &Check| matches!(check.finding, Finding::Proved | Finding::Reached { .. });
    proof.checks.into_iter().filter(|check| !holds(check)).collect()
}

/// Five words are the fewest that use two lanes of the root. The last is ragged.
fn is_proved_on_two_levels(base: u64, ops: &[Extension]) {
    let config = Config::builder(Core::Eft).narrow_words().heap(34 * 16).base(base).ops(ops);
    let config = config.build().unwrap();
    assert_eq!(EftShape::of(&config).words, 5);
    let source = emitted(&config);
    assert_eq!(shortfalls(&config, &source, &Invariant::of(&config, &source).unwrap()), []);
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

#[test]
fn a_wrong_answer_about_an_extent_is_refuted() {
    let config = Config::builder(Core::Eft).heap(64).ops(&[Extension::Inspect]).build().unwrap();
    let mut source = emitted(&config);
    let invariant = Invariant::of(&config, &source).unwrap();
    assert_eq!(shortfalls(&config, &source, &invariant), []);
    let (sound, careless) = ("inspecting & starts_extent_q", "inspecting");
    assert!(source.text.contains(sound));
    source.text = source.text.replace(sound, careless);
    let failed = shortfalls(&config, &source, &invariant);
    assert!(matches!(failed[..], [Check { finding: Finding::Failed { .. }, .. }]), "{failed:?}");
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
    let source = emitted(&config);
    assert_eq!(shortfalls(&config, &source, &Invariant::of(&config, &source).unwrap()), []);
}

#[test]
fn a_cache_that_forgets_a_change_is_refuted() {
    let config = behind_a_tiny_cache();
    let mut source = emitted(&config);
    let (sound, forgetful) = ("dirty_d = tags_read_data[0];", "dirty_d = 1'b0;");
    assert!(source.text.contains(sound));
    source.text = source.text.replace(sound, forgetful);
    let failed = shortfalls(&config, &source, &Invariant::of(&config, &source).unwrap());
    assert!(matches!(failed[..], [Check { finding: Finding::Failed { .. }, .. }]), "{failed:?}");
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
            let weaker = Invariant { text, probes: whole.probes.clone() };
            let fails = |check: &Check| matches!(check.finding, Finding::Failed { .. });
            let refuted = shortfalls(&config, &source, &weaker).iter().any(fails);
            assert!(refuted, "{core} is proved without {clause}");
        }
    }
}
