//! `hwalloc verify`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use hwalloc_hdl::ModuleName;
use hwalloc_host::write_file;
use hwalloc_spec::{Config, Status};
use hwalloc_testbench::{
    Backend, Case, Design, Events, Fault, Mismatch, Outcome, Source, Waveform, Window, Workload,
    shrink, verify,
};
use serde_json::json;

use crate::{
    args::{
        bench::BenchArgs,
        one_of,
        text::{read_source, read_text},
        trace::TraceArgs,
    },
    commands::Verdict,
    output, progress,
};

const DEFAULT_REQUESTS: u64 = 10_000;

/// Run reference, model and RTL in lockstep, and stop at the first difference
#[derive(clap::Args)]
#[command(mut_arg("trace", |trace| trace.required(false)))]
#[command(after_help = "Example:\n  hwalloc verify --core pbs --random 20000 --seed 7")]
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
    /// What runs the RTL; `model` checks the model against the reference alone [default: rust-hdl; with --verilog, icarus]
    #[arg(long, value_parser = one_of::<Backend>())]
    backend: Option<Backend>,
    /// Check this file, as generated with the same options, in Icarus or Verilator
    #[arg(long, value_name = "FILE")]
    verilog: Option<PathBuf>,
    /// That file's top module [default: hwalloc_CORE]
    #[arg(long, value_name = "MODULE", requires = "verilog")]
    name: Option<ModuleName>,
    /// Where a mismatch leaves its shrunk case, with a waveform of the same stem
    #[arg(long, value_name = "FILE", default_value = "mismatch.case")]
    case: PathBuf,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    bench: BenchArgs,
}

/// The core under test.
struct Subject {
    config: Config,
    backend: Backend,
    source: Option<Source>,
}

impl Subject {
    fn build(&self, probed: bool) -> Result<Design> {
        Ok(Design::build(&self.config, self.backend, self.source.as_ref(), probed)?)
    }
}

impl Verify {
    pub fn run(self) -> Result<Verdict> {
        let backend = self.backend.unwrap_or(if self.verilog.is_some() {
            Backend::Icarus
        } else {
            Backend::RustHdl
        });
        self.bench.check(backend)?;
        ensure!(
            self.case.extension().is_none_or(|ending| ending != "vcd" && ending != "gtkw"),
            "--case must not end in .vcd or .gtkw: those names are for its waveform"
        );
        let source = self.verilog.as_deref().map(|path| self.read_source(path)).transpose()?;
        let replay = self.replay.as_deref().map(read_case).transpose()?;
        let trace = self.trace.as_ref().map(TraceArgs::open).transpose()?;
        let config = match &trace {
            Some(trace) => self.bench.config_for(trace, backend)?,
            None => self.bench.core.config()?,
        };
        let subject = Subject { config, backend, source };

        let open = trace
            .as_ref()
            .map(|trace| move || Ok(Box::new(progress::events(trace)?) as Box<Events>));
        let requests = self.random.unwrap_or(DEFAULT_REQUESTS);
        let workload = match (&open, &replay) {
            (Some(open), _) => Workload::Trace { open, seed: self.seed },
            (_, Some(case)) => Workload::Steps(&case.steps),
            _ => Workload::Random { requests, seed: self.seed },
        };
        let mem_latency =
            replay.as_ref().map_or(self.bench.mem_latency()?, |case| case.mem_latency);

        let mut waveform = self.bench.waveform(&config)?;
        let design = subject.build(waveform.is_some()).map_err(|error| self.blame_source(error))?;
        let bar = matches!(workload, Workload::Random { .. })
            .then(|| progress::bar(requests, "random requests"));
        let mut shown = 0;
        let outcome = verify(&design, &workload, mem_latency, waveform.as_mut(), &mut |done| {
            bar.iter().for_each(|bar| bar.inc(done - std::mem::replace(&mut shown, done)));
        })?;
        drop(bar);

        // A file that cannot be written must not hide a mismatch.
        let saved = waveform.map(Waveform::finish).transpose();
        let Some(mismatch) = &outcome.mismatch else {
            saved?;
            self.report(&subject, &outcome, None)?;
            return Ok(Verdict::Done);
        };
        let case = match &self.replay {
            Some(_) => Ok(None),
            None => self.leave_case(&subject, &design, &workload, mem_latency, mismatch).map(Some),
        };
        saved
            .err()
            .map(anyhow::Error::from)
            .iter()
            .chain(case.as_ref().err())
            .for_each(|error| output::note(format_args!("warning: {error:#}")));
        self.report(&subject, &outcome, case.unwrap_or_default())?;
        Ok(Verdict::Fault)
    }

