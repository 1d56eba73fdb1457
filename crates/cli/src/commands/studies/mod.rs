//! Commands that compare policies and size heaps.

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {}
    }
}
