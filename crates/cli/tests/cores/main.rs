//! `generate`, `simulate`, `verify` and `regress`, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod books;
mod checker;
mod default_core;
mod diagrams;
mod eft_diagrams;
mod generate;
mod generate_for_a_bus;
mod parity;
mod pools;
mod regress;
mod shipped;
mod simulate;
mod verify;
mod waveform;

use common::{refuses, run, stdout};
