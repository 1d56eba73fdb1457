//! Commands that generate and run a core.

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {}
    }
}
