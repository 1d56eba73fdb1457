//! Commands that take a core's Verilog through Yosys.

mod figures;
mod mutants;
mod prove;
mod synth;

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {
    Synth(synth::Synth),
    Prove(prove::Prove),
    Mutants(mutants::Mutants),
    #[command(hide = true)]
    Figures(figures::Figures),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Synth(command) => command.run(),
            Self::Prove(command) => command.run(),
            Self::Mutants(command) => command.run(),
            Self::Figures(command) => command.run(),
        }
    }
}
