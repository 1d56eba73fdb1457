//! `hwalloc size`

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use hwalloc_policy::{Geometry, Policy, Profile};
use hwalloc_spec::{Bytes, Candidate, ConfigBuilder, Pools};
use hwalloc_study::{Part, Sizing, Subject, Trial, USUAL_POOLS, html};

use super::{Page, lay_out, read_program};
use crate::{
    args::{
        core::{CoreArgs, candidate},
        driver::DriverArgs,
        memory::MemoryArgs,
        one_of,
        trace::TraceArgs,
    },
    output,
};

/// Say how large a heap must be, for a trace or for stated limits, and which core needs least
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hwalloc size sample:cfrac --core eft --beside pbs,obs --alignment 16\n  hwalloc size sample:cfrac sample:bc --core pool --margin 10\n  hwalloc size --profile 32=100,1K=4 --margin 20 --core pbs\n  hwalloc size --maxlive 64K --max-block 1K --policy first-fit",
    mut_arg("trace", |trace| trace.index(1).required(false).required_unless_present_any(["maxlive", "profile"])),
    mut_arg("heap", |heap| heap.hide(true)),
    mut_arg("pools", |pools| pools.hide(true)),
    mut_arg("header", |header| header.help(
        "rbs, obs or a policy: bytes before each payload [default: 4; for a policy, 0]"
    ))
)]
pub struct Args {
    #[command(flatten)]
    trace: Option<TraceArgs>,

    /// pool: further traces, which the pools must hold too, each in its own run
    #[arg(value_name = "TRACE", index = 2, requires = "trace")]
    more_traces: Vec<PathBuf>,

    /// pool: choose at most this many pools, from 1 to 32 [default: 16]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=Pools::MOST as i64))]
    max_pools: Option<u8>,

    /// In place of a trace: the most blocks of each size that are live at once, as in 32=100,1K=4
    #[arg(long, value_name = "COUNTS", conflicts_with_all = ["trace", "maxlive", "max_block"])]
    profile: Option<Profile>,

    /// Raise each count of live blocks by this much, rounding up
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percent)]
    #[arg(conflicts_with_all = ["maxlive", "max_block"])]
    margin: u32,

    /// In place of a trace: the most bytes live at once, in whole blocks
    #[arg(long, value_name = "BYTES", requires = "max_block", conflicts_with = "trace")]
    maxlive: Option<Bytes>,

    /// In place of a trace: the largest block, with its header and rounding
    #[arg(long, value_name = "BYTES", requires = "maxlive", conflicts_with = "trace")]
    max_block: Option<Bytes>,

    /// Size for a software policy, not a core
    #[arg(
        long,
        value_parser = one_of::<Policy>(),
        conflicts_with_all = ["core", "base", "fast_find", "fast_return", "fit", "interval", "ops", "count_bits", "mem_latency", "alignment"]
    )]
    policy: Option<Policy>,

    /// Also size these cores for the trace, and print them side by side; eft-memory is eft with --books memory
    #[arg(long, value_name = "CORES", value_delimiter = ',', value_parser = candidate())]
    #[arg(conflicts_with_all = ["policy", "profile", "maxlive", "max_block"])]
    beside: Vec<Candidate>,

    /// Write a page of plots and a heap map, which works offline
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Print JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    driver: DriverArgs,

    #[command(flatten)]
    core: CoreArgs,

    #[command(flatten)]
    memory: MemoryArgs,
}

fn percent(text: &str) -> Result<u32, &'static str> {
    text.trim_end_matches('%').trim().parse().or(Err("expected a whole percentage, such as 20"))
}

impl Args {
    pub fn run(self) -> Result<()> {
        let subject = self.subject()?;
        let page = Page::create(self.html.as_deref())?;
        let (name, sizing) = match &self.trace {
            Some(trace) => self.size_trace(trace, subject, page)?,
            None => {
                let sizing = self.size_limits(subject)?;
                page.write(|| Ok(html::sizing(&sizing, None)?))?;
                ("Any program".to_owned(), sizing)
            }
        };

        if self.json {
            return output::json(&sizing);
        }
        let (on, parts) = if sizing.beside.is_empty() {
            (sizing.describe(), sizing.in_words())
        } else {
            (format!("{} cores", sizing.beside.len() + 1), sizing.side_by_side())
        };
        output::print(format_args!("{name} on {on}"))?;
        parts.into_iter().try_for_each(|part| match part {
            Part::Sentences(lines) | Part::Commands(lines) => {
                output::print(format_args!("\n{}", lines.join("\n")))
            }
            Part::Table(table) => output::print(format_args!("\n{}", lay_out(table))),
        })
    }

