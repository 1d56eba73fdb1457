//! The hwalloc cores as rust-hdl modules, and their Verilog.
//!
//! rust-hdl stays behind this crate: callers get text, or a simulator with plain pins.

// A kernel may hold only what rust-hdl can translate: no iterators, no `|=`, no `matches!`.
#![allow(clippy::needless_range_loop, clippy::assign_op_pattern)]

mod any_core;
mod buddy;
mod common;
mod ema;
mod kit;
mod pbs;
mod print;
mod simulator;

use hwalloc_spec::{Config, ConfigError};

use any_core::AnyCore;
pub use pbs::ram_bits;
pub use print::{ModuleName, NameError};
pub use simulator::{Register, Simulator};

/// One self-contained Verilog-2005 file whose top module is `name`.
pub fn verilog(config: &Config, name: &ModuleName) -> Result<String, ConfigError> {
    Ok(print::file(&AnyCore::new(config)?, name, &header(config, name, "")))
}

/// The command that makes a file, with its further `options`, and what a reader needs first.
fn header(config: &Config, name: &ModuleName, options: &str) -> String {
    let worst = config.worst_case(1);
    let memory =
        if config.core().has_memory_port() { ", with memory that answers in one" } else { "" };
    format!(
        "Made by: hwalloc generate {}{options} --name {name}\n\
         SPDX-License-Identifier: MIT OR Apache-2.0\n\n\
         The core's worst case in cycles{memory}:\n  \
         alloc answers in {} and is busy for {}; free answers in {} and is busy for {}.\n\
         req_op:     0 alloc, 1 free, 2 init\n\
         rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address",
        config.arguments(),
        worst.alloc.answer,
        worst.alloc.busy,
        worst.free.answer,
        worst.free.busy,
    )
}
