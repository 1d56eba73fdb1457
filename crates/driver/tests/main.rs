//! The Rust driver and the generated C driver, on the model and cross-compiled.
//!
//! These tests run the binary, so the package `hwalloc` builds them. `make setup` installs their tools.

mod c_driver;
mod cache;
#[path = "../../cli/tests/common/mod.rs"]
mod common;
mod eft_drivers;
mod exercise;
mod inspecting;
mod lifetimes;
mod loaded;
mod machine;
mod placing;
mod pools;
#[allow(dead_code, reason = "only the reading of a core's registers is used")]
#[path = "../../cli/tests/release/stored/rust_driver/geometry.rs"]
mod released_geometry;
mod rust_driver;

use common::{
    dut::{generate, small},
    tools::{attempt, succeed, tool},
};
// For `released_geometry`, which finds them in its crate's root.
use hwalloc_driver::{Bus, registers};
