//! The files that users keep: native traces, the logger's lines, and the cases that `verify` leaves.

use crate::{
    Folder,
    common::{json, stdout},
    facts,
    json::values,
};

#[test]
fn a_trace_or_a_log_is_read_as_it_was() {
    let folder = Folder::new();
    facts::still_hold("trace", |arguments| values(&json(&mut folder.run(arguments))));
}

#[test]
fn a_native_trace_is_written_as_it_was() {
    let folder = Folder::new();
    assert_eq!(stdout(&mut folder.run("convert short.trace")), folder.read("short.trace"));
}

#[test]
fn the_loggers_lines_give_the_same_trace_with_no_warning() {
    let folder = Folder::new();
    folder.run("convert board.log").assert().stdout(folder.read("board.trace")).stderr("");
}

#[test]
fn a_case_with_every_kind_of_line_gets_the_same_answers() {
    let folder = Folder::new();
    facts::still_hold("case", |arguments| {
        let arguments = format!("verify --replay {arguments}");
        let mut facts = values(&json(&mut folder.run(&arguments)));
        // The stalls that a seed stands for are the testbench's own affair, and so are the cycles.
        let answers = [".requests ", ".statuses.", ".resets ", ".mismatches "];
        facts.retain(|fact| answers.iter().any(|key| fact.starts_with(key)));
        facts
    });
}
