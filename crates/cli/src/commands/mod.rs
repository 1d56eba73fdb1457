//! One file a command, grouped by what it works on.

mod completions;
mod cores;
mod studies;
mod traces;
mod yosys;

use anyhow::Result;

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Done,
    /// A check found a fault.
    Fault,
}

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    Cores(cores::Command),
    #[command(flatten)]
    Yosys(yosys::Command),
    #[command(flatten)]
    Traces(traces::Command),
    #[command(flatten)]
    Studies(studies::Command),
    Completions(completions::Completions),
}

impl Command {
    /// Whether its exit status is a verdict on a design. The other commands stop when their reader leaves.
    pub fn is_check(&self) -> bool {
        matches!(
            self,
            Self::Cores(
                cores::Command::Verify(_) | cores::Command::Regress(_) | cores::Command::Flips(_)
            ) | Self::Yosys(yosys::Command::Prove(_) | yosys::Command::Mutants(_))
        )
    }

    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Cores(command) => command.run(),
            Self::Yosys(command) => command.run(),
            Self::Traces(command) => command.run(),
            Self::Studies(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
