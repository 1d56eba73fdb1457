//! Commands that take a core's Verilog through Yosys.

mod synth;

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {
    Synth(synth::Synth),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Synth(command) => command.run(),
        }
    }
}
