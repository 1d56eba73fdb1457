//! Proofs by induction over requests, with the core's invariant supplied. See `properties/step.sv`.

mod cases;
mod circuit;
mod cnf;
mod formula;
mod probes;
mod runs;
mod sat;
mod steps;
#[cfg(test)]
mod tests;

use hwalloc_sim::{Error, Source};
use hwalloc_spec::{Config, Structure};
use hwalloc_synth::Workspace;

use super::{Finding, Proof, model};
use runs::Runs;
use sat::Search;
use steps::InductiveStep;

/// What holds of a core at rest, and the signals that this speaks of, both as Verilog.
pub struct Invariant {
    text: String,
    probes: String,
}

impl Invariant {
    pub fn of(config: &Config, source: &Source) -> Option<Self> {
        let with_lists = |own: &str| own.to_owned() + include_str!("../properties/lists.svh");
        let with_extents = |own: &str| own.to_owned() + include_str!("../properties/extents.svh");
        let (text, probes) = match config.description().structure {
            Structure::Eft => {
                (with_extents(include_str!("../properties/eft.svh")), probes::eft(config, source))
            }
            Structure::Pbs => {
                (with_lists(include_str!("../properties/pbs.svh")), probes::pbs(config))
            }
            Structure::Buddy => {
                (with_lists(include_str!("../properties/buddy.svh")), probes::buddy(config))
            }
            Structure::CachedEft => (
                with_extents(include_str!("../properties/cached_eft.svh")),
                probes::cached_eft(config),
            ),
            Structure::Ema | Structure::Pool => return None,
        };
        Some(Self { text, probes })
    }
}

impl Proof {
    /// Checks each step in turn, up to the first that fails.
    pub(super) fn induce(
        &mut self,
        workspace: &Workspace,
        config: &Config,
        source: &Source,
        invariant: &Invariant,
        seconds: u32,
        progress: &mut dyn FnMut(&str),
    ) -> Result<(), Error> {
        sat::CADICAL.command()?;
        let circuit = steps::build(workspace, config, source, invariant)?;
        for step in InductiveStep::all(config) {
            let (subject, cycle) = (step.subject(), step.rest_due);
            progress(&subject);
            let runs = Runs::of(&circuit, &step, invariant);
            let finding = match runs.refute(seconds)? {
                Search::Impossible => Finding::Proved,
                Search::GaveUp => Finding::Undecided,
                Search::Found(run) => {
                    self.record(&subject, runs.broken_by(&run), Finding::Failed { cycle });
                    let witness = circuit.witness(&step.constants(), &run.inputs);
                    self.counterexample = Some(model::replay(workspace, "step", &witness)?);
                    break;
                }
            };
            runs.assertions.iter().for_each(|label| self.record(&subject, label, finding));
            for (name, search) in runs.reach_covers(seconds)? {
                let finding = match search {
                    Search::Found(_) => Finding::Reached { cycle },
                    Search::Impossible => Finding::Unreached,
                    Search::GaveUp => Finding::Undecided,
                };
                self.record(&subject, name, finding);
            }
        }
        Ok(())
    }
}
