//! Results go to standard output; progress and warnings go to standard error.

use std::{
    fmt::Display,
    io::{self, Write},
};

use anyhow::Result;
use comfy_table::{CellAlignment, Table, presets};
use hwalloc_host::{FileError, Outlet};

/// Prints a result and a newline. Unlike `println!`, it does not panic on a closed pipe.
///
/// A result makes way for a file that has taken standard output.
pub fn print(text: impl Display) -> Result<()> {
    if hwalloc_host::stdout_holds_a_file() {
        note(text);
        return Ok(());
    }
    Ok(writeln!(Outlet(io::stdout().lock()), "{text}")?)
}

/// Prints one JSON value.
pub fn json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value)?)
}

/// Prints progress or a warning. Losing one is no reason to stop.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// Lays out rows under a header, with the first column to the left and the rest to the right.
pub fn table(header: &[impl Display], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = Table::new();
    table.load_preset(presets::NOTHING).set_header(header).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        if index == 0 {
            column.set_padding((0, 1));
        } else {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// Whether `error` only means that a reader such as `head` has seen enough.
pub fn reader_left(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        cause
            .downcast_ref::<io::Error>()
            .is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
            || cause.downcast_ref::<FileError>().is_some_and(FileError::is_broken_pipe)
            || matches!(cause.downcast_ref(), Some(hwalloc_sim::Error::File(file)) if file.is_broken_pipe())
    })
}