    fn read_source(&self, path: &Path) -> Result<Source> {
        let top =
            self.name.clone().unwrap_or_else(|| ModuleName::default_for(self.bench.core.core));
        read_source(path, top)
    }

    fn blame_source(&self, error: anyhow::Error) -> anyhow::Error {
        match &self.verilog {
            Some(path) => error.context(format!("cannot run {} (as core.v)", path.display())),
            None => error,
        }
    }

    /// Writes a shrunk case and its waveform, and returns its length and the command that replays it.
    fn leave_case(
        &self,
        subject: &Subject,
        design: &Design,
        workload: &Workload,
        mem_latency: u32,
        mismatch: &Mismatch,
    ) -> Result<(usize, String)> {
        output::note("found a mismatch; shrinking it");
        let case = shrink(design, workload, mem_latency, mismatch)?;
        let quote = |path: &Path| {
            shlex::try_quote(&path.to_string_lossy())
                .map(String::from)
                .context("a file's name cannot be quoted")
        };
        let mut command = format!(
            "hwalloc verify --replay={} {} --backend {}",
            quote(&self.case)?,
            subject.config.arguments(),
            subject.backend
        );
        if let Some((path, source)) = self.verilog.as_deref().zip(subject.source.as_ref()) {
            command += &format!(" --verilog={} --name {}", quote(path)?, source.top);
        }
        let comment: String = command.lines().map(|line| format!("# {line}\n")).collect();
        write_file(&self.case, format!("{comment}{case}"))?;

        let mut waveform =
            Waveform::create(&self.case.with_extension("vcd"), &subject.config, Window::ALL)?;
        verify(
            &subject.build(true)?,
            &Workload::Steps(&case.steps),
            mem_latency,
            Some(&mut waveform),
            &mut |_| {},
        )?;
        waveform.finish()?;
        Ok((case.steps.len(), command))
    }

    fn report(
        &self,
        subject: &Subject,
        outcome: &Outcome,
        case: Option<(usize, String)>,
    ) -> Result<()> {
        let Outcome { requests, extra_requests, resets, cycles, mismatch, .. } = outcome;
        let [ok, out_of_memory, bad_request, bad_address] = outcome.statuses;
        if self.json {
            let pin = mismatch.as_ref().and_then(|mismatch| match mismatch.fault {
                Fault::Pin { pin, model, rtl } => Some((pin, model, rtl)),
                _ => None,
            });
            return output::json(&json!({
                "options": subject.config.arguments(),
                "heap": subject.config.heap(),
                "backend": subject.backend,
                "requests": requests,
                "extra_requests": extra_requests,
                "statuses": {"ok": ok, "out_of_memory": out_of_memory, "bad_request": bad_request, "bad_address": bad_address},
                "resets": resets,
                "cycles": cycles,
                "mismatches": u8::from(mismatch.is_some()),
                "mismatch": mismatch.as_ref().map(|mismatch| json!({
                    "cycle": mismatch.cycle,
                    "message": mismatch.fault.to_string(),
                    "pin": pin.map(|pin| pin.0),
                    "model": pin.map(|pin| pin.1),
                    "rtl": pin.map(|pin| pin.2),
                    "replay": case.map(|(_, command)| command),
                })),
            }));
        }

        let statuses: Vec<String> = (0..)
            .zip(outcome.statuses)
            .filter(|&(_, count)| count > 0)
            .map(|(code, count)| format!("{count} {}", Status::from_bits(code)))
            .collect();
        output::print(format_args!("{} ({})", subject.config.arguments(), subject.backend))?;
        output::print(format_args!(
            "{requests} requests ({}), {extra_requests} added by the testbench, {resets} resets, {cycles} cycles",
            statuses.join(", ")
        ))?;
        let Some(Mismatch { cycle, fault, .. }) = mismatch else {
            return output::print("0 mismatches");
        };
        output::print(format_args!("mismatch in cycle {cycle}: {fault}"))?;
        case.map_or(Ok(()), |(steps, command)| {
            let waveform = self.case.with_extension("vcd");
            output::print(format_args!(
                "  case: {} ({steps} steps)\n  waveform: {}\n  replay: {command}",
                self.case.display(),
                waveform.display()
            ))
        })
    }
}

fn read_case(path: &Path) -> Result<Case> {
    read_text(path)?.parse().map_err(|error: hwalloc_testbench::CaseError| {
        anyhow!("{error}\n  --> {}:{}", path.display(), error.line)
    })
}
