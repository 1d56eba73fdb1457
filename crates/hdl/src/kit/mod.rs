//! What kernels are written with: rust-hdl's `#[hdl_gen]`, over signals whose widths are set at run time.
//!
//! A value carries its width, and the printer follows the same rules, so both wrap alike:
//!
//! | expression | width |
//! |---|---|
//! | a literal | as few bits as hold it |
//! | `a + b`, `a - b`, `a & b`, `a \| b`, `a ^ b` | the wider operand's |
//! | `a << n` and `a >> n`, for a constant `n` | `n` more or `n` fewer bits; a `Word` keeps 1 to 64 |
//! | `a << b` and `a >> b`, for a signal `b` | `a`'s |
//! | `signal.next = a` | `a` is cut or zero-extended to the signal's |
//!
//! A kernel reads a signal only before its first assignment or after its last, except to build it up.
//! It never names the clock or the reset: a design has one of each, and the printer routes them.

pub mod ast;
mod checked;
mod constant;
mod declare;
mod outline;
mod part;
mod ram;
mod register;
mod signal;
mod wide;
mod word;

pub use checked::Checked;
pub use constant::{Const, Param};
pub(crate) use declare::{fields, module, pinned, port, states};
pub use outline::{Field, Node, PortsUsed, Role};
pub use part::{Any, Edge, Flip, Garbage, Maybe, Part, Pinned, indexed, settle};
pub use ram::{CLEAN_PINS, Ram, RamPins};
pub use register::Reg;
pub use rust_hdl_macros::hdl_gen;
pub use signal::{In, Link, Local, Narrow, Out, Value};
pub use wide::Wide;
pub use word::Word;

/// A module's kernel. Write `update` under `#[hdl_gen]`, which adds the other two.
pub trait Logic {
    fn update(&mut self);

    #[allow(dead_code, reason = "the printer finds undriven signals instead")]
    fn connect(&mut self);

    fn hdl(&self) -> ast::Verilog;
}

/// What `#[hdl_gen]` calls to find undriven signals. The printer finds them instead.
pub mod logic {
    pub fn logic_connect_fn<T>(_: &mut T) {}
    pub fn logic_connect_link_fn<A, B>(_: &mut A, _: &mut B) {}
    pub fn logic_connect_join_fn<A, B>(_: &mut A, _: &mut B) {}
}
