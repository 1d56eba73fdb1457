//! Configurations, requests and pins shared by every part of hwalloc.
//!
//! Nothing here allocates a block: the reference, the models and the RTL each do that on their own.

/// Returns a [`ConfigError`] with the message, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(ConfigError(format!($($message)+)));
        }
    };
}

mod books_shape;
mod candidate;
mod choices;
mod config;
mod description;
mod eft_shape;
mod operands;
mod pins;
mod pools;
mod request;
mod size;
mod timing;

pub use books_shape::{BooksShape, Shelf};
pub use candidate::Candidate;
pub use choices::{Books, Core, Extension, Fit};
pub use config::{Config, ConfigBuilder, ConfigError, all_variants, extended_variants, variants};
pub use description::{
    AddressRule, Description, Limits, ProofReach, Rounding, SizeSource, Structure, Switch, cores,
    cores_where, describe,
};
pub use eft_shape::EftShape;
pub use operands::{InAddr, Operands, all_requests, operands};
pub use pins::{Inputs, Outputs, Pin};
pub use pools::Pools;
pub use request::{Op, Request, Response, Status};
pub use size::{Bytes, ParseBytesError};
pub use timing::{Latency, WorstCase, bound_of};
