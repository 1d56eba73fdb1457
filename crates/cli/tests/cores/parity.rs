//! `--parity`, `flips`, and what `generate` says of each RAM's ports.

use std::fs;

use hwalloc_spec::{Core, cores, extended_variants, variants};
use hwalloc_testbench::flips::rams_after;
use serde_json::Value;

use crate::common::{refuses, run, stdout, tools::printed};

#[test]
fn no_flipped_bit_leads_to_a_wrong_answer_or_a_hang() {
    for (options, bits) in [
        ("eft --heap 256", 5000),
        ("pbs --heap 112", 5000),
        ("pool --pools 16=5,48=3 --ops size,retain", 5000),
        ("eft --heap 64K --ops size,resize,aligned,collect,inspect", 40),
        ("eft --heap 512 --ops retain", 60),
        ("eft --books memory --cache 1 --heap 2K --ops resize", 100),
        ("pbs --heap 368 --interval 2", 60),
        ("pbs --heap 368 --interval 1 --ops size,retain", 60),
        ("pbs --heap 368 --interval 1 --latency 4", 60),
    ] {
        let report =
            stdout(&mut run(&format!("flips --core {options} --parity --bits {bits} --json")));
        let report: Value = serde_json::from_str(&report).unwrap();
        assert!(report["detected"].as_u64() > Some(0), "{report}");
        assert_eq!((&report["wrong"], &report["hangs"]), (&0.into(), &0.into()));
    }
}

#[test]
fn without_it_flipped_bits_do() {
    let output = run("flips --core eft --heap 256 --bits 40 --json").output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(report["wrong"].as_u64() > Some(5) && output.status.code() == Some(1), "{report}");
    refuses(&mut run("flips --core obs"), "has no RAM of its own");
    refuses(&mut run("generate --core ema --parity"), "--parity makes no sense for ema");
}

#[test]
fn garbage_raises_no_fault_behind_any_ports() {
    for options in [
        "eft --heap 1K --bus wishbone --direct",
        "eft --heap 1K --ops collect --bus cfu",
        "eft --books memory --cache 1 --heap 2K --bus axi4-lite",
        "pbs --heap 368 --bus apb",
        "pbs --heap 368 --interval 1 --latency 4 --ports 3 --bus axi4-stream",
        "pbs --heap 16",
        "pool --pools 16=5,48=3 --ops retain",
        "pool --pools 48=5 --ops retain --bus free-list",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let verify = format!("verify --core {options} --parity --backend icarus --random 300");
        stdout(run(&verify).current_dir(&folder));
    }
}

fn in_icarus(options: &str, bench: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    stdout(run(&format!("generate {options} --parity --name heap -o heap.v")).current_dir(&folder));
    fs::write(folder.path().join("bench.v"), include_str!("flipped_bit.v")).unwrap();
    let arguments = ["-g2012", &format!("-D{bench}"), "-o", "bench", "bench.v", "heap.v"];
    printed(folder.path(), "iverilog", &arguments);
    printed(folder.path(), "vvp", &["-n", "bench"])
}

#[test]
fn in_the_verilog_a_fault_shows_in_the_registers_until_an_init() {
    let told = "\
granted: address 1000, status 0, faults 0, fault 0
flipped: address 0, status 2, faults 4, fault 1
cleared: address 0, status 2, faults 4, fault 1
afresh: address 1000, status 0, faults 0, fault 0
";
    assert_eq!(in_icarus("--core eft --heap 1K --base 0x1000 --bus apb", "ON_APB"), told);
}

#[test]
fn a_free_list_offers_nothing_from_the_flipped_word_on() {
    let told = "granted 0\ngranted 16\ngranted 32\nfault 1, 0 free, bad_free 1\n";
    assert_eq!(in_icarus("--core pool --pools 16=8 --bus free-list", "FREE_LIST"), told);
}

#[test]
fn exactly_the_rams_that_are_said_to_need_one_port_do() {
    let mut untrue = Vec::new();
    for core in cores().flat_map(|core| variants(core).into_iter().chain(extended_variants(core))) {
        let config = core.heap(4096).build().unwrap();
        for ram in rams_after(&config, 3000).unwrap().into_iter().filter(|ram| ram.width > 0) {
            // A RAM of the top levels may be too seldom used to show that it needs both.
            let is_seldom_used =
                config.core() == Core::Pbs && ram.depth < 16 && !ram.promises_one_port;
            if ram.promises_one_port == ram.has_used_both && !is_seldom_used {
                untrue.push(format!("{}: {} {}", config.arguments(), ram.path, ram.has_used_both));
            }
        }
    }
    assert!(untrue.is_empty(), "{untrue:#?}");
    for (options, is_enough) in [("pbs --parity", true), ("pbs --interval 1", false)] {
        let json: Value =
            serde_json::from_str(&stdout(&mut run(&format!("generate --json --core {options}"))))
                .unwrap();
        assert!(json["rams"].as_array().unwrap().iter().all(|ram| ram["single_port"] == is_enough));
    }
}
