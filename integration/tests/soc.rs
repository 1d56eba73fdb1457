//! Short runs of `make soc`.

use std::{path::Path, process::Command};

use serde_json::Value;

use crate::{attempt, common::in_repository, succeed, tool};

fn soc(folder: &Path, options: &str) -> Command {
    let mut command = tool("python3", folder);
    command.arg(in_repository("integration/soc/run.py"));
    command.args(["--hwalloc", env!("CARGO_BIN_EXE_hwalloc"), "--requests", "500", "--no-memory"]);
    command.args(options.split(' '));
    command
}

fn report(options: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    serde_json::from_str(&succeed(soc(folder.path(), options).arg("--json"))).unwrap()
}

#[test]
fn by_instructions_eft_beats_software_at_its_best_on_both_cpus() {
    let report = report("--heap 64 --cores eft-insn --software o1heap");
    let leads = report["leads"].as_array().unwrap();
    assert_eq!(leads.len(), 2);
    for lead in leads {
        let measures = lead["measures"]["malloc"].as_object().unwrap();
        assert!(
            measures.len() == 5 && measures.values().all(|it| it.as_f64() >= Some(5.0)),
            "{lead:#}"
        );
    }
}

#[test]
fn obs_shares_one_bus_with_the_cpu() {
    let report = report("--heap 64 --cpus picorv32 --buses wishbone --cores obs --software");
    let [obs] = &report["results"].as_array().unwrap()[..] else { panic!("{report:#}") };
    let worst = |call: &str| obs["workloads"]["adversary"][call]["worst"].as_u64().unwrap();
    // A free returns while the core merges. The call straight after it must pay for that.
    assert!(worst("pair") > 2 * worst("free"), "{report:#}");
}

#[test]
fn overlapping_blocks_fail_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let options = "--cpus picorv32 --cores obs --heap 64 --software overlapping";
    let output = attempt(&mut soc(folder.path(), options));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(complaint.contains("a live block was overwritten"), "{complaint}");
    assert_eq!(output.status.code(), Some(1));
}

fn script(folder: &Path, name: &str) -> Command {
    let mut command = tool("python3", folder);
    command.arg(in_repository("integration/soc").join(name));
    command
}

#[test]
fn a_program_that_never_frees_keeps_what_it_can_reach_and_gets_the_rest_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut collect = script(folder.path(), "collect.py");
    collect.args(["--hwalloc", env!("CARGO_BIN_EXE_hwalloc"), "--heap", "16", "--json"]);
    collect.args("--collectors hardware --manners whole finalising".split(' '));
    let report: Value = serde_json::from_str(&succeed(&mut collect)).unwrap();
    let [whole, finalising] = ["hardware, whole", "hardware, finalising"].map(|run| &report[run]);
    assert!(whole["collections"].as_u64() >= Some(9), "{report:#}");
    let sweeping = |run: &Value| run["sweep_in_all"].as_u64().unwrap();
    assert!(50 * sweeping(whole) < sweeping(finalising), "{report:#}");
}

#[test]
fn instructions_cost_little_and_bear_interrupts_traps_and_branches() {
    let folder = tempfile::tempdir().unwrap();
    let mut run = script(folder.path(), "instructions.py");
    let printed = succeed(run.args([env!("CARGO_BIN_EXE_hwalloc"), ".", "eft"]));
    // On this heap the core answers in 8 cycles.
    assert!(printed.starts_with("inline: malloc 12 free 4\n"), "{printed}");
    assert_eq!(printed.matches("turns").count(), 2, "{printed}");
}

#[test]
fn grep_sed_jq_bash_and_sqlite_run_with_the_rtl_as_their_malloc() {
    let folder = tempfile::tempdir().unwrap();
    let mut host = script(folder.path(), "../hosted/host.py");
    host.args(["--hwalloc", env!("CARGO_BIN_EXE_hwalloc"), "--suites", "tools", "--heap", "16M"]);
    let printed = succeed(&mut host);
    assert_eq!(printed.matches("tools          5      5").count(), 2, "{printed}");
}

#[test]
fn only_the_direct_window_bears_an_interrupt_or_a_second_cpu_without_a_lock() {
    for (core, failures) in [("eft-direct", 0), ("eft", 2)] {
        let folder = tempfile::tempdir().unwrap();
        let output = attempt(script(folder.path(), "sharing.py").args([
            env!("CARGO_BIN_EXE_hwalloc"),
            ".",
            core,
        ]));
        let printed = String::from_utf8_lossy(&output.stdout);
        assert_eq!(printed.matches("turns").count(), 2, "{output:?}");
        assert_eq!(output.status.code(), Some(failures), "{printed}");
    }
}
