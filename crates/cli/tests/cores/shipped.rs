//! `verify` and `prove` on the file that a user ships, with no other option.

use std::fs;

use assert_cmd::Command;
use hwalloc_hdl::{Design, Interface};
use hwalloc_sim::{Backend, CompiledDesign, Source};
use hwalloc_spec::{Config, Core, Extension};
use hwalloc_testbench::{Workload, verify, wrapper_matrix};
use predicates::str::contains;
use serde_json::Value;
use tempfile::TempDir;

use super::{common::json, *};

/// A folder that holds `heap.v`.
struct Shipped(TempDir);

impl Shipped {
    fn new(options: &str) -> Self {
        Self::of(&stdout(&mut run(&format!("generate {options} --name heap"))))
    }

    fn of(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("heap.v"), text).unwrap();
        Self(folder)
    }

    fn edited(&self, old: &str, new: &str) -> Self {
        let text = fs::read_to_string(self.0.path().join("heap.v")).unwrap();
        assert!(text.contains(old), "the Verilog has no `{old}`");
        Self::of(&text.replace(old, new))
    }

    fn run(&self, command: &str) -> Command {
        let mut command = run(&format!("{command} --verilog heap.v"));
        command.current_dir(&self.0);
        command
    }

    fn fault(&self, command: &str) -> Value {
        let mut command = self.run(&format!("{command} --json"));
        serde_json::from_slice(&command.assert().code(1).get_output().stdout).unwrap()
    }
}

#[test]
fn every_wrapper_is_verified_by_its_first_line() {
    let matrix = wrapper_matrix();
    assert_eq!(matrix.len(), 40);
    for (config, interface) in matrix {
        let options = config.arguments() + interface.arguments();
        let outcome = json(&mut Shipped::new(&options).run("verify --random 150"));
        assert_eq!(outcome["options"], options);
        assert_eq!((&outcome["requests"], &outcome["mismatches"]), (&150.into(), &0.into()));
    }
}

#[test]
fn a_default_run_of_a_wrapper_needs_no_file_and_reaches_every_situation() {
    for options in [
        "--core eft --heap 2K --base 0x1000 --bus wishbone --direct",
        "--core eft --heap 2K --base 0x1000 --bus axi4-lite --direct --ops collect",
        "--core obs --heap 1K --bus axi4-lite",
        "--core pbs --heap 1K --ops retain --ports 3",
    ] {
        let outcome = json(&mut run(&format!("verify {options} --backend verilator")));
        assert_eq!(outcome["situations"]["unreached"], serde_json::json!([]), "{options}");
    }
    let mut short = run("verify --core pbs --heap 1K --bus apb --random 2");
    short.assert().success().stdout(contains("never reached: a free merges on every level"));
    refuses(&mut run("verify --core pbs --bus apb --backend rust-hdl"), "only a bare core");
}

#[test]
fn faults_in_wrappers_are_caught_and_their_cases_replay() {
    for (options, old, new) in [
        ("--core ema --bus axi4-lite", " & !ar_behind_q", ""),
        ("--core obs --bus axi4-lite", "block ^ size", "block | size"),
        ("--core ema --bus wishbone", "selected & ending_q", "ending_q"),
        ("--core pbs --bus apb", "own == SIDE_BUSY", "own != SIDE_SPLIT"),
        ("--core pbs --ports 2", "waiting & later_d", "waiting"),
    ] {
        let faulty = Shipped::new(&format!("{options} --heap 224")).edited(old, new);
        let replay = faulty.fault("verify")["mismatch"]["replay"].clone();
        let replay = shlex::split(replay.as_str().unwrap()).unwrap();
        common::hwalloc().args(&replay[1..]).current_dir(&faulty.0).assert().code(1);
        assert!(faulty.0.path().join("mismatch.vcd").exists());
    }
}

