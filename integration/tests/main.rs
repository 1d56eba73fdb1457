//! A core in a system: behind each bus in cocotb, under FuseSoC and LiteX, and in a RISC-V SoC.
//!
//! These tests run the binary, so the package `hwalloc` builds them. `make setup` installs their tools.

mod bindings;
mod buses;
#[path = "../../crates/cli/tests/common/mod.rs"]
mod common;
mod litex;
mod packaging;
mod soc;

use common::{
    dut::{generate, small},
    tools::{attempt, succeed, tool},
};
