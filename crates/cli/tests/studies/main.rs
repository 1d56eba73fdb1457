//! `compare`, `size`, `workload`, `reproduce` and `--html`, as a user runs them.

#[path = "../common/mod.rs"]
mod common;
mod compare;
mod html;
mod reproduce;
mod size;
mod workload;

use assert_cmd::Command;
use predicates::str::contains;
use serde_json::Value;

/// `hwalloc` with arguments that hold no spaces.
fn run(arguments: &str) -> Command {
    let mut command = common::hwalloc();
    command.args(arguments.split_whitespace());
    command
}

fn json(arguments: &str) -> Value {
    common::json(&mut run(arguments))
}

fn json_of(trace: impl Into<Vec<u8>>, arguments: &str) -> Value {
    common::json(run(arguments).write_stdin(trace))
}

fn stdout(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is not a whole number"))
}

/// Each command must exit with 2, print no result, and give its reason.
fn refused(cases: &[(&str, &str)]) {
    for (arguments, reason) in cases {
        run(arguments).assert().code(2).stdout("").stderr(contains(*reason));
    }
}
