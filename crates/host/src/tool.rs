//! Programs that hwalloc runs but does not ship.

use std::{
    io,
    process::{Command, Output, Stdio},
};

use crate::{Child, Supervise};

/// A program found on `PATH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tool {
    /// The executable's name.
    pub program: &'static str,
    /// A command that installs it.
    pub install: &'static str,
}

/// A tool that is missing or did not succeed.
#[derive(Debug, thiserror::Error)]
pub enum ToolError {
    /// It is not on `PATH`.
    #[error("{} is not on PATH\n  help: install it with `{}`", .0.program, .0.install)]
    Missing(Tool),
    /// It could not be started, or stopped answering.
    #[error("cannot run {program}: {cause}")]
    Unusable {
        /// The executable.
        program: String,
        /// What the system said.
        cause: io::Error,
    },
    /// It exited with an error.
    #[error("{program} failed:\n{log}")]
    Failed {
        /// The executable.
        program: String,
        /// The last lines that it printed.
        log: String,
    },
}

impl Tool {
    /// A command for the tool, or an error that says how to install it.
    pub fn command(&self) -> Result<Command, ToolError> {
        which::which(self.program).map(Command::new).or(Err(ToolError::Missing(*self)))
    }
}

/// Runs a command to its end. If it fails, the error holds the end of what it printed.
pub fn run(command: &mut Command) -> Result<Output, ToolError> {
    const LINES_SHOWN: usize = 20;
    let program = command.get_program().to_string_lossy().into_owned();
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    match command.spawn_supervised().and_then(Child::wait_with_output) {
        Err(cause) => Err(ToolError::Unusable { program, cause }),
        Ok(output) if output.status.success() => Ok(output),
        Ok(output) => {
            let text =
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            let lines: Vec<&str> = text.lines().collect();
            Err(ToolError::Failed {
                program,
                log: lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n"),
            })
        }
    }
}

/// The file that a shell would run for `name`.
pub fn find_program(name: &std::path::Path) -> Option<std::path::PathBuf> {
    which::which(name).ok()
}
