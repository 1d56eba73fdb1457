//! A core behind a CPU's port for custom instructions.

pub mod cfu;
mod executor;
pub mod pcpi;
