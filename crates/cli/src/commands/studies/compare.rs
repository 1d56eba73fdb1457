//! `hwalloc compare`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use hwalloc_policy::{Defrag, Geometry, Policy, Setup, Tailoring};
use hwalloc_spec::{Bytes, Op, Status};
use hwalloc_study::{Ask, OUTCOME_LEGEND, Served, Table, Trial, html};
use strum::VariantArray;

use super::{Page, lay_out, read_program};
use crate::{
    args::{one_of, trace::TraceArgs},
    log::RequestLog,
    output,
};

/// Run software allocation policies on a trace, side by side
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc compare sample:gawk --policy knuth,estranged,ema")]
pub struct Args {
    #[command(flatten)]
    trace: TraceArgs,

    /// The policies to run, separated by commas [default: all that suit --defrag]
    #[arg(long, value_delimiter = ',', value_parser = one_of::<Policy>())]
    policy: Vec<Policy>,

    /// How to move blocks when a request fails although enough is free
    #[arg(long, value_name = "HOW", default_value_t, value_parser = one_of::<Defrag>())]
    defrag: Defrag,

    /// Heap size [default: the smallest power of two on which none of the policies fails]
    #[arg(long, value_name = "BYTES")]
    heap: Option<Bytes>,

    /// Smallest block, or EMA's chunk; a power of two
    #[arg(long, value_name = "BYTES", default_value = "16")]
    min_block: Bytes,

    /// Bytes before each payload
    #[arg(long, value_name = "BYTES", default_value = "0")]
    header: Bytes,

    /// tailored: free blocks to keep of each size, as in 32=2,64=3, or Kaufman's `table1`
    /// [default: from the trace]
    #[arg(long, value_name = "COUNTS")]
    desired: Option<Tailoring>,

    /// Seed of --defrag random
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Write one CSV row a request; needs exactly one policy
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Write a page of plots and heap maps, which works offline
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let geometry = Geometry::new(self.min_block.0, self.header.0)?;
        let heap = self.heap.map(|heap| heap.0);
        heap.map(|heap| geometry.heap_units(heap)).transpose()?;
        let setups = self.setups()?;
        let log = self.log.as_deref().map(RequestLog::create).transpose()?;
        let page = Page::create(self.html.as_deref())?;

        let (program, bar) = read_program(&self.trace.open()?)?;
        let progress = |done| bar.reach(done);
        let trial = Trial::new(&program, geometry)?.watched(&progress);
        let outcomes = trial.compare(&setups, heap)?;
        if let Some(log) = log {
            write_log(log, &trial, &setups[0], outcomes[0].heap)?;
        }
        page.write(|| Ok(html::comparison(&trial, &setups, &outcomes)?))?;
        bar.clear();

        if self.json {
            return output::json(&outcomes);
        }
        output::print(format_args!(
            "{}: {}\n\n{}\n\n{}",
            program.name(),
            trial.describe(&outcomes[0]),
            lay_out(Table::of_outcomes(&outcomes)),
            OUTCOME_LEGEND.join("\n"),
        ))
    }

    fn setups(&self) -> Result<Vec<Setup>> {
        let mut policies = Vec::new();
        for &policy in &self.policy {
            policy.accepts(self.defrag)?;
            if !policies.contains(&policy) {
                policies.push(policy);
            }
        }
        ensure!(
            self.log.is_none() || policies.len() == 1,
            "--log needs exactly one policy\n  help: name it, as in --policy knuth"
        );
        if policies.is_empty() {
            let (suited, left_out): (_, Vec<Policy>) =
                Policy::VARIANTS.iter().partition(|policy| policy.accepts(self.defrag).is_ok());
            policies = suited;
            if !left_out.is_empty() {
                let names = left_out.iter().map(Policy::to_string).collect::<Vec<_>>().join(", ");
                output::note(format_args!("note: --defrag {} cannot go with {names}", self.defrag));
            }
        }
        ensure!(
            self.desired.is_none() || policies.contains(&Policy::Tailored),
            "--desired makes no sense without --policy tailored: no other keeps a count of its lists"
        );
        let Self { defrag, seed, .. } = *self;
        let setup =
            |policy| Setup { policy, defrag, seed, tailoring: self.desired.clone(), pools: None };
        Ok(policies.into_iter().map(setup).collect())
    }
}

fn write_log(mut log: RequestLog, trial: &Trial<'_>, setup: &Setup, heap: u64) -> Result<()> {
    let header = trial.demand().geometry().header();
    let mut written = Ok(());
    trial.run_observed(setup, heap, |Ask { id, size, .. }, served, _| {
        let (op, status, address) = match served {
            Served::Granted(block) => (Op::Alloc, Status::Ok, block.start + header),
            Served::Failed => (Op::Alloc, Status::OutOfMemory, 0),
            Served::Freed(block) => (Op::Free, Status::Ok, block.start + header),
            Served::Resized(..) | Served::Skipped => return true,
        };
        written = log.write(op, id, size.max(1), status, address, None);
        written.is_ok()
    })?;
    written?;
    Ok(log.finish()?)
}
