//! A core in a system: the bus wrappers, the drivers, packaging and a RISC-V SoC.
//!
//! Several tests run Python packages, which `make setup` installs.

mod books_drivers;
mod buses;
mod c_driver;
mod cache;
#[path = "../common/mod.rs"]
mod common;
mod eft_drivers;
mod exercise;
mod formal;
mod generate;
mod lifetimes;
mod litex;
mod loaded;
mod machine;
mod packaging;
#[allow(dead_code, reason = "only the reading of a core's registers is used")]
#[path = "../release/stored/rust_driver/geometry.rs"]
mod released_geometry;
mod rust_driver;
mod soc;

use std::path::Path;

use common::tools::{attempt, succeed, tool};
// For `released_geometry`, which finds them in its crate's root.
use hwalloc_driver::{Bus, registers};
use hwalloc_spec::{Config, ConfigBuilder, Core};

/// Writes `dut.v` into `folder`, and returns its description.
fn generate(folder: &Path, options: &str) -> serde_json::Value {
    let mut command = common::hwalloc();
    command.current_dir(folder).args(["generate", "--name", "dut", "-o", "dut.v"]);
    common::json(command.args(options.split_whitespace()))
}

/// A heap that is no power of two, at a base that is not aligned to it.
fn small(core: Core) -> ConfigBuilder {
    Config::builder(core).heap(1504).base(0x8000_0430)
}
