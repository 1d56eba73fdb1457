//! Reference, model and RTL side by side.
//!
//! The model's outputs drive the memory and the requester. The RTL gets the same inputs and must
//! give the same outputs, and each response must be the reference's. A core inside a wrapper has
//! rigs of its own, in `wrapped`.

mod bench;
mod case;
mod layout;
mod noise;
mod payloads;
mod rams;
mod random;
mod requester;
mod run;
mod shrink;
mod situations;
mod step;
mod workload;
mod wrapped;

use hwalloc_hdl::Interface;
use hwalloc_sim::{CompiledDesign, Error, Fault, Waveform};
use hwalloc_spec::Status;

pub use case::{Case, CaseError};
pub use rams::RamTraffic;
use run::Run;
pub use shrink::shrink;
pub use situations::{Coverage, Situation};
pub use step::{Action, Step};
pub use workload::Workload;
use wrapped::{Board, Cpu, FreeListRig, PortRig};

/// The first thing that a run found wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// When, counted from the end of the first reset.
    pub cycle: u64,
    /// What.
    pub fault: Fault,
    /// How many of the workload's steps had begun.
    pub steps: usize,
}

/// How far a run got.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The workload's own requests that the core accepted.
    pub requests: u64,
    /// The requests that the testbench slipped in among a trace's.
    pub extra_requests: u64,
    /// How many of the workload's own requests got each status, by its code.
    pub statuses: [u64; 4],
    /// Resets after the first.
    pub resets: u64,
    /// Clock cycles.
    pub cycles: u64,
    /// The accesses to the design's RAMs, unless those cannot be seen.
    pub rams: Option<RamTraffic>,
    /// The rare cases that it reached, and those that it did not.
    pub situations: Coverage,
    /// What ended the run early, if anything did.
    pub mismatch: Option<Mismatch>,
}

impl Outcome {
    fn count(&mut self, step: Step, status: Status) {
        if step.extra {
            self.extra_requests += 1;
        } else {
            self.requests += 1;
            self.statuses[status as usize] += 1;
        }
    }
}

/// Runs `workload` on a fresh instance of `design`, up to the first mismatch.
///
/// Reads take `mem_latency` edges or, at random, more. `progress` hears the requests accepted so far.
pub fn verify(
    design: &CompiledDesign,
    workload: &Workload<'_>,
    mem_latency: u32,
    waveform: Option<&mut Waveform>,
    progress: &mut dyn FnMut(u64),
) -> Result<Outcome, Error> {
    let Some((pinout, simulation)) = design.start_wrapper()? else {
        let bench = bench::Bench::new(design, mem_latency, waveform)?;
        return Run::new(design, bench).through(workload, progress);
    };
    let board = Board::new(pinout, simulation, design.strap, waveform)?;
    if design.interface() == Interface::FreeList {
        FreeListRig::new(design.config(), board).through(workload, progress)
    } else if design.interface().has_registers() {
        Run::new(design, Cpu::new(design, board, mem_latency)).through(workload, progress)
    } else {
        Run::new(design, PortRig::new(design, board, mem_latency)).through(workload, progress)
    }
}
