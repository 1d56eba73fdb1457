//! `synth`, `prove`, `mutants` and the gates on generated Verilog, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod gates;
mod mutants;
mod prove;
mod synth;

use std::{path::Path, process};

/// Runs another program in `folder`, and returns all that it printed. It must succeed.
#[track_caller]
fn tool(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = process::Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("this test needs {program}: {error}"));
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{program} {arguments:?} failed:\n{text}");
    text
}
