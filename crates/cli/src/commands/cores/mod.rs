//! Commands that generate and run a core.

mod findings;
mod flips;
mod generate;
mod ports;
mod regress;
mod results;
mod simulate;
mod verify;

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {
    Generate(generate::Generate),
    Simulate(simulate::Simulate),
    Verify(verify::Verify),
    Regress(regress::Regress),
    Flips(flips::Flips),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Generate(command) => command.run(),
            Self::Simulate(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Regress(command) => command.run(),
            Self::Flips(command) => command.run(),
        }
    }
}
