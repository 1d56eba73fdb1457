//! Policy comparisons, heap sizing and paper experiments for hwalloc.
//!
//! ```
//! use hwalloc_policy::{Geometry, Policy};
//! use hwalloc_study::{Program, Trial};
//! use hwalloc_trace::Trace;
//!
//! let program = Program::from_trace(Trace::sample("lifo-bound").unwrap())?;
//! let trial = Trial::new(&program, Geometry::new(16, 0)?)?;
//! let outcomes = trial.compare(&[Policy::Knuth.into(), Policy::FirstFit.into()], Some(1024))?;
//! assert!(outcomes[0].counts.failed > 0 && outcomes[1].counts.failed == 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod caller;
pub mod html;
pub mod papers;
mod program;
mod replay;
mod sibling;
mod sizing;
mod text;
mod trial;

use hwalloc_policy::{HEAP_LIMIT, SetupError};
pub use hwalloc_sim::{Ask, AskKind};
use hwalloc_spec::{Bytes, ConfigError};
use hwalloc_trace::{TraceError, workload::WorkloadError};

pub use caller::Caller;
pub use program::Program;
pub(crate) use replay::Replay;
pub use replay::{Counts, Outcome, Served, Steps};
pub use sibling::sibling;
pub use sizing::{
    Conditions, CoreOnHeap, OnDevice, Part, PoolChoice, PoolUse, Sizing, Subject, USUAL_POOLS,
    on_devices, with_chosen_pools,
};
pub use text::Table;
pub use trial::{OUTCOME_LEGEND, Progress, Trial};

/// A study that could not be carried out.
#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Trace(#[from] TraceError),
    #[error(transparent)]
    Workload(#[from] WorkloadError),
    #[error(transparent)]
    Setup(#[from] SetupError),
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error(transparent)]
    Interface(#[from] hwalloc_hdl::InterfaceError),
    #[error(transparent)]
    Simulation(#[from] hwalloc_sim::Error),
    /// Stated figures that no program can have.
    #[error("{0}")]
    Options(String),
    #[error("the program needs more than the limit of a heap, {}", Bytes(HEAP_LIMIT))]
    PastLimit,
}
