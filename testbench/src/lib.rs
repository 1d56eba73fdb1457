//! The testbench that holds hwalloc's reference, models and RTL against each other.
//!
//! [`verify`] runs the three in lockstep, under a hostile memory and requester. It knows a core only
//! by its pins and its `Config`. [`mutants`] tests the testbench itself.

pub mod flips;
mod lockstep;
mod matrix;
pub mod mutants;
mod traffic;

pub use lockstep::{
    Action, Case, CaseError, Coverage, Mismatch, Outcome, RamTraffic, Situation, Step, Workload,
    shrink, verify,
};
pub use matrix::{regression_matrix, wrapper_matrix};
