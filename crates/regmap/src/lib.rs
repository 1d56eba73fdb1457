//! The registers of a core on a bus: one table, and the files made from it.
//!
//! The wrappers' address decoder is built from the same table.

mod c;
mod instructions;
mod manual;
mod rust;
mod systemrdl;
mod table;

pub use c::{CNameError, c_driver, check_c_name};
pub use instructions::{CUSTOM_0, Function, OP_BITS, Reach};
pub use manual::manual;
pub use rust::rust_constants;
pub use systemrdl::systemrdl;
pub use table::{
    Access, DIRECT_STRIDE_BITS, Feature, Field, Register, Wait, address_bits, field,
    has_size_table, register, registers, registers_end,
};

/// The comment that opens a generated file.
fn banner(command: &str) -> String {
    format!("// Made by: {command}\n// SPDX-License-Identifier: MIT OR Apache-2.0\n\n")
}
