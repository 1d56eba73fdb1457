//! Commands that record and describe traces, and dumps of a board's heap.

mod convert;
mod logger;
mod map;
mod record;
mod stats;

use anyhow::Result;

use super::Verdict;

#[derive(clap::Subcommand)]
pub enum Command {
    Record(record::Args),
    Logger(logger::Args),
    Stats(stats::Args),
    Convert(convert::Args),
    Map(map::Args),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Record(args) => args.run(),
            Self::Logger(args) => args.run(),
            Self::Stats(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::Map(args) => args.run(),
        }?;
        Ok(Verdict::Done)
    }
}
