//! Traces on their way in, and `stats`.

use std::fs;

use hwalloc_host::Tool;
use predicates::str::{contains, starts_with};

use crate::{
    Scratch,
    common::{hwalloc, in_repository, json, refuses, run, sample},
};

#[test]
fn a_file_standard_input_a_pipe_and_a_sample_read_alike() {
    let scratch = Scratch::new();
    fs::copy(sample("lua"), scratch.path("lua")).unwrap();
    let expected = json(&mut scratch.hwalloc("stats lua"));
    let keys = ["allocs", "frees", "bytes", "max_request", "peak_bytes"];
    assert_eq!(
        keys.map(|key| expected[key].as_u64().unwrap()),
        [27817, 27817, 1189652, 2048, 568844]
    );

    assert_eq!(json(&mut scratch.hwalloc("stats sample:lua")), expected);
    for path in ["-", "/dev/stdin"] {
        let mut stats = scratch.hwalloc(&format!("stats {path}"));
        assert_eq!(json(stats.pipe_stdin(sample("lua")).unwrap()), expected);
    }
}

#[test]
fn stats_are_laid_out_for_reading() {
    let log = in_repository("crates/trace/tests/logs/demo.valgrind");
    let output = hwalloc().args(["stats", "-"]).pipe_stdin(log).unwrap().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn a_bad_line_exits_2_with_its_place_and_cause() {
    let mut stats = hwalloc();
    stats.args(["stats", "-", "--json"]).write_stdin("1 17 8\n0 17\n0 17\n");
    let message = "error: block 17 is freed twice\n  --> <stdin>:3\n  help: it was first freed on line 2\n  \
        help: if the log has lost lines or bytes, or goes on after a reboot, `--noisy` reads on with a warning\n";
    stats.assert().code(2).stdout("").stderr(message);
}

#[test]
fn each_thing_that_is_no_trace_has_its_own_message() {
    let scratch = Scratch::new();
    scratch.write("empty", "");
    scratch.write("native", "1 1 8\n");
    for (arguments, message) in [
        ("empty", "the file is empty\n  --> empty"),
        (".", "this is a directory"),
        ("/bin/sh", "this is a binary file"),
        ("/bin/sh --format native", "this is a binary file"),
        ("missing", "cannot read the trace: No such file"),
        ("sample:awk", "there is no sample called `awk`\n  help: the samples are bc, "),
        ("native --format mtrace", "`1` is not an operation\n  --> native:1"),
    ] {
        let mut stats = scratch.hwalloc(&format!("stats {arguments}"));
        stats.assert().code(2).stderr(starts_with(format!("error: {message}")));
    }
}

#[test]
fn a_warning_goes_to_standard_error_once() {
    let scratch = Scratch::new();
    scratch.write("log", "- 0x10\n+ 0x20 0x8\n- 0x30\n");
    // Sizing the heap takes a pass of its own, so standard input is read twice.
    let mut simulate = scratch.hwalloc("simulate - --core obs --json");
    let output = simulate.pipe_stdin(scratch.path("log")).unwrap().unwrap();
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(warnings.starts_with("warning: skipped 2 frees of no live block\n  --> <stdin>:1\n"));
    assert_eq!(warnings.matches("warning").count(), 1);
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["allocs"], 1);
}

/// What a script, in which `$HWALLOC` is the binary, shows on a terminal.
fn on_a_terminal(scratch: &Scratch, script: &str) -> String {
    const SCRIPT: Tool = Tool { program: "script", install: "apt install bsdutils" };
    let mut terminal = scratch.tool(SCRIPT, "--quiet --return /dev/null --command");
    terminal
        .arg(script)
        .env("HWALLOC", env!("CARGO_BIN_EXE_hwalloc"))
        .envs([("TERM", "xterm"), ("SHELL", "sh")]);
    crate::common::stdout(&mut terminal.into())
}

#[test]
fn a_long_run_shows_progress_only_on_a_terminal() {
    let scratch = Scratch::new();
    scratch.write("part", "1 1 8\n0 1\n".repeat(50_000));
    let slow = r#"(cat part; sleep 1; cat part) | "$HWALLOC" stats -"#;
    assert!(on_a_terminal(&scratch, slow).contains("KiB"));
    scratch.shell(slow).env("HWALLOC", env!("CARGO_BIN_EXE_hwalloc")).assert().success().stderr("");
}

#[test]
fn many_replays_of_a_long_trace_share_one_bar() {
    let scratch = Scratch::new();
    scratch.hwalloc("workload random --allocs 300000 -o long").assert().success();
    // The pause makes the run long enough for a bar, however fast the machine is.
    let script =
        r#"(head -n 99999 long; sleep 1; tail -n +100000 long) | "$HWALLOC" size - --core ema"#;
    let shown = on_a_terminal(&scratch, script);
    let percent = regex::Regex::new(r"\] +(\d+)%").unwrap();
    let shares: Vec<u32> =
        percent.captures_iter(&shown).map(|hit| hit[1].parse().unwrap()).collect();
    assert!(shares.is_sorted() && shares.last() > shares.first(), "{shares:?}");
}

#[test]
fn every_command_that_reads_a_trace_takes_noise_and_patterns() {
    let scratch = Scratch::new();
    scratch.write("noisy", "1 1 64\nwifi: connected\n0 1\n");
    scratch.write("own", "got 64 at a0\nwifi: connected\n-a0\n");
    let patterns = r"--alloc-pattern (?<size>\d+).at.(?<addr>\w+) --free-pattern -(?<addr>\w+)";
    for command in ["stats", "convert", "simulate", "verify", "compare", "size"] {
        let mut refused = scratch.hwalloc(&format!("{command} noisy"));
        refused.assert().code(2).stderr(contains("`--noisy` skips"));
        let mut noisy = scratch.hwalloc(&format!("{command} noisy --noisy"));
        noisy.assert().success().stderr(contains("warning: skipped 1 line with no request"));
        scratch.hwalloc(&format!("{command} own {patterns}")).assert().success();
    }
    let mut convert = scratch.hwalloc(&format!("convert own {patterns}"));
    convert.assert().stdout("1 1 64\n0 1\n").stderr("");
}

#[test]
fn a_bad_pattern_exits_2_with_its_cause() {
    for (arguments, cause) in [
        ("- --alloc-pattern (", "unclosed group"),
        ("- --alloc-pattern (?<addr>.)", "has no group named `size`"),
        ("- --free-pattern (?<addr>.)", "--alloc-pattern"),
        ("sample:bc --alloc-pattern (?<addr>.)(?<size>.)", "takes no patterns"),
    ] {
        refuses(&mut run(&format!("stats {arguments}")), cause);
    }
}