/// Each shows only beside some neighbours, or in a sweep or an interrupt. None is shrunk, as a hang is slow.
#[test]
fn faults_that_need_a_patient_or_an_eager_neighbour_are_caught() {
    use Interface::{Apb, Axi4Lite};
    let [obs, ema, eft] = [Core::Obs, Core::Ema, Core::Eft].map(Config::builder);
    let (collecting, direct) = (eft.ops(&[Extension::Collect]), eft.direct());
    for (core, bus, old, new) in [
        (obs, Axi4Lite, "writing & !w_sent_q;", "writing & aw_sent_q & !w_sent_q;"),
        (obs, Axi4Lite, "writing & !aw_sent_q;", "writing & w_sent_q & !aw_sent_q;"),
        (ema, Axi4Lite, "bus_bvalid = b_valid_q;", "bus_bvalid = b_valid_q & bus_bready;"),
        (ema, Axi4Lite, "bus_rvalid = r_valid_q;", "bus_rvalid = r_valid_q & bus_rready;"),
        (ema, Axi4Lite, "bus_arready = !ar_held_q;", "bus_arready = 1'b1;"),
        (collecting, Apb, "sweeping = active_q;", "sweeping = 1'b0;"),
        (collecting, Apb, "start = due_q", "start = 1'b0 & due_q"),
        (direct, Apb, " & !hidden_q", ""),
    ] {
        let top = Design::new(&core.heap(224).base(0x1000).build().unwrap(), bus).unwrap();
        let mut source = Source::print(top.config(), bus, "heap".parse().unwrap()).unwrap();
        assert!(source.text.contains(old), "the Verilog has no `{old}`");
        source.text = source.text.replace(old, new);
        let design =
            CompiledDesign::behind(bus, top.config(), Backend::Icarus, Some(&source), false);
        let workload = Workload::Random { requests: Workload::DEFAULT_REQUESTS, seed: 1 };
        let outcome = verify(&design.unwrap(), &workload, 1, None, &mut |_| {}).unwrap();
        assert!(outcome.mismatch.is_some(), "`{old}` was changed, and that went unnoticed");
    }
}

#[test]
fn a_proof_covers_the_wrapper_and_the_core_inside() {
    let sound = Shipped::new("--core pbs --heap 32 --bus apb");
    let report = json(&mut sound.run("prove --complete"));
    let proves = |property: &str| {
        let mut checks = report["checks"].as_array().unwrap().iter();
        checks.any(|check| check["property"] == property && check["result"] == "proved")
    };
    assert!(proves("each transfer ends in time") && proves("a block overlaps no live one"));
    assert!(proves("registers: a read gives what its register holds"));
    assert_eq!(report["core_left_out"], Value::Null);
    for (old, new) in
        [("!bus_psel | ending_q", "!bus_psel"), ("own == SIDE_BUSY", "own != SIDE_SPLIT")]
    {
        assert_eq!(sound.edited(old, new).fault("prove")["failed"], 1, "{old}");
    }
}

#[test]
fn a_core_too_large_to_prove_is_said_to_be_left_out() {
    let large = Shipped::new("--core eft --heap 256K --bus apb");
    large.run("prove").assert().success().stderr(contains("the core's answers are NOT proved"));
}

#[test]
fn a_register_on_another_clock_is_not_proved() {
    for options in
        ["--core pbs --heap 32", "--core eft --heap 32", "--core ema --heap 32 --ports 2"]
    {
        let sound = Shipped::new(options);
        for (old, new) in [("posedge clk", "negedge clk"), (".clk(clk)", ".clk(1'b0)")] {
            refuses(&mut sound.edited(old, new).run("prove"), "is not on the clock's rising edge");
        }
    }
}

#[test]
fn a_complete_proof_leaves_nothing_out() {
    for (options, cause) in [
        ("--core ema --heap 144 --bus axi4-stream", "the core's answers are NOT proved"),
        ("--core ema --heap 32 --ports 3", "no port's bound is proved"),
        ("--core pbs --heap 32 --interval 1", "hold only for some cycles"),
    ] {
        let shipped = Shipped::new(options);
        let mut prove = shipped.run("prove --complete");
        prove.assert().code(2).stderr(contains("is not --complete")).stderr(contains(cause));
    }
}

#[test]
fn options_that_differ_from_the_first_line_win_with_a_warning() {
    let shipped = Shipped::new("--core pbs --heap 64");
    let mut verify = shipped.run("verify --core pbs --heap 128 --name heap");
    verify.assert().code(1).stderr(contains("was made with `--core pbs --heap 64`"));
    let wrapped = Shipped::new("--core pbs --heap 64 --bus apb");
    refuses(&mut wrapped.run("verify --core pbs --heap 64 --name heap"), "has no port clk");
}

#[test]
fn a_file_that_is_not_ours_gets_a_plain_message() {
    let ours = Shipped::new("--core pbs --heap 32 --bus apb");
    for (file, cause) in [
        (Shipped::of("module blink(input clk); endmodule\n"), "does not start with"),
        (Shipped::of(""), "does not start with"),
        (ours.edited("--bus apb", "--bus apb -o /dev/null"), "cannot take the options"),
        (ours.edited("--core pbs", "--core new"), "cannot take the options"),
        (ours.edited("module heap ", "module other "), "has no module called heap"),
        (ours.edited("assign ", "asign "), "--> heap.v:"),
    ] {
        ["verify", "prove"].iter().for_each(|command| refuses(&mut file.run(command), cause));
    }
}
