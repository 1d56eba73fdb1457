//! Helpers for tests that run the binary.
#![allow(dead_code, reason = "each test binary uses its own subset")]

pub mod dut;
pub mod tools;

use std::path::{Path, PathBuf};

use assert_cmd::Command;

pub fn hwalloc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_hwalloc"))
}

/// A path under the repository's root.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A bundled trace, such as `gawk`.
pub fn sample(name: &str) -> PathBuf {
    in_repository(&format!("crates/trace/samples/{name}.trace.gz"))
}

/// Runs a command that must succeed with `--json`, and parses what it printed.
pub fn json(command: &mut Command) -> serde_json::Value {
    serde_json::from_slice(&command.arg("--json").assert().success().get_output().stdout).unwrap()
}

/// The binary, with arguments that hold no spaces.
pub fn run(arguments: &str) -> Command {
    let mut command = hwalloc();
    command.args(arguments.split_whitespace());
    command
}

pub fn stdout(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

#[track_caller]
pub fn refuses(command: &mut Command, cause: &str) {
    command.assert().code(2).stdout("").stderr(predicates::str::contains(cause));
}
