//! A short run of `make soc`.

use std::{path::Path, process::Command};

use crate::{attempt, common::in_repository, succeed, tool};

fn soc(folder: &Path, options: &str) -> Command {
    let mut command = tool("python3", folder);
    command.arg(in_repository("testbench/system/soc/run.py"));
    command.args(["--hwalloc", env!("CARGO_BIN_EXE_hwalloc"), "--requests", "2000"]);
    command.args(options.split(' '));
    command
}

#[test]
fn pbs_is_ten_times_faster_than_software_at_worst() {
    let folder = tempfile::tempdir().unwrap();
    let report = succeed(&mut soc(folder.path(), "--buses axi4-lite --cores pbs"));
    let row = report.lines().find(|line| line.starts_with("axi4-lite  pbs")).unwrap();
    assert_eq!(
        Vec::from_iter(row.split_whitespace().skip(2)),
        ["34", "34.0", "30", "30.0"],
        "{report}"
    );
    let ratio: f64 = report.split_whitespace().last().unwrap().parse().unwrap();
    assert!(ratio >= 10.0, "{report}");
}

#[test]
fn obs_shares_one_bus_with_the_cpu() {
    let folder = tempfile::tempdir().unwrap();
    let report = succeed(&mut soc(folder.path(), "--buses wishbone --cores obs --json --software"));
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(report["results"][0]["allocator"], "obs");
}

#[test]
fn overlapping_blocks_fail_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let options = "--buses wishbone --cores obs --heap 4 --software overlapping";
    let output = attempt(&mut soc(folder.path(), options));
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(complaint.contains("a live block was overwritten"), "{complaint}");
    assert_eq!(output.status.code(), Some(1));
}
