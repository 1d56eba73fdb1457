//! hwalloc as a process: how it ends on a signal, where its output goes, and its exit status.

#[path = "../common/mod.rs"]
mod common;

#[cfg(target_os = "linux")]
mod job;
#[cfg(unix)]
mod overwriting;
#[cfg(target_os = "linux")]
mod signals;
mod standard_output;
#[cfg(unix)]
mod verdicts;

use std::{fs, path::Path};

/// The names in `folder`, sorted.
fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
