//! What kernels are written with: rust-hdl's macros, over signals whose widths are set at run time.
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

mod about;
mod constant;
mod maybe;
mod ram;
mod register;
mod signal;
mod simulation;
mod wide;
mod word;

pub use about::About;
pub use constant::{Const, Param};
pub use maybe::Maybe;
pub use ram::Ram;
pub use register::Reg;
pub use rust_hdl::prelude::{
    Bits, Block, Logic, LogicBlock, LogicState, Synth, ToBits, TypeDescriptor, TypeKind, VCDValue,
    VerilogLiteral, ast, block, clog2, dff_setup, hdl_gen, logic, probe, synth, type_descriptor,
};
pub use signal::{In, Local, Out};
pub use simulation::settle;
pub use wide::Wide;
pub use word::Word;

/// The type names by which the printer knows the kit's markers.
pub(crate) mod tag {
    pub const ABOUT: &str = "About";
    pub const PARAM: &str = "Param";
    pub const REGISTER: &str = "register";
}

/// Ports that travel together. `req.valid` becomes `req_valid` in Verilog.
macro_rules! bundle {
    ($(#[$doc:meta])* $name:ident { $($field:ident: $kind:ty = $value:expr),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(LogicBlock)]
        pub struct $name {
            $(pub $field: $kind),+
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $value),+ }
            }
        }

        impl Logic for $name {
            fn update(&mut self) {}
        }
    };
}
pub(crate) use bundle;
