//! `hwalloc mutants`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use hwalloc_sim::Error;
use hwalloc_synth::Workspace;
use hwalloc_testbench::{
    Workload,
    mutants::{Campaign, Fate, Mutant},
};
use serde_json::json;

use crate::{
    args::{bus::BusArgs, core::CoreArgs},
    commands::Verdict,
    output, progress,
};

/// No power of two, so that the logic for a ragged end is there to be mutated.
const DEFAULT_BLOCKS: u64 = 23;
/// Each word of RAM becomes flip-flops when survivors are judged.
const MOST_BLOCKS: u32 = 256;

/// Plant faults in a core or its wrapper, and count how many the testbench catches
#[derive(clap::Args)]
#[command(mut_arg("heap", |heap| heap.help("Heap size, at most 256 minimum blocks [default: 23 of them]")))]
#[command(
    after_help = "Examples:\n  hwalloc mutants --core pbs --faults 100\n  hwalloc mutants --core eft --bus apb"
)]
pub struct Mutants {
    /// How many faults to plant, one at a time
    #[arg(long, value_name = "N", default_value_t = 80, value_parser = clap::value_parser!(u16).range(1..=2000))]
    faults: u16,
    /// Random requests that a mutant must survive
    #[arg(long, value_name = "N", default_value_t = 500_000, value_parser = clap::value_parser!(u64).range(1..))]
    random: u64,
    /// Seeds the faults and the requests
    #[arg(long, value_name = "S", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    seed: u16,
    /// Exit with 1 if more than this many survive that are not proved equivalent or harmless
    #[arg(long, value_name = "N")]
    max_survivors: Option<usize>,
    /// Also count how many the monitor of `generate --checker` notices, in 200,000 cycles of a bare core
    #[arg(long, conflicts_with_all = ["bus", "ports", "heap_ram"])]
    checker: bool,
    /// Spend minutes on the survivors: try the core's induction, if it has one, and then ABC for longer
    #[arg(long)]
    prove: bool,
    /// Keep the mutated Verilog, scripts and logs in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
    #[command(flatten)]
    bus: BusArgs,
}

impl Mutants {
    pub fn run(self) -> Result<Verdict> {
        let default_heap = self.core.min_block().saturating_mul(DEFAULT_BLOCKS);
        let options = self.core.builder();
        let config =
            if self.core.has_a_heap() { options } else { options.heap(default_heap) }.build()?;
        ensure!(
            config.blocks() <= MOST_BLOCKS,
            "--heap is {} minimum blocks, but the limit of mutants is {MOST_BLOCKS}",
            config.blocks()
        );
        ensure!(
            !config.has_parity(),
            "mutants cannot go with --parity, whose logic only a flipped bit exercises\n  help: use `hwalloc flips`"
        );
        let top = self.bus.top(&config)?;
        let workspace = Workspace::new(self.keep.as_deref())?;
        let campaign = Campaign {
            faults: self.faults,
            requests: self.random,
            seed: self.seed,
            checker: self.checker,
            prove: self.prove,
        };
        let bar = progress::bar(self.faults.into(), "mutants");
        let result = campaign.run(&workspace, &top.config, top.interface, &mut || bar.inc(1));
        drop(bar);
        let mutants = match result {
            Err(Error::Fault(fault)) => {
                output::note(format_args!("the core mismatches with no fault planted: {fault}"));
                return Ok(Verdict::Fault);
            }
            other => other?,
        };

        let caught =
            mutants.iter().filter(|mutant| matches!(mutant.fate, Fate::Caught { .. })).count();
        let late = mutants.iter().filter(|mutant| is_late(&mutant.fate)).count();
        let [equivalent, harmless] = [Fate::Equivalent, Fate::Harmless]
            .map(|fate| mutants.iter().filter(|mutant| mutant.fate == fate).count());
        let (planted, others) = (mutants.len(), mutants.len() - caught - equivalent - harmless);
        let noticed = mutants.iter().filter(|it| it.noticed_by_checker == Some(true)).count();
        if self.json {
            output::json(&json!({
                "options": top.arguments(),
                "planted": planted,
                "caught": caught,
                "caught_late": late,
                "equivalent": equivalent,
                "harmless": self.prove.then_some(harmless),
                "other_survivors": others,
                "noticed_by_checker": self.checker.then_some(noticed),
                "mutants": mutants,
            }))?;
        } else {
            let harmless =
                if self.prove { format!("{harmless} proved harmless, ") } else { String::new() };
            output::print(format_args!(
                "{}: {planted} planted, {caught} caught ({late} only after {} requests), {equivalent} proved equivalent, {harmless}{others} other survivors",
                top.arguments(),
                Workload::DEFAULT_REQUESTS
            ))?;
            if self.checker {
                output::print(format_args!("the checker notices {noticed}"))?;
            }
            mutants.iter().try_for_each(print_if_survivor)?;
        }
        if let Some(most) = self.max_survivors.filter(|&most| others > most) {
            output::note(format_args!("error: {others} survive, but --max-survivors is {most}"));
            return Ok(Verdict::Fault);
        }
        Ok(Verdict::Done)
    }
}

/// Whether `verify` would have missed it by default.
fn is_late(fate: &Fate) -> bool {
    matches!(fate, Fate::Caught { requests } if *requests > Workload::DEFAULT_REQUESTS)
}

fn print_if_survivor(Mutant { mutation, fate, breaks, .. }: &Mutant) -> Result<()> {
    let breaks = breaks.as_ref().filter(|_| *fate != Fate::Equivalent);
    let fate = match fate {
        Fate::Caught { requests } if is_late(fate) => format!("LATE, after {requests} requests"),
        Fate::Caught { .. } => return Ok(()),
        Fate::Equivalent => "equivalent".to_owned(),
        Fate::Harmless => "harmless".to_owned(),
        Fate::Differs { cycle } => format!("DIFFERS by cycle {cycle}, if inputs may be anything"),
        Fate::Undecided => "UNDECIDED".to_owned(),
    };
    let signal = mutation.signal.as_ref().map_or(String::new(), |signal| format!(" ({signal})"));
    let part = mutation.part.as_ref().map_or(String::new(), |part| format!(" in {part}"));
    output::print(format_args!(
        "  {:>3} {}{part}{signal}: {fate}",
        mutation.number, mutation.change
    ))?;
    breaks.iter().try_for_each(|what| {
        output::print(format_args!("        the induction fails on {what}"))
    })?;
    mutation.source.iter().try_for_each(|line| output::print(format_args!("        {line}")))
}
