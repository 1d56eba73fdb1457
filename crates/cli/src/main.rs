//! The `hwalloc` command.

#[cfg(unix)]
mod out_of_memory;

use std::{env, process::ExitCode};

fn main() -> ExitCode {
    hwalloc::command_line::run(env::args_os().collect()).into()
}
