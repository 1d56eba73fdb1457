//! Formal checks on a core's Verilog, with Yosys and ABC.
//!
//! The properties are the SystemVerilog files in `properties/`. On a tiny heap they see a core only
//! at its ports. On a larger one, an induction also looks inside, at the core's invariant.

pub mod abc;
mod induction;
mod model;
mod modules;
mod netlist;
mod plan;
mod wrapper;

use hwalloc_host::ToolError;
use hwalloc_sim::{Error, Source};
use hwalloc_spec::Config;
use hwalloc_synth::{Workspace, YOSYS};
use serde::Serialize;

use abc::Answer;
pub use model::RESET;
use model::{Goals, Model};
pub use netlist::netlists_as_source;
use plan::{Claim, PROTOCOL, Pass};
pub use plan::{Limits, OutOfReach, Plan};
pub use wrapper::Wrapper;

/// What became of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case", tag = "result")]
pub enum Finding {
    /// The assertion holds for ever.
    Proved,
    /// The assertion holds for this many cycles from power-up.
    Bounded {
        /// How many.
        depth: u32,
    },
    /// Some run breaks the assertion.
    Failed {
        /// When.
        cycle: u32,
    },
    /// Some run meets the cover.
    Reached {
        /// The first cycle in which one can.
        cycle: u32,
    },
    /// No run was found that meets the cover, so the assertions may hold for want of a case.
    Unreached,
    /// Time ran out.
    Undecided,
}

impl Finding {
    /// Whether the assertion is proved for ever, or the cover reached.
    pub fn holds(self) -> bool {
        matches!(self, Self::Proved | Self::Reached { .. })
    }
}

/// One property, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The core or the circuit, with any condition on its inputs.
    pub subject: String,
    /// The property's label, in words.
    pub property: String,
    /// The result.
    #[serde(flatten)]
    pub finding: Finding,
}

/// The results of a [`Plan`], up to the first assertion that fails.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proof {
    /// In the order of the plan.
    pub checks: Vec<Check>,
    /// A waveform of the run that breaks an assertion, as VCD.
    pub counterexample: Option<String>,
}

/// Carries out `plan` on `source`. Each search may take `seconds`, and `progress` hears of it first.
pub fn prove(
    workspace: &Workspace,
    config: &Config,
    source: &Source,
    plan: &Plan,
    seconds: u32,
    progress: &mut dyn FnMut(&str),
) -> Result<Proof, Error> {
    workspace.write("core.v", &source.text)?;
    let mut proof = Proof::default();
    for claim in plan.claims(source) {
        progress(&claim.subject);
        let model = Model::build(workspace, config, source, &claim)?;
        for pass in &claim.passes {
            proof.check_assertions(&model, &claim, pass, seconds)?;
            if proof.counterexample.is_some() {
                return Ok(proof);
            }
        }
        if claim.has_covers {
            proof.check_covers(&model, &claim, seconds)?;
        }
    }
    if let Some(invariant) = plan.invariant(source) {
        proof.induce(workspace, config, source, &invariant, seconds, progress)?;
    }
    Ok(proof)
}

/// The `wanted` labels, sorted. With none, a search would succeed for want of anything to prove.
fn some_of(labels: &[String], wanted: impl Fn(&str) -> bool) -> Result<Vec<&String>, ToolError> {
    let mut labels = Vec::from_iter(labels.iter().filter(|label| wanted(label)));
    labels.sort();
    if labels.is_empty() {
        let log = "it left no assertion to prove".to_owned();
        return Err(ToolError::Failed { program: YOSYS.program.to_owned(), log });
    }
    Ok(labels)
}

impl Proof {
    fn check_assertions(
        &mut self,
        model: &Model,
        claim: &Claim,
        pass: &Pass,
        seconds: u32,
    ) -> Result<(), Error> {
        let labels = model.labels(Goals::Assertions)?;
        let wanted = |label: &str| pass.group.holds(label);
        // Once the step of an induction holds, only its base is left to search.
        let base = match pass.induction {
            Some(steps) if model.is_inductive(steps, seconds)? => Some(steps + 1),
            _ => None,
        };
        let finding = match model.refute(&labels, wanted, base.or(pass.depth), seconds)? {
            Answer::Never => Finding::Proved,
            Answer::NotWithin(depth) if Some(depth) == base => Finding::Proved,
            Answer::NotWithin(depth) if Some(depth) == pass.depth => Finding::Bounded { depth },
            Answer::NotWithin(_) | Answer::Unknown => Finding::Undecided,
            Answer::Met { output, cycle } => {
                self.record(&claim.subject, &labels[output], Finding::Failed { cycle });
                self.counterexample = Some(model.waveform()?);
                return Ok(());
            }
        };
        some_of(&labels, wanted)?
            .iter()
            .for_each(|label| self.record(&claim.subject, label, finding));
        Ok(())
    }

    fn check_covers(&mut self, model: &Model, claim: &Claim, seconds: u32) -> Result<(), Error> {
        let labels = model.labels(Goals::Covers)?;
        let (reached, others) = model.reach_covers(seconds)?;
        let cycle_of =
            |wanted| reached.iter().find(|(output, _)| *output == wanted).map(|met| met.1);
        let mut covers: Vec<_> = (0..).map(cycle_of).zip(&labels).collect();
        covers.sort();
        for (cycle, label) in covers {
            let finding = cycle.map_or(others, |cycle| Finding::Reached { cycle });
            self.record(&claim.subject, label, finding);
        }
        Ok(())
    }

    fn record(&mut self, subject: &str, label: &str, finding: Finding) {
        let property = label
            .rsplit('.')
            .next()
            .unwrap_or(label)
            .replace(PROTOCOL, "")
            .replace("__", ": ")
            .replace('_', " ");
        self.checks.push(Check { subject: subject.to_owned(), property, finding });
    }
}
