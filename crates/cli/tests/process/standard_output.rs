//! `-` as an output file is standard output, and never shares it.

use std::{
    fs,
    process::{Command, Stdio},
};

use tempfile::TempDir;

use crate::{
    common::{refuses, run},
    names_in,
};

const INPUTS: [&str; 2] = ["faulty.v", "short.trace"];
pub const FAULTY: &str = "--core pbs --heap 32 --verilog faulty.v";

pub fn folder_with_inputs() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let sound = crate::common::stdout(&mut run("generate --core pbs --heap 32"));
    let faulty = sound.replace(".rsp_ready(rsp_ready)", ".rsp_ready(1'b1)");
    assert_ne!(faulty, sound);
    fs::write(folder.path().join("faulty.v"), faulty).unwrap();
    fs::write(folder.path().join("short.trace"), "1 1 100\n1 2 20\n0 1\n").unwrap();
    folder
}

struct Printed {
    stdout: String,
    stderr: String,
}

#[track_caller]
fn printed(folder: &TempDir, arguments: &str, status: i32) -> Printed {
    let output = run(arguments).current_dir(folder).assert().code(status).get_output().clone();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Printed { stdout, stderr }
}

/// Runs a command that ends in an output option, with `-`. It must leave no file.
#[track_caller]
fn with_dash(arguments: &str, status: i32) -> Printed {
    let folder = folder_with_inputs();
    let printed = printed(&folder, &format!("{arguments} -"), status);
    assert_eq!(names_in(&folder), INPUTS, "{arguments}");
    printed
}

#[test]
fn generate_does_as_without_an_output() {
    let folder = tempfile::tempdir().unwrap();
    for options in ["--heap 1K", "--heap 1K --json"] {
        let [plain, dashed] =
            ["", "-o -"].map(|output| printed(&folder, &format!("generate {options} {output}"), 0));
        assert!(plain.stdout.contains("endmodule"));
        assert_eq!((dashed.stdout, dashed.stderr), (plain.stdout, plain.stderr));
    }
    assert_eq!(names_in(&folder), [""; 0]);
}

#[test]
fn standard_output_gets_what_the_file_would_and_the_report_moves() {
    for arguments in [
        "generate --bus wishbone -o /dev/null --rdl",
        "simulate short.trace --log",
        "simulate short.trace --html",
        "simulate short.trace --vcd",
        "verify short.trace --vcd",
        "compare short.trace --policy knuth --log",
        "compare short.trace --html",
        "size short.trace --html",
        "synth --core ema --heap 32 --no-place --netlist",
        "convert short.trace -o",
        "workload kaufman -o",
    ] {
        let folder = folder_with_inputs();
        let named = printed(&folder, &format!("{arguments} out"), 0);
        let dashed = with_dash(arguments, 0);
        let file = fs::read_to_string(folder.path().join("out")).unwrap();
        assert!(!file.is_empty() && dashed.stdout == file, "{arguments}");
        assert_eq!(dashed.stderr, named.stderr + &named.stdout, "{arguments}");
    }
}

#[test]
fn junit_stands_alone() {
    let Printed { stdout, stderr } =
        with_dash("regress --backend model --core ema --seeds 1 --requests 20 --junit", 0);
    assert!(
        stdout.starts_with("<?xml") && stdout.trim_end().ends_with("</testsuites>"),
        "{stdout}"
    );
    assert!(stderr.contains("0 failed"), "{stderr}");
}

#[test]
fn a_case_stands_alone_and_replays_from_a_pipe() {
    let Printed { stdout, stderr } = with_dash(&format!("verify {FAULTY} --case"), 1);
    assert!(stderr.contains("mismatch in cycle") && !stderr.contains("waveform"), "{stderr}");
    let replay = stdout.lines().next().unwrap().strip_prefix("# hwalloc ").unwrap();
    let folder = folder_with_inputs();
    run(replay).current_dir(&folder).write_stdin(stdout.clone()).assert().code(1);
}

#[test]
fn a_counterexample_stands_alone() {
    let Printed { stdout, stderr } = with_dash(&format!("prove {FAULTY} --vcd"), 1);
    assert!(stdout.contains("$enddefinitions") && !stdout.contains("FAILS"), "{stdout}");
    assert!(stderr.contains("FAILS"), "{stderr}");
}

#[test]
fn a_run_with_no_case_to_leave_prints_nothing_in_its_place() {
    let Printed { stdout, stderr } = with_dash("verify short.trace --case", 0);
    assert_eq!(stdout, "");
    assert!(stderr.contains("0 mismatches"), "{stderr}");
}

#[test]
fn a_clash_is_refused_before_anything_is_written() {
    let folder = folder_with_inputs();
    for (arguments, first) in [
        ("generate --bus wishbone --rdl -", "the Verilog"),
        ("generate --bus wishbone --rdl - -o -", "the Verilog"),
        ("generate --bus wishbone --rdl - -o heap.v --json", "--json"),
        ("simulate short.trace --log - --json", "--json"),
        ("simulate short.trace --log - --html -", "another output"),
        ("simulate short.trace --log - --vcd -", "another output"),
        ("verify short.trace --case - --json", "--json"),
        ("verify short.trace --case - --vcd -", "another output"),
        ("regress --junit - --json", "--json"),
        ("synth --netlist - --json", "--json"),
        ("prove --vcd - --json", "--json"),
        ("compare short.trace --policy knuth --log - --html -", "another output"),
        ("size short.trace --html - --json", "--json"),
        ("workload kaufman -o - --json", "--json"),
        ("workload --json -o - kaufman", "--json"),
    ] {
        let cause = format!("cannot write standard output: {first} goes there already");
        refuses(run(arguments).current_dir(&folder), &cause);
        assert_eq!(names_in(&folder), INPUTS, "{arguments}");
    }
}

#[test]
fn a_file_called_dash_is_reached_by_its_path_alone() {
    let folder = folder_with_inputs();
    printed(&folder, "convert short.trace -o ./-", 0);
    assert!(printed(&folder, "simulate short.trace --vcd -", 0).stdout.contains("$enddefinitions"));
    assert_eq!(names_in(&folder), ["-", INPUTS[0], INPUTS[1]]);
    assert_eq!(fs::read_to_string(folder.path().join("-")).unwrap(), "1 1 100\n1 2 20\n0 1\n");
}

#[test]
fn a_reader_that_leaves_is_no_error() {
    for arguments in [
        "simulate sample:gawk --log -",
        "simulate sample:gawk --vcd -",
        "compare sample:gawk --policy knuth --log -",
        "regress --backend model --core ema --seeds 1..200 --requests 1 --junit -",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_hwalloc"));
        command.args(arguments.split(' ')).stdout(writer).stderr(Stdio::piped());
        let output = command.output().unwrap();
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}
