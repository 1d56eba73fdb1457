//! The hwalloc cores as rust-hdl modules, and their Verilog.
//!
//! rust-hdl stays behind this crate: callers get text, or a simulator with plain pins.

// A kernel may hold only what rust-hdl can translate: no iterators, no `|=`, no `matches!`.
#![allow(clippy::needless_range_loop, clippy::assign_op_pattern)]

mod any_core;
mod buddy;
mod bus;
mod common;
mod ema;
mod kit;
mod pbs;
mod print;
mod simulator;

use hwalloc_spec::{Config, ConfigError};

use any_core::AnyCore;
pub use bus::{Addressing, Interface, InterfaceError};
pub use pbs::ram_bits;
pub use print::{ModuleName, NameError};
pub use simulator::{Register, Simulator};

/// One self-contained Verilog-2005 file whose top module is `name`.
pub fn verilog(config: &Config, name: &ModuleName) -> Result<String, ConfigError> {
    Ok(print::file(&AnyCore::new(config)?, name, &header(config, Interface::Native, name)))
}

/// Like [`verilog`], with the ports of `interface`.
pub fn verilog_with(
    config: &Config,
    interface: Interface,
    name: &ModuleName,
) -> Result<String, InterfaceError> {
    Ok(print::file(&*bus::top(config, interface)?, name, &header(config, interface, name)))
}

/// The command line that generates this module.
pub fn command(config: &Config, interface: Interface, name: &ModuleName) -> String {
    format!("hwalloc generate {}{} --name {name}", config.arguments(), interface.arguments())
}

/// The command that makes a file, and what a reader needs first.
fn header(config: &Config, interface: Interface, name: &ModuleName) -> String {
    let worst = config.worst_case(1);
    let memory =
        if config.core().has_memory_port() { ", with memory that answers in one" } else { "" };
    let codes = if interface.has_registers() {
        let rows = hwalloc_regmap::registers(config.core())
            .map(|register| format!("\n  {:#04x} {}", register.offset, register.name));
        format!("Registers, by byte offset:{}", rows.collect::<String>())
    } else {
        "req_op:     0 alloc, 1 free, 2 init\n\
         rsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address"
            .to_owned()
    };
    format!(
        "Made by: {}\n\
         SPDX-License-Identifier: MIT OR Apache-2.0\n\n\
         The core's worst case in cycles{memory}:\n  \
         alloc answers in {} and is busy for {}; free answers in {} and is busy for {}.\n\
         {codes}",
        command(config, interface, name),
        worst.alloc.answer,
        worst.alloc.busy,
        worst.free.answer,
        worst.free.busy,
    )
}
