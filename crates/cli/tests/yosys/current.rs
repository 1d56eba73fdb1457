//! A quick run of each flow on a current Yosys. `make test-current` runs every test on one.

use std::{env, fs, path::Path};

use assert_cmd::Command;
use regex::Regex;

use crate::common::{in_repository, json, run, stdout};

fn on_current_yosys(folder: &Path, arguments: &str) -> Command {
    let current = in_repository("build/current-yosys/bin");
    assert!(current.join("yosys").exists(), "a current Yosys is missing: run `make current-yosys`");
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([current].into_iter().chain(env::split_paths(&inherited)));
    let mut command = run(arguments);
    command.current_dir(folder).env("PATH", path.unwrap());
    command
}

#[test]
fn each_kind_of_proof_runs() {
    let folder = tempfile::tempdir().unwrap();
    for (options, property) in [
        ("ema --heap 32 --bus apb", "equals a look at every chunk"),
        ("ema --heap 32", "a block overlaps no live one"),
        ("eft --heap 32", "the heap changes as specified"),
    ] {
        let prove = format!("prove --core {options} --keep kept");
        let report = json(&mut on_current_yosys(folder.path(), &prove));
        let mut checks = report["checks"].as_array().unwrap().iter();
        assert!(
            checks.any(|it| it["property"] == property && it["result"] == "proved"),
            "{report}"
        );
    }
    let log = fs::read_to_string(folder.path().join("kept/step.log")).unwrap();
    let version = Regex::new(r"Yosys (\d+)\.(\d+)").unwrap().captures(&log).unwrap();
    let (used, numbers) = version.extract::<2>();
    assert!(numbers.map(|it| it.parse::<u32>().unwrap()) >= [0, 69], "{used} is not current");
}

#[test]
fn a_fault_is_refuted_with_a_waveform() {
    let folder = tempfile::tempdir().unwrap();
    let verilog = stdout(&mut run("generate --core ema --heap 32"));
    let faulty = verilog.replace(".rsp_ready(rsp_ready)", ".rsp_ready(1'b1)");
    fs::write(folder.path().join("faulty.v"), faulty).unwrap();
    on_current_yosys(folder.path(), "prove --verilog faulty.v").assert().code(1);
    assert!(fs::read_to_string(folder.path().join("counterexample.vcd")).unwrap().contains("clk"));
}

#[test]
fn mutants_are_caught_and_traced_to_their_lines() {
    let folder = tempfile::tempdir().unwrap();
    let campaign = "mutants --core ema --heap 112 --faults 20 --random 5000";
    let report = json(&mut on_current_yosys(folder.path(), campaign));
    assert!(report["caught"].as_u64() >= Some(12), "{report}");
    assert!(report["equivalent"].as_u64() > Some(0), "{report}");
    let mutants = report["mutants"].as_array().unwrap();
    for key in ["source", "part", "signal"] {
        assert!(mutants.iter().any(|mutant| mutant[key].is_string()), "no {key} in {report}");
    }
}

#[test]
fn its_netlist_is_placed_by_the_systems_nextpnr_and_passes_the_testbench() {
    let folder = tempfile::tempdir().unwrap();
    let synth = "synth --core ema --heap 32 --netlist netlist.v";
    let report = json(&mut on_current_yosys(folder.path(), synth));
    assert!(report["luts"].as_u64() > Some(30), "{report}");
    assert!(report["registered_fmax_mhz"].as_f64() > Some(12.0), "{report}");
    let verify = "verify --core ema --heap 32 --verilog netlist.v --random 300";
    assert_eq!(json(run(verify).current_dir(&folder))["mismatches"], 0);
}
