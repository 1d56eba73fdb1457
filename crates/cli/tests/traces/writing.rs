//! `convert`, and what becomes of an output file.

use std::{fs, io::Write, process::Stdio};

use predicates::str::contains;

use crate::{
    Scratch,
    common::{in_repository, json, run},
    send,
};

#[test]
fn a_realloc_becomes_an_allocation_and_a_free() {
    for (arguments, note) in [("convert -", " #realloc=1"), ("convert - --plain", "")] {
        let mut convert = run(arguments);
        convert.write_stdin("a 0 24\nr 0 0x20\nf 0\n");
        convert.assert().success().stdout(format!("1 1 24\n1 2 32{note}\n0 1\n0 2\n"));
    }
}

#[test]
fn every_log_converts_with_its_requests_unchanged() {
    let scratch = Scratch::new();
    for name in ["bc.mtrace", "demo.valgrind", "two-line-header.rep"] {
        fs::copy(in_repository("crates/trace/tests/logs").join(name), scratch.path("log")).unwrap();
        let before = scratch.requests("log");
        let report = json(&mut scratch.hwalloc("convert log -o t.gz"));
        assert!(fs::read(scratch.path("t.gz")).unwrap().starts_with(b"\x1f\x8b"));
        assert_eq!(scratch.requests("t.gz"), before);
        assert_eq!(
            report["frees"],
            json(&mut scratch.hwalloc("stats t.gz --format native"))["frees"]
        );
    }
}

#[test]
fn a_failure_leaves_the_output_as_it_was() {
    let scratch = Scratch::new();
    scratch.write("out", "old");
    let late_error = "1 1 8\n0 1\n".repeat(50_000) + "0 1\n";
    scratch.hwalloc("convert - -o out").write_stdin(late_error).assert().code(2);
    assert_eq!((scratch.read("out"), scratch.files()), ("old".into(), vec!["out".into()]));
}

#[test]
fn an_interruption_leaves_the_output_as_it_was_and_nothing_else() {
    for signal in [libc::SIGTERM, libc::SIGKILL] {
        let scratch = Scratch::new();
        scratch.write("out", "old");
        let mut convert = scratch.process("convert - -o out");
        let mut child =
            convert.env("TMPDIR", scratch.path("")).stdin(Stdio::piped()).spawn().unwrap();
        // This is more than a pipe holds, so the conversion is under way when it returns.
        child.stdin.as_ref().unwrap().write_all("1 1 8\n0 1\n".repeat(100_000).as_bytes()).unwrap();
        send(signal, &child);
        assert!(!child.wait().unwrap().success());
        assert_eq!((scratch.read("out"), scratch.files()), ("old".into(), vec!["out".into()]));
    }
}

#[test]
fn output_piped_into_head_ends_quietly() {
    for output in ["-", "/dev/stdout"] {
        let script = format!(r#"("$0" convert sample:gawk -o {output}; echo $? >&2) | head -n 1"#);
        Scratch::new().shell(&script).assert().stdout("1 1 5\n").stderr("0\n");
    }
}

#[test]
fn a_file_that_the_shell_opened_is_not_replaced() {
    let scratch = Scratch::new();
    scratch.write("out", "# old\n");
    scratch.shell(r#"echo a 0 8 | "$0" convert - -o /dev/stdout >> out"#).assert().success();
    assert_eq!(scratch.read("out"), "# old\n1 1 8\n");
}

#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    let mut convert = scratch.hwalloc("convert sample:lifo-bound -o /dev/full");
    convert.assert().code(2).stderr(contains("cannot write /dev/full: No space"));
}
