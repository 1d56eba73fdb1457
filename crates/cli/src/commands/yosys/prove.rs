//! `hwalloc prove`

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use hwalloc_hdl::{Interface, ModuleName};
use hwalloc_host::LateFile;
use hwalloc_prover::{Check, Finding, Limits, Plan, Proof, Wrapper, prove};
use hwalloc_sim::{Error, Source};
use hwalloc_spec::Config;
use hwalloc_synth::Workspace;
use serde_json::json;

use crate::{
    args::{
        bus::{BusArgs, Top},
        core::CoreArgs,
        verilog::VerilogArgs,
    },
    commands::Verdict,
    output,
};

/// Prove a core's Verilog correct, for every sequence of requests
#[derive(clap::Args)]
#[command(mut_arg("heap", |heap| heap.help("Heap size: any for pool, up to 8,192 minimum blocks for eft, and 8 to 32 for the others [default: one that is proved within a minute]")))]
#[command(
    after_help = "Examples:\n  hwalloc prove --core pbs\n  hwalloc prove --core eft\n  hwalloc prove --core ema --heap 1K --circuits\n  hwalloc prove --core ema --bus apb"
)]
pub struct Prove {
    /// Prove only the Sklansky detectors, OR-prefix circuit and countdown, which allows a large heap
    #[arg(long)]
    circuits: bool,
    /// Check the heap's properties for this many cycles from power-up, not for ever
    #[arg(long, value_name = "CYCLES", conflicts_with = "circuits", value_parser = clap::value_parser!(u32).range(3..=1000))]
    depth: Option<u32>,
    /// Exit with 2 if anything is left out, or holds only for some cycles
    #[arg(long, conflicts_with_all = ["circuits", "depth"])]
    complete: bool,
    /// Give up a search after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 1800, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    timeout: u32,
    #[command(flatten)]
    verilog: VerilogArgs,
    /// Where to write the waveform of a run that breaks a property
    #[arg(long, value_name = "FILE", default_value = "counterexample.vcd")]
    vcd: PathBuf,
    /// Keep the properties, scripts and logs in this folder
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

/// What a run does not even try to prove.
struct LeftOut {
    /// Why the core's answers are left out, if they are.
    core: Option<String>,
    wrapper: Vec<String>,
}

impl LeftOut {
    /// Each as a sentence.
    fn all(&self) -> Vec<String> {
        let core = self.core.iter().map(|why| format!("the core's answers are NOT proved: {why}"));
        core.chain(self.wrapper.iter().cloned()).collect()
    }
}

impl Prove {
    pub fn run(mut self) -> Result<Verdict> {
        let file = self.verilog.open(&mut self.core, &mut self.bus)?;
        ensure!(
            file.is_none() || self.core.has_a_heap(),
            "--verilog needs the --heap that the file was generated with\n  help: or give no option of the core, and the file's first line gives them all"
        );
        let top = self.top()?;
        ensure!(
            !top.config.has_parity(),
            "prove cannot go with --parity\n  help: prove the core without it, which is the one inside, and run `hwalloc flips`"
        );
        file.iter().try_for_each(|file| file.check_against(&top))?;
        let (plan, mut core_left_out) = self.plan(&top)?;
        let source = match &file {
            Some(file) => file.source.clone(),
            None => Source::print(
                &top.config,
                top.interface,
                ModuleName::default_for(top.config.core()),
            )?,
        };
        let wrapper =
            top.has_a_wrapper().then(|| Wrapper::new(&top.config, top.interface, &source));
        let core = wrapper.as_ref().map_or(Some(source.clone()), Wrapper::core);
        if core.is_none() {
            core_left_out = Some(format!("{} holds no instance called core", source.top));
        }
        let wrapper = wrapper.filter(|_| !self.circuits);
        let left_out = LeftOut {
            core: core_left_out,
            wrapper: wrapper.iter().flat_map(Wrapper::left_out).collect(),
        };

        let vcd = LateFile::new(&self.vcd)?;
        let workspace = Workspace::new(self.keep.as_deref())?;
        let proof = self.carry_out(&workspace, &top.config.bare(), wrapper, core.zip(plan));
        let proof = proof.map_err(|error| match &file {
            Some(file) => file.blame("prove", error),
            None => error.into(),
        })?;
        ensure!(
            !proof.checks.is_empty(),
            "{} has no Sklansky detector, OR-prefix circuit or countdown",
            source.top
        );

        // A file that cannot be written must not hide a fault.
        let saved = proof.counterexample.as_ref().is_some_and(|waveform| {
            vcd.write(waveform)
                .inspect_err(|error| output::note(format_args!("warning: {error}")))
                .is_ok()
        });
        self.report(&top, &proof.checks, &left_out, saved)
    }

