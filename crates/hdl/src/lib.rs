//! The hwalloc cores as rust-hdl modules, and their Verilog.
//!
//! rust-hdl stays behind this crate: callers get text, or a simulator with plain pins.

// A kernel may hold only what rust-hdl can translate: no iterators, no `|=`, no `matches!`, no match guards.
#![allow(clippy::needless_range_loop, clippy::assign_op_pattern, clippy::collapsible_match)]

mod any_core;
mod buddy;
mod bus;
mod common;
mod design;
mod eft;
mod ema;
mod kit;
mod parity;
mod pbs;
mod pool;
mod print;
mod probe;
mod simulator;

use hwalloc_spec::{Config, ConfigError};

use any_core::AnyCore;
pub use bus::{Addressing, Interface, InterfaceError};
pub use design::{Design, RamShape, Timescale, TimescaleError};
pub use kit::{CLEAN_PINS, Flip};
pub use print::{ModuleName, NameError, SEPARATOR};
pub use probe::Signal;
pub use simulator::{RamInUse, Simulator};

/// The Verilog of a bare core whose top module is `name`.
pub fn verilog(config: &Config, name: &ModuleName) -> Result<String, ConfigError> {
    config.check_rtl_limits()?;
    let design =
        Design::new(&config.bare(), Interface::Native).expect("a bare core has no other limit");
    Ok(design.text(name, None))
}
