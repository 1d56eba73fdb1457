//! Commands that compare policies and size heaps.

mod compare;
mod page;
mod reproduce;
mod size;
mod workload;

use anyhow::{Result, anyhow};
use hwalloc_study::{Program, Table};
use hwalloc_trace::Trace;

pub(super) use page::Page;

use super::Verdict;
use crate::{output, progress::Replays};

#[derive(clap::Subcommand)]
pub enum Command {
    Compare(compare::Args),
    Size(Box<size::Args>),
    Workload(workload::Args),
    Reproduce(reproduce::Args),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        // Left to start on their first use, they would panic where memory is short.
        let started = rayon::ThreadPoolBuilder::new().build_global();
        started.map_err(|cause| {
            anyhow!("cannot start threads, perhaps for lack of memory: {cause}")
        })?;
        match self {
            Self::Compare(args) => args.run(),
            Self::Size(args) => args.run(),
            Self::Workload(args) => args.run(),
            Self::Reproduce(args) => args.run(),
        }?;
        Ok(Verdict::Done)
    }
}

/// The bar goes on through the replays, until it is dropped.
fn read_program(trace: &Trace) -> Result<(Program, Replays)> {
    let bar = Replays::new(trace);
    Ok((Program::read(trace, bar.first_pass(trace)?)?, bar))
}

fn lay_out(table: Table) -> String {
    output::table(&table.columns, table.rows)
}
