//! `hwalloc verify`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use hwalloc_host::{LateFile, is_stdout};
use hwalloc_sim::{Backend, CompiledDesign, Events, Waveform, Window};
use hwalloc_study::USUAL_POOLS;
use hwalloc_testbench::{Action, Case, Mismatch, Workload, shrink, verify};

use super::findings::{Findings, LeftCase};
use crate::{
    args::{
        bench::BenchArgs,
        bus::{Bus, BusArgs, Top},
        one_of,
        text::read_text,
        trace::TraceArgs,
        verilog::{VerilogArgs, VerilogFile},
    },
    commands::Verdict,
    output, progress,
};

/// Run reference, model and RTL in lockstep, and stop at the first difference
#[derive(clap::Args)]
#[command(mut_arg("trace", |trace| trace.required(false)))]
#[command(
    after_help = "Examples:\n  hwalloc verify --core pbs --random 20000 --seed 7\n  hwalloc verify --core pbs --heap 1K --bus apb --random 500"
)]
pub struct Verify {
    #[command(flatten)]
    trace: Option<TraceArgs>,
    /// Send this many random requests [default: 10000, without a trace]
    #[arg(long, value_name = "N", conflicts_with = "trace", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,
    /// Seeds the random requests, and the stalls and delays
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Run the case that a mismatch left
    #[arg(long, value_name = "FILE", conflicts_with_all = ["trace", "random", "seed", "mem_latency"])]
    replay: Option<PathBuf>,
    /// What runs the RTL; `model` checks the model against the reference alone [default: rust-hdl; for a file or a wrapper, icarus]
    #[arg(long, value_parser = one_of::<Backend>())]
    backend: Option<Backend>,
    #[command(flatten)]
    verilog: VerilogArgs,
    /// Where a mismatch leaves its shrunk case, with a waveform of the same stem
    #[arg(long, value_name = "FILE", default_value = "mismatch.case")]
    case: PathBuf,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    bench: BenchArgs,
    #[command(flatten)]
    bus: BusArgs,
}

/// The core under test.
struct Subject {
    top: Top,
    backend: Backend,
    file: Option<VerilogFile>,
}

impl Subject {
    fn build(&self, probed: bool) -> Result<CompiledDesign> {
        let (Top { config, interface }, file) = (self.top, self.file.as_ref());
        let design = CompiledDesign::behind(
            interface,
            &config,
            self.backend,
            file.map(|it| &it.source),
            probed,
        );
        design.map_err(|error| match file {
            Some(file) => file.blame("run", error),
            None => error.into(),
        })
    }
}

