//! A check's exit status is its verdict, whatever becomes of its output and its tools.

use std::{
    env, fs,
    os::unix::fs::PermissionsExt,
    process::{Command, Stdio},
};

use tempfile::TempDir;

use crate::{
    common::{refuses, run},
    standard_output::{FAULTY, folder_with_inputs},
};

/// The exit status of a command whose reader has left before it starts.
fn unread(folder: &TempDir, arguments: &str, path: &str) -> Option<i32> {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_hwalloc"));
    command.args(arguments.split_whitespace()).current_dir(folder);
    command.env("PATH", path).env("HWALLOC_CACHE", folder.path());
    command.stdout(writer).stderr(Stdio::null()).status().unwrap().code()
}

/// A `PATH` on which `tool` is this shell script.
fn path_with(folder: &TempDir, tool: &str, script: &str) -> String {
    let file = folder.path().join(tool);
    fs::write(&file, format!("#!/bin/sh\nPATH=${{PATH#*:}}\n{script}\n")).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o755)).unwrap();
    format!("{}:{}", folder.path().display(), env::var("PATH").unwrap())
}

#[test]
fn a_closed_pipe_changes_no_verdict() {
    let (folder, path) = (folder_with_inputs(), env::var("PATH").unwrap());
    for (arguments, status) in [
        (format!("verify {FAULTY}"), 1),
        (format!("verify {FAULTY} --json"), 1),
        (format!("verify {FAULTY} --vcd -"), 1),
        (format!("verify {FAULTY} --case -"), 1),
        (format!("prove {FAULTY}"), 1),
        (format!("prove {FAULTY} --json"), 1),
        ("prove --core pbs --heap 64 --timeout 1".into(), 2),
        ("verify --heap 1K --random 100".into(), 0),
    ] {
        assert_eq!(unread(&folder, &arguments, &path), Some(status), "{arguments}");
    }
}

#[test]
fn a_run_goes_on_after_the_reader_of_its_waveform_has_left() {
    let folder = folder_with_inputs();
    // The damage lies far beyond the first buffer of the waveform.
    let trace = "1 1 100\n0 1\n".repeat(2000) + "1 2 many\n";
    fs::write(folder.path().join("damaged.trace"), trace).unwrap();
    assert_eq!(
        unread(&folder, "verify damaged.trace --heap 1K --backend model --vcd -", ""),
        Some(2)
    );
}

#[test]
fn a_closed_pipe_hides_no_failure_of_a_regression() {
    let folder = folder_with_inputs();
    let sabotage = "sed -i 's/block ^ size/block | size/' core.v\nexec iverilog \"$@\"";
    let path = path_with(&folder, "iverilog", sabotage);
    for output in ["", "--json", "--junit -"] {
        let regress = "regress --core obs --backend icarus --requests 200 --seeds 1 --shard 1/8";
        assert_eq!(unread(&folder, &format!("{regress} {output}"), &path), Some(1), "{output}");
    }
}

#[test]
fn a_run_of_no_requests_does_not_pass() {
    let folder = folder_with_inputs();
    fs::write(folder.path().join("empty.trace"), "# nothing\n").unwrap();
    fs::write(folder.path().join("eft.case"), "hwalloc-case 1\naligned 0 16 64\n").unwrap();
    for (input, cause) in [("empty.trace", "is empty"), ("--replay eft.case", "checks nothing")] {
        let mut verify = run(&format!("verify {input} --core pbs --heap 1K"));
        refuses(verify.current_dir(&folder), cause);
    }
}

#[test]
fn a_tool_that_dies_or_says_nothing_passes_no_check() {
    for (tool, arguments) in [
        ("vvp", "verify --core pbs --heap 32 --backend icarus"),
        ("vvp", "regress --core ema --backend icarus --seeds 1 --shard 1/8"),
        ("yosys", "prove --core pbs --heap 32"),
        ("yosys-abc", "prove --core pbs --heap 32"),
        ("yosys", "mutants --core ema --faults 1"),
    ] {
        for script in ["kill -KILL $$", "exit 0"] {
            let folder = folder_with_inputs();
            let status = unread(&folder, arguments, &path_with(&folder, tool, script));
            assert!(matches!(status, Some(1 | 2)), "{arguments}, where {tool} is `{script}`");
        }
    }
}

#[test]
fn a_proof_whose_assertions_were_lost_does_not_pass() {
    let folder = folder_with_inputs();
    let forgetful = "yosys \"$@\" && sed -i '/^output/d' core-*-assert.map 2>/dev/null\nexit 0";
    let path = path_with(&folder, "yosys", forgetful);
    let mut prove = run("prove --core pbs --heap 32");
    refuses(prove.current_dir(&folder).env("PATH", path), "no assertion to prove");
}
