//! Runs a design: on its model, on its kernels, or as Verilog in Icarus or Verilator.
//!
//! A [`CompiledDesign`] is ready to run on one [`Backend`], and [`simulate`] times a trace on it. This crate
//! knows a core only by its pins and its `Config`, and does not judge its answers.

mod backend;
mod checker;
mod error;
mod memory;
mod roomy_heap;
mod simulate;
mod verilog;
mod waveform;

pub use backend::{
    Backend, CompiledDesign, Pinout, RamAccesses, RunningCore, Simulation, Unknown, Wire, is_bare,
};
pub use checker::checker;
pub use error::{Error, Fault};
pub use memory::Memory;
pub use roomy_heap::{RoomyHeap, roomy_heap};
pub use simulate::{
    Ask, AskKind, Asks, Cycles, Histogram, Pace, PortReport, Report, Row, simulate, simulate_asks,
    simulate_ports,
};
pub use verilog::{Source, SourceError};
pub use waveform::{Waveform, Window};

/// A trace's events, as [`hwalloc_trace::Trace::events`] gives them.
pub type Events<'a> =
    dyn Iterator<Item = Result<hwalloc_trace::Event, hwalloc_trace::TraceError>> + 'a;

/// The size that a trace's request has on the pins: at least 1, and too large if it does not fit.
pub fn replayed_size(size: u64) -> u32 {
    size.clamp(1, u32::MAX.into()) as u32
}