impl Verify {
    pub fn run(mut self) -> Result<Verdict> {
        let file = self.verilog.open(&mut self.bench.core, &mut self.bus)?;
        let in_process =
            file.is_none() && self.bus.top(&self.bench.check(Backend::Model)?)?.is_bare();
        let most_pools = if self.bus.bus == Bus::FreeList { 1 } else { USUAL_POOLS };
        let backend =
            self.backend.unwrap_or(if in_process { Backend::RustHdl } else { Backend::Icarus });
        self.bench.check(backend)?;
        ensure!(
            !(self.bus.heap_ram && self.bench.memory.is_given()),
            "--mem-latency makes no sense with --heap-ram, whose RAM answers in one edge"
        );
        let case_file = LateFile::new(&self.case)?;
        let replay = self.replay.as_deref().map(read_case).transpose()?;
        let trace = self.trace.as_ref().map(TraceArgs::open).transpose()?;
        let config = match &trace {
            Some(trace) => self.bench.config_for(trace, backend, None, most_pools)?.0,
            None => self.bench.core.config()?,
        };
        let top = self.bus.top(&config)?;
        file.iter().try_for_each(|file| file.check_against(&top))?;
        let subject = Subject { top, backend, file };

        let open = trace
            .as_ref()
            .map(|trace| move || Ok(Box::new(progress::events(trace)?) as Box<Events>));
        let requests = self.random.unwrap_or(Workload::DEFAULT_REQUESTS);
        let workload = match (&open, &replay) {
            (Some(open), _) => Workload::Trace { open, seed: self.seed },
            (_, Some(case)) => Workload::Steps(&case.steps),
            _ => Workload::Random { requests, seed: self.seed },
        };
        let of_the_case =
            replay.as_ref().filter(|_| !self.bus.heap_ram).map(|case| case.mem_latency);
        let mem_latency = of_the_case.unwrap_or(self.bench.mem_latency()?);

        let mut waveform = self.bench.waveform(&config)?;
        let design = subject.build(waveform.is_some())?;
        let bar = matches!(workload, Workload::Random { .. })
            .then(|| progress::bar(requests, "random requests"));
        let mut shown = 0;
        let outcome = verify(&design, &workload, mem_latency, waveform.as_mut(), &mut |done| {
            bar.iter().for_each(|bar| bar.inc(done - std::mem::replace(&mut shown, done)));
        })?;
        drop(bar);

        let saved = waveform.map(Waveform::finish).transpose();
        let mut case = None;
        if let Some(mismatch) = &outcome.mismatch {
            // A file that cannot be written must not hide the mismatch.
            let warn = |error| output::note(format_args!("warning: {error:#}"));
            saved.map_err(|error| warn(anyhow!(error))).ok();
            if self.replay.is_none() {
                case = self
                    .leave_case(case_file, &subject, &design, &workload, mem_latency, mismatch)
                    .map_err(warn)
                    .ok();
            }
        } else {
            saved?;
            // A fault in the state after reset shrinks to a case with no request, which must replay.
            let asks = |case: &Case| {
                case.steps.iter().any(|step| !matches!(step.action, Action::Reset { .. }))
            };
            match (outcome.requests, &replay) {
                (1.., _) => {}
                (0, None) => bail!("the trace has no requests, so it checks nothing"),
                (0, Some(case)) if asks(case) => bail!(
                    "this design can be sent none of the case's requests, so it checks nothing\n  help: the case's first line has the options that it was made for"
                ),
                (0, Some(_)) => output::note("warning: the case has no requests"),
            }
        }

        let verdict = if outcome.mismatch.is_some() { Verdict::Fault } else { Verdict::Done };
        let findings = Findings { top, backend, outcome, case };
        if self.json { output::json(&findings.json()) } else { output::print(findings.text()) }?;
        Ok(verdict)
    }

    /// Writes a shrunk case and, if it has a name to share, its waveform.
    fn leave_case(
        &self,
        file: LateFile,
        subject: &Subject,
        design: &CompiledDesign,
        workload: &Workload,
        mem_latency: u32,
        mismatch: &Mismatch,
    ) -> Result<LeftCase> {
        output::note("found a mismatch; shrinking it");
        let case = shrink(design, workload, mem_latency, mismatch)?;
        let quote = |path: &Path| {
            shlex::try_quote(&path.to_string_lossy())
                .map(String::from)
                .context("a file's name cannot be quoted")
        };
        let mut command = format!(
            "hwalloc verify --replay={} {} --backend {}",
            quote(if is_stdout(&self.case) { Path::new("/dev/stdin") } else { &self.case })?,
            subject.top.arguments(),
            subject.backend
        );
        if let Some(VerilogFile { path, source, .. }) = &subject.file {
            command += &format!(" --verilog={} --name {}", quote(path)?, source.top);
        }
        let comment: String = command.lines().map(|line| format!("# {line}\n")).collect();
        file.write(format!("{comment}{case}"))?;
        let left = LeftCase { path: self.case.clone(), steps: case.steps.len(), replay: command };
        if is_stdout(&self.case) {
            return Ok(left);
        }

        let mut waveform =
            Waveform::create(&self.case.with_extension("vcd"), &subject.top.config, Window::ALL)?;
        verify(
            &subject.build(true)?,
            &Workload::Steps(&case.steps),
            mem_latency,
            Some(&mut waveform),
            &mut |_| {},
        )?;
        waveform.finish()?;
        Ok(left)
    }
}

fn read_case(path: &Path) -> Result<Case> {
    read_text(path)?.parse().map_err(|error: hwalloc_testbench::CaseError| {
        anyhow!("{error}\n  --> {}:{}", path.display(), error.line)
    })
}