    fn size_limits(&self, subject: Subject) -> Result<Sizing> {
        Ok(match (&self.profile, self.maxlive.zip(self.max_block)) {
            (Some(profile), _) if subject.has_pools() => {
                Sizing::pools_for_profile(subject, profile, self.most_pools(), self.margin)?
            }
            (None, Some(_)) if subject.has_pools() => bail!(
                "--maxlive says nothing of sizes, which pools need\n  help: give a trace, or --profile"
            ),
            (Some(profile), _) => Sizing::of_profile(subject, profile, self.margin)?,
            (None, Some((maxlive, max_block))) => {
                Sizing::of_peaks(subject, maxlive.0, max_block.0)?
            }
            (None, None) => bail!("give a trace, --profile, or --maxlive and --max-block"),
        })
    }

    fn size_trace(
        &self,
        trace: &TraceArgs,
        subject: Subject,
        page: Page,
    ) -> Result<(String, Sizing)> {
        let others = subject.on_other_cores(&self.beside)?;
        let (program, bar) = read_program(&trace.open()?)?;
        let read = |path: &PathBuf| Ok(read_program(&trace.with_path(path.clone()).open()?)?.0);
        let more: Vec<_> = self.more_traces.iter().map(read).collect::<Result<_>>()?;
        let programs = Vec::from_iter([&program].into_iter().chain(&more));
        let size = |place: usize, subject: Subject| {
            if subject.has_pools() {
                return Sizing::pools_for_traces(
                    subject,
                    &programs,
                    self.most_pools(),
                    self.margin,
                );
            }
            let progress = |done| bar.reach((place as f64 + done) / (others.len() + 1) as f64);
            let trial = Trial::new(&program, subject.caller())?.watched(&progress);
            Sizing::of_trace(subject, &trial, self.margin)
        };
        let mut sizing = size(0, subject)?;
        for (place, &other) in (1..).zip(&others) {
            sizing.beside.push(size(place, other)?);
        }
        page.write(|| Ok(html::sizing(&sizing, Some(&Trial::new(&program, subject.caller())?))?))?;
        Ok((Vec::from_iter(programs.iter().map(|it| it.name())).join(", "), sizing))
    }

    fn most_pools(&self) -> usize {
        self.max_pools.map_or(USUAL_POOLS, usize::from)
    }

    fn subject(&self) -> Result<Subject> {
        let CoreArgs { heap, pools, header, .. } = self.core;
        let has_pools = |core: ConfigBuilder| core.description().has_pools();
        let chooses_pools = has_pools(self.core.builder());
        ensure!(
            pools.is_none(),
            "--pools makes no sense for size, which chooses them\n  help: to try some, use simulate"
        );
        ensure!(
            self.more_traces.is_empty() || chooses_pools && self.beside.is_empty(),
            "several traces make sense only with --core pool, and without --beside\n  help: size each, and take the largest heap"
        );
        ensure!(
            self.max_pools.is_none()
                || chooses_pools
                || self.beside.iter().any(|it| has_pools(it.builder())),
            "--max-pools makes sense only for the core pool"
        );
        ensure!(
            heap.is_none(),
            "--heap makes no sense for size, which finds it\n  help: to try one heap, use compare or simulate"
        );
        if let Some(policy) = self.policy {
            let geometry =
                Geometry::new(self.core.min_block(), header.map_or(0, |header| header.0))?;
            return Ok(Subject::Policy(policy, geometry));
        }
        let mem_latency = self.memory.latency(&self.core.builder())?;
        let config = self.core.builder().smallest_heap().build()?;
        Ok(Subject::core(config, mem_latency, self.driver.alignment())?)
    }
}