    /// The core's proofs. A wrapper's rules hold at any size, so there a core that is out of reach
    /// is only left out, with the reason.
    fn plan(&self, top: &Top) -> Result<(Option<Plan>, Option<String>)> {
        let core = top.config;
        let plan = match top.interface {
            _ if self.circuits => Plan::circuits(&core),
            Interface::FreeList => Plan::free_list(&core, self.depth),
            _ => Plan::whole_core(&core, self.depth),
        };
        match plan {
            Err(why) if top.has_a_wrapper() && !(self.circuits || self.depth.is_some()) => {
                Ok((Plan::circuits(&core).ok(), why.to_string().lines().next().map(str::to_owned)))
            }
            plan => Ok((Some(plan?), None)),
        }
    }

    /// The wrapper comes first, as its proof is the quicker.
    fn carry_out(
        &self,
        workspace: &Workspace,
        config: &Config,
        wrapper: Option<Wrapper>,
        core: Option<(Source, Plan)>,
    ) -> Result<Proof, Error> {
        let mut progress = |subject: &str| output::note(format_args!("proving: {subject}"));
        let mut proof = Proof::default();
        if let Some(wrapper) = wrapper {
            progress("the wrapper");
            proof = wrapper.prove(workspace, self.timeout)?;
        }
        if let Some((source, plan)) = core.filter(|_| proof.counterexample.is_none()) {
            let inner = prove(workspace, config, &source, &plan, self.timeout, &mut progress)?;
            proof.checks.extend(inner.checks);
            proof.counterexample = inner.counterexample;
        }
        Ok(proof)
    }

    fn top(&self) -> Result<Top> {
        if self.core.has_a_heap() {
            return self.bus.top(&self.core.config()?);
        }
        let smallest = self.bus.top(&self.core.builder().smallest_heap().build()?)?.config;
        let blocks = Limits::of(&smallest).quick.max(smallest.blocks());
        let heap = u64::from(smallest.min_block()) * u64::from(blocks);
        let config = smallest.to_builder().heap(heap).build()?;
        let top = self.bus.top(&config)?;
        output::note(format_args!(
            "no --heap given, so proving one of {blocks} minimum blocks: --heap {}",
            config.heap()
        ));
        Ok(top)
    }

    fn report(
        &self,
        top: &Top,
        checks: &[Check],
        left_out: &LeftOut,
        saved: bool,
    ) -> Result<Verdict> {
        let count = |wanted: fn(Finding) -> bool| {
            checks.iter().filter(|check| wanted(check.finding)).count()
        };
        let proved = count(|finding| finding == Finding::Proved);
        let bounded = count(|finding| matches!(finding, Finding::Bounded { .. }));
        let covered = count(|finding| matches!(finding, Finding::Reached { .. }));
        let failed =
            count(|finding| matches!(finding, Finding::Failed { .. } | Finding::Unreached));
        let undecided = count(|finding| finding == Finding::Undecided);

        let gaps = left_out.all();

        if self.json {
            output::json(&json!({
                "options": top.arguments(),
                "heap": top.config.heap(),
                "proved": proved,
                "bounded": bounded,
                "covered": covered,
                "failed": failed,
                "undecided": undecided,
                "core_left_out": left_out.core,
                "left_out": gaps,
                "checks": checks,
                "counterexample": saved.then(|| self.vcd.to_string_lossy()),
            }))?;
        } else {
            output::print(top.arguments())?;
            for group in checks.chunk_by(|a, b| a.subject == b.subject) {
                let rows = group
                    .iter()
                    .map(|check| vec![format!("  {}", check.property), describe(check.finding)]);
                output::print(format_args!(
                    "\n{}",
                    output::table(&[group[0].subject.as_str(), ""], rows)
                ))?;
            }
            output::print(format_args!(
                "\n{proved} proved, {bounded} bounded, {covered} covers reached, {failed} failed"
            ))?;
            if saved {
                output::print(format_args!("counterexample: {}", self.vcd.display()))?;
            }
        }
        gaps.iter().for_each(|gap| output::note(format_args!("warning: {gap}")));
        if left_out.core.is_some() {
            output::note(
                "  help: `hwalloc verify` tests this very file; prove takes the same options with a small --heap",
            );
        }
        if failed > 0 {
            return Ok(Verdict::Fault);
        }
        if undecided > 0 {
            bail!(
                "{undecided} properties are undecided after the limit of {} seconds\n  help: raise --timeout, or lower --heap or --depth",
                self.timeout
            );
        }
        if self.complete {
            ensure!(gaps.is_empty(), "the proof is not --complete: {}", gaps.join("; "));
            ensure!(
                bounded == 0,
                "the proof is not --complete: {bounded} properties hold only for some cycles\n  help: docs/trust/proofs.md lists the heaps that are proved for ever"
            );
        }
        Ok(Verdict::Done)
    }
}

fn describe(finding: Finding) -> String {
    match finding {
        Finding::Proved => "proved".to_owned(),
        Finding::Bounded { depth } => format!("holds for {depth} cycles"),
        Finding::Failed { cycle } => format!("FAILS in cycle {cycle}"),
        Finding::Reached { cycle } => format!("reached in cycle {cycle}"),
        Finding::Unreached => "NOT REACHED".to_owned(),
        Finding::Undecided => "undecided".to_owned(),
    }
}
