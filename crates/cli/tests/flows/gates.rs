//! Generated Verilog passes Verilator's lint and Yosys's checks, whatever the options.

use std::fs;

use crate::{
    common::{run, stdout},
    tool,
};

const VARIANTS: [&str; 9] = [
    "rbs",
    "rbs --fast-find",
    "rbs --fast-return",
    "obs",
    "ema",
    "ema --fit exact",
    "pbs",
    "pbs --interval 2",
    "pbs --interval 1",
];

fn pass_the_gates(options: &str) {
    let folder = tempfile::tempdir().unwrap();
    let verilog = stdout(&mut run(&format!("generate --name gated --core {options}")));
    assert!(!verilog.contains("lint_off"), "{options} waives a warning");
    // The file's name is in every message.
    let file = format!("{}.v", options.replace(' ', "_"));
    fs::write(folder.path().join(&file), verilog).unwrap();

    let lint = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", &file];
    assert_eq!(tool(folder.path(), "verilator", &lint), "");
    let gate = format!(
        "read_verilog -noautowire {file}; hierarchy -check -top gated; proc; \
         select -assert-none t:$dlatch; flatten; check -assert"
    );
    assert_eq!(tool(folder.path(), "yosys", &["-q", "-p", &gate]), "", "{options}");
}

#[test]
fn every_variant_passes_on_tiny_and_odd_heaps() {
    for variant in VARIANTS {
        for heap in ["16", "32", "48", "1616 --base 0x1230"] {
            pass_the_gates(&format!("{variant} --heap {heap}"));
        }
    }
}

#[test]
fn the_extremes_of_each_option_pass() {
    for options in [
        "rbs --heap 2G --base 2G",
        "obs --heap 2G --header 1024",
        "obs --heap 2G --min-block 2G",
        "obs --heap 4000 --header 16",
        "ema --heap 1 --min-block 1",
        "ema --heap 37 --min-block 1 --fit exact",
        "ema --heap 4G --min-block 1G",
        "ema --heap 4K",
        "pbs --heap 1 --min-block 1",
        "pbs --heap 1000 --min-block 1 --interval 1",
        "pbs --heap 4G --min-block 2G",
        "pbs --heap 4G --min-block 256",
    ] {
        pass_the_gates(options);
    }
}

#[test]
fn differently_named_cores_compile_in_one_design() {
    let folder = tempfile::tempdir().unwrap();
    let design: String = (0..)
        .zip(VARIANTS)
        .map(|(index, variant)| {
            stdout(&mut run(&format!("generate --core {variant} --heap 224 --name heap{index}")))
        })
        .collect();
    fs::write(folder.path().join("design.v"), design).unwrap();
    assert_eq!(tool(folder.path(), "iverilog", &["-g2005", "-t", "null", "design.v"]), "");
    let lint = ["--lint-only", "-Wall", "-Wno-DECLFILENAME", "-Wno-MULTITOP", "design.v"];
    assert_eq!(tool(folder.path(), "verilator", &lint), "");
}
