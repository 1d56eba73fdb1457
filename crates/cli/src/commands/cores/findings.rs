//! What `verify` prints.

use std::path::PathBuf;

use hwalloc_sim::{Backend, Fault};
use hwalloc_spec::Status;
use hwalloc_testbench::{Mismatch, Outcome, Situation};
use serde_json::{Value, json};

use crate::args::bus::Top;

/// The files that a mismatch left.
pub struct LeftCase {
    pub path: PathBuf,
    pub steps: usize,
    pub replay: String,
}

pub struct Findings {
    pub top: Top,
    pub backend: Backend,
    pub outcome: Outcome,
    pub case: Option<LeftCase>,
}

pub fn names(situations: impl Iterator<Item = Situation>) -> Vec<String> {
    situations.map(|situation| situation.to_string()).collect()
}

impl Findings {
    pub fn json(&self) -> Value {
        let outcome = &self.outcome;
        let [ok, out_of_memory, bad_request, bad_address] = outcome.statuses;
        json!({
            "options": self.top.arguments(),
            "heap": self.top.config.heap(),
            "backend": self.backend,
            "requests": outcome.requests,
            "extra_requests": outcome.extra_requests,
            "statuses": {
                "ok": ok,
                "out_of_memory": out_of_memory,
                "bad_request": bad_request,
                "bad_address": bad_address,
            },
            "resets": outcome.resets,
            "cycles": outcome.cycles,
            "ram_accesses": outcome.rams,
            "situations": {
                "reached": names(outcome.situations.reached()),
                "unreached": names(outcome.situations.unreached()),
            },
            "mismatches": u8::from(outcome.mismatch.is_some()),
            "mismatch": outcome.mismatch.as_ref().map(|mismatch| self.mismatch_json(mismatch)),
        })
    }

    fn mismatch_json(&self, mismatch: &Mismatch) -> Value {
        let (pin, model, rtl) = match &mismatch.fault {
            Fault::Pin { pin, model, rtl } => (Some(pin), Some(model), Some(rtl)),
            Fault::Unknown { pin, .. } => (Some(pin), None, None),
            _ => (None, None, None),
        };
        json!({
            "cycle": mismatch.cycle,
            "message": mismatch.fault.to_string(),
            "pin": pin,
            "model": model,
            "rtl": rtl,
            "replay": self.case.as_ref().map(|case| &case.replay),
        })
    }

    pub fn text(&self) -> String {
        let Outcome {
            requests,
            extra_requests,
            statuses,
            resets,
            cycles,
            situations,
            mismatch,
            ..
        } = &self.outcome;
        let seen = (0..).zip(statuses).filter(|&(_, &count)| count > 0);
        let answers: String =
            seen.map(|(code, count)| format!(", {count} {}", Status::from_code(code))).collect();
        let mut lines = vec![
            format!("{} ({})", self.top.arguments(), self.backend),
            format!("{requests} requests{answers}"),
            format!("{cycles} cycles, with {resets} resets and {extra_requests} added requests"),
        ];
        if let Some(rams) = self.outcome.rams.filter(|it| it.writes > 0 && *requests > 0) {
            let [reads, writes] = [rams.reads, rams.writes]
                .map(|all| all as f64 / (requests + extra_requests) as f64);
            lines.push(format!("{reads:.1} reads and {writes:.1} writes of RAM for each request"));
        }
        match mismatch {
            Some(Mismatch { cycle, fault, .. }) => {
                lines.push(format!("mismatch in cycle {cycle}: {fault}"))
            }
            None => {
                let reached = situations.reached().count();
                let all = reached + situations.unreached().count();
                lines.push(format!("{reached} of {all} situations reached"));
                lines.extend(situations.unreached().map(|it| format!("  never reached: {it}")));
                lines.push("0 mismatches".into());
            }
        }
        if let Some(LeftCase { path, steps, replay }) = &self.case {
            lines.push(format!("  case: {} ({steps} steps)", path.display()));
            if !hwalloc_host::is_stdout(path) {
                lines.push(format!("  waveform: {}", path.with_extension("vcd").display()));
            }
            lines.push(format!("  replay: {replay}"));
        }
        lines.join("\n")
    }
}
