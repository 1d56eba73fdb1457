//! The readers, through the crate's public interface.

mod boards;
mod calls;
mod consoles;
mod damage;
mod dump_promises;
mod dumps;
mod errors;
mod formats;
mod ltrace;
mod mtrace;
mod noise;
mod patterns;
mod promises;
mod properties;
mod samples;
mod saving;
mod tables;
mod valgrind;

use std::{fs, path::Path};

use hwalloc_trace::{Call, Event, ReadOptions, Trace};

/// Short logs, in every format but the native one.
const LOGS: [&str; 12] = [
    "four-line-header.rep",
    "two-line-header.rep",
    "demo.mtrace",
    "demo-cpp.mtrace",
    "demo.valgrind",
    "demo-cpp.valgrind",
    "calls.ltrace",
    "calls-nested.ltrace",
    "demo.mbed",
    "dump.esp-idf",
    "events.esp-idf",
    "demo.board",
];

fn log(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/logs").join(name)).unwrap()
}

/// The requests in `text`, with `+24` for an allocation and `-24` for its free, and the warnings.
#[track_caller]
fn read(text: impl AsRef<[u8]>) -> (String, Vec<String>) {
    read_with(text, None)
}

#[track_caller]
fn read_with(text: impl AsRef<[u8]>, options: impl Into<ReadOptions>) -> (String, Vec<String>) {
    let mut events = Trace::from_bytes("t", text.as_ref(), options).unwrap().events().unwrap();
    let requests: Vec<String> = (events.by_ref())
        .map(|event| match event.unwrap() {
            Event::Alloc { size, .. } => format!("+{size}"),
            Event::Free { size, .. } => format!("-{size}"),
        })
        .collect();
    (requests.join(" "), events.warnings().iter().map(ToString::to_string).collect())
}

/// The calls in `text`, with `+24@64` for an aligned allocation and `24>90` for a realloc.
#[track_caller]
fn calls(text: &str) -> String {
    let calls = promises::read_calls(text.as_bytes(), None).unwrap().into_iter();
    let describe = |call| match call {
        Call::Alloc { block, alignment: None } => format!("+{}", block.size),
        Call::Alloc { block, alignment: Some(bytes) } => format!("+{}@{bytes}", block.size),
        Call::Realloc { old, new } => format!("{}>{}", old.size, new.size),
        Call::Free { block } => format!("-{}", block.size),
    };
    calls.map(describe).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_reads(text: &str, requests: &str) {
    assert_eq!(read(text), (requests.to_owned(), Vec::new()), "{text}");
}

#[track_caller]
fn assert_warns(text: &str, requests: &str, warning: &str) {
    let (read, warnings) = read(text);
    assert_eq!(read, requests, "{text}");
    assert!(matches!(&warnings[..], [only] if only.starts_with(warning)), "{text}: {warnings:?}");
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, start: &str) {
    let error = promises::read(text.as_ref(), None).unwrap_err().to_string();
    assert!(error.starts_with(start), "expected {start:?}, got {error:?}");
}
