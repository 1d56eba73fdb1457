//! `generate`, `simulate`, `verify` and `regress`, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod diagrams;
mod generate;
mod regress;
mod simulate;
mod verify;
mod waveform;

use assert_cmd::Command;

/// The binary, with arguments that hold no spaces.
fn run(arguments: &str) -> Command {
    let mut command = common::hwalloc();
    command.args(arguments.split_whitespace());
    command
}

fn stdout(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

#[track_caller]
fn refuses(command: &mut Command, cause: &str) {
    command.assert().code(2).stdout("").stderr(predicates::str::contains(cause));
}
