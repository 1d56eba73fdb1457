//! Commands that compare policies and size heaps.

mod compare;
mod page;
mod reproduce;
mod size;
mod workload;

use anyhow::Result;
use hwalloc_study::{Program, Table};
use hwalloc_trace::Trace;

pub(super) use page::Page;

use super::Verdict;
use crate::{output, progress};

#[derive(clap::Subcommand)]
pub enum Command {
    Compare(compare::Args),
    Size(size::Args),
    Workload(workload::Args),
    Reproduce(reproduce::Args),
}

impl Command {
    pub fn run(self) -> Result<Verdict> {
        match self {
            Self::Compare(args) => args.run(),
            Self::Size(args) => args.run(),
            Self::Workload(args) => args.run(),
            Self::Reproduce(args) => args.run(),
        }?;
        Ok(Verdict::Done)
    }
}

pub(super) fn read_program(trace: Trace) -> Result<Program> {
    let name = trace.name().to_owned();
    Ok(Program::read(&name, move || progress::events(&trace))?)
}

fn lay_out(table: Table) -> String {
    output::table(&table.columns, table.rows)
}
