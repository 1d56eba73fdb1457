//! No output replaces an input or another output, under any name.

use std::{collections::BTreeMap, fs, path::Path};

use assert_cmd::Command;
use tempfile::TempDir;

use crate::names_in;

/// Runs `script`, in which `hwalloc` is the binary under test.
fn shell(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    let script = format!("hwalloc() {{ \"$0\" \"$@\"; }}; {script}");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_hwalloc")]).current_dir(folder);
    command
}

fn folder_with_inputs() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let script = "printf '1 1 100\\n0 1\\n' > t && echo kept > old && mkdir sub && \
        ln -s t soft && ln t hard && ln -s new dangling && ln -s . here && \
        hwalloc generate --core pbs --heap 32 -o core.v && cp core.v mine.v && \
        ln mine.v sub/heap.log && cp t w.gtkw && cp t mismatch.vcd && cp /bin/true app";
    shell(folder.path(), script).assert().success();
    folder
}

fn contents(folder: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let with_bytes = |name: String| (name.clone(), fs::read(folder.join(name)).ok());
    names_in(folder).into_iter().map(with_bytes).collect()
}

#[track_caller]
fn assert_refused(cause: &str, scripts: impl IntoIterator<Item = impl AsRef<str>>) {
    let folder = folder_with_inputs();
    let before = contents(folder.path());
    for script in scripts {
        let script = format!("hwalloc {}", script.as_ref());
        let output = shell(folder.path(), &script).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && stderr.contains(cause), "{script}: {stderr}");
        assert!(contents(folder.path()) == before, "{script} changed a file");
    }
}

#[test]
fn no_output_replaces_the_trace_under_any_name() {
    let commands = [
        "simulate t --log",
        "simulate t --html",
        "simulate t --vcd",
        "verify t --vcd",
        "verify t --case",
        "compare t --policy knuth --log",
        "compare t --html",
        "size t --html",
        "convert t -o",
        "convert soft -o",
        "convert - < t -o",
        "convert /dev/stdin < t -o",
    ];
    let names = ["t", "./t", "sub/../t", "\"$PWD/t\"", "here/t", "soft", "hard", "- >> t"];
    let scripts = commands.iter().flat_map(|command| names.map(|name| format!("{command} {name}")));
    assert_refused("would overwrite an input", scripts);
}

#[test]
fn nor_any_other_input_nor_by_a_derived_name() {
    assert_refused(
        "would overwrite an input",
        [
            "stats t >> t",
            "convert t -o /dev/stdout >> hard",
            "simulate w.gtkw --vcd w.vcd",
            "verify mismatch.vcd",
            "verify w.gtkw --case w.case",
            "verify --replay old --vcd old",
            "verify --verilog core.v --case core.v",
            "prove --verilog core.v --vcd core.v",
            "prove --verilog core.v --keep .",
            "prove --verilog mine.v --keep sub",
            "record -o app -- ./app",
            "record -o t -- cat soft",
            "record -o t -- cat < t",
        ],
    );
}

#[test]
fn no_two_outputs_share_a_file() {
    assert_refused(
        "named for two of the outputs",
        [
            "simulate t --log new --html new",
            "simulate t --log new --html here/sub/../new",
            "simulate t --log dangling --html new",
            "simulate t --log old --vcd old",
            "simulate t --log new.gtkw --vcd new.vcd",
            "simulate t --vcd new.gtkw",
            "simulate t --log old >> old",
            "simulate t --log - --html /dev/stdout >> old",
            "compare t --policy knuth --log new --html new",
            "verify t --vcd mismatch.vcd",
            "verify t --case new.vcd",
            "verify t --case new.case --vcd new.wave",
            "generate --bus wishbone --rdl old >> old",
            "generate --bus wishbone --driver new -o new",
            "generate --bus wishbone --name heap --driver new -o new/../new/heap.h",
            "synth --keep new --netlist new/core.v",
            "regress --junit old >> old",
            "workload kaufman -o old --json >> old",
            "logger -o old >> old",
        ],
    );
}

#[test]
fn what_harms_nothing_is_allowed() {
    let folder = folder_with_inputs();
    for script in [
        "simulate t --log /dev/null --html /dev/null > /dev/null",
        "simulate t --log old --html sub/old > report 2>&1",
        "convert sample:lifo-bound -o sample:lifo-bound",
        "record -o new -- cat old >> report",
        "simulate t --log /dev/stdout > both",
    ] {
        shell(folder.path(), &format!("hwalloc {script}")).assert().success();
    }
    let both = fs::read_to_string(folder.path().join("both")).unwrap();
    assert!(both.starts_with("op,id,size") && both.contains("cycles"), "{both}");
}
