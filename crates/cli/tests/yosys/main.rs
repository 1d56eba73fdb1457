//! `synth`, `prove`, `mutants` and the gates on generated Verilog, through the binary.

#[path = "../common/mod.rs"]
mod common;

mod current;
mod gates;
mod mutants;
mod prove;
mod prove_wrappers;
mod synth;
