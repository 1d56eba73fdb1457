//! Configurations, requests and pins shared by every part of hwalloc.
//!
//! Nothing here allocates a block: the reference, the models and the RTL each do that on their own.

mod config;
mod design;
pub mod limits;
mod pins;
mod request;
mod size;
mod timing;

pub use config::{Config, ConfigBuilder, ConfigError};
pub use design::{Core, Fit};
pub use pins::{Inputs, Outputs, Pin};
pub use request::{Op, Request, Response, Status};
pub use size::{Bytes, ParseBytesError};
pub use timing::{Latency, WorstCase};
