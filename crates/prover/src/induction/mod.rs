//! Proofs by induction over requests or cycles, with the core's invariant supplied. See `properties/step.sv`.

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
use hwalloc_spec::{Config, Op, Structure};
use hwalloc_synth::Workspace;

use super::{Finding, Proof, model};
use runs::Runs;
use sat::Search;
use steps::InductiveStep;

/// The text of these files in `properties/`, one after another.
macro_rules! properties {
    ($($file:literal),+) => { concat!($(include_str!(concat!("../properties/", $file))),+) };
}
use properties;

/// What holds of a core between two steps, and the signals that this speaks of, both as Verilog.
pub struct Invariant {
    text: String,
    probes: String,
    frame: Frame,
    responses_wait: bool,
}

/// What one step of an induction spans.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    /// From one rest to the next: `step.sv`.
    Request,
    /// The same, with only a few words of each RAM watched.
    LocalRequest,
    /// One request's way through a pipeline: `pipeline_step.sv`.
    Pipeline,
    /// A few cycles, in which one word of each RAM is watched: `window_step.sv`.
    Window,
    /// The same, at the ports of a free list.
    FreeListWindow,
}

impl Invariant {
    pub fn of(config: &Config, source: &Source) -> Option<Self> {
        let (responses_wait, config) = (config.lets_responses_wait(), &config.bare());
        let frame = if config.interval().is_some() { Frame::Pipeline } else { Frame::Request };
        let (text, probes, frame) = match config.description().structure {
            Structure::Eft if config.blocks() > config.description().proofs.inductive => (
                properties!("local_words.svh", "local_requests.svh"),
                probes::eft::local(config, source),
                Frame::LocalRequest,
            ),
            Structure::Eft => {
                (properties!("eft.svh", "extents.svh"), probes::eft::on_chip(config, source), frame)
            }
            Structure::CachedEft => {
                (properties!("cached_eft.svh", "extents.svh"), probes::eft::cached(config), frame)
            }
            Structure::Pbs if config.latency() > Some(2) => (
                properties!(
                    "deep_pbs.svh",
                    "pbs.svh",
                    "lists.svh",
                    "pbs_buddies.svh",
                    "deep_pbs_ahead.svh"
                ),
                probes::buddy::deep_pbs(config, responses_wait),
                frame,
            ),
            Structure::Pbs => (
                properties!("pbs.svh", "lists.svh", "pbs_buddies.svh"),
                probes::buddy::pbs(config),
                frame,
            ),
            Structure::Buddy => {
                (properties!("buddy.svh", "lists.svh"), probes::buddy::with_headers(config), frame)
            }
            Structure::Pool => (
                properties!("watched_block.svh", "pool.svh", "pool_rings.svh"),
                probes::pool::core(config),
                Frame::Window,
            ),
            Structure::Ema => return None,
        };
        Some(Self { text: text.to_owned(), probes, frame, responses_wait })
    }

    /// Whether the core has one that speaks of a few words at a time, for a heap too large for its other.
    pub fn can_be_local(config: &Config) -> bool {
        matches!(config.description().structure, Structure::Eft)
            && !(config.serves(Op::Retain) || config.serves(Op::Mark))
    }

    pub fn of_free_list(config: &Config) -> Self {
        let text = properties!("watched_block.svh", "free_list.svh", "free_list_ring.svh");
        let probes = probes::pool::free_list(config);
        Self { text: text.to_owned(), probes, frame: Frame::FreeListWindow, responses_wait: true }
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
        for step in InductiveStep::all(config, invariant.frame) {
            let (subject, cycle) = (step.subject(), step.rest_due);
            progress(&subject);
            let runs = Runs::of(&circuit, &step, invariant);
            let finding = match runs.refute(seconds)? {
                Search::Impossible => Finding::Proved,
                Search::GaveUp => Finding::Undecided,
                Search::Found(run) => {
                    let (label, cycle) = runs.broken_by(&run);
                    self.record(&subject, label, Finding::Failed { cycle });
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
