//! A command that falls back on `obs` says so, and no other does.

use std::{fs, path::Path};

use crate::run;

/// The lines of standard error that speak of the default, whether or not the command succeeds.
fn notes(folder: &Path, arguments: &str) -> Vec<String> {
    let mut command = run(arguments);
    // With no tools, a flow stops before its long part.
    let output = command.current_dir(folder).env("PATH", "").output().unwrap();
    let printed = String::from_utf8(output.stderr).unwrap();
    assert!(!printed.contains("Usage:"), "{printed}");
    printed.lines().filter(|line| line.contains("no --core")).map(String::from).collect()
}

#[test]
fn the_default_core_is_named_in_one_line_with_the_one_to_take() {
    let note = "no --core given, so using obs; for a program's malloc, take --core eft";
    let folder = tempfile::tempdir().unwrap();
    let named = crate::stdout(&mut run("generate --core obs"));
    run("generate").assert().success().stdout(named.clone());
    fs::write(folder.path().join("obs.v"), &named).unwrap();
    fs::write(folder.path().join("nameless.v"), named.split_once('\n').unwrap().1).unwrap();

    for arguments in [
        "generate",
        "generate --json",
        "simulate sample:lifo-bound",
        "size sample:lifo-bound",
        "verify --random 10",
        "verify --verilog obs.v --heap 64K",
        "verify --verilog nameless.v",
        "prove",
        "synth",
        "mutants",
    ] {
        assert_eq!(notes(folder.path(), arguments), [note], "{arguments}");
        let named = format!("{arguments} --core obs");
        assert!(notes(folder.path(), &named).is_empty(), "{named}");
    }
    for arguments in [
        "verify --verilog obs.v",
        "prove --verilog obs.v",
        "size sample:lifo-bound --policy knuth",
        "compare sample:lifo-bound",
        "regress",
    ] {
        assert!(notes(folder.path(), arguments).is_empty(), "{arguments}");
    }
}
