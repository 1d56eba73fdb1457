//! Commands that take a core's Verilog through Yosys.

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {}
    }
}
