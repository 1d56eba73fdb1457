//! Configurations, requests and pins shared by every part of hwalloc.
//!
//! Nothing here allocates a block: the reference, the models and the RTL each do that on their own.

mod books_shape;
mod candidate;
mod choices;
mod config;
mod description;
mod eft_shape;
mod operands;
mod pins;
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
pub use request::{Op, Request, Response, Status};
pub use size::{Bytes, ParseBytesError};
pub use timing::{Latency, WorstCase, bound_of};
