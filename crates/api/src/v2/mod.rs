//! Cores, their models and their Verilog. Every type here can grow.

mod config;
mod model;
pub(crate) mod pin_model;
mod verilog;

pub use config::{Config, ConfigBuilder};
pub use hwalloc_hdl::{
    Addressing, Interface, InterfaceError, ModuleName, NameError, RamShape, Timescale,
    TimescaleError,
};
pub use hwalloc_model::Pin;
pub use hwalloc_spec::{
    Books, ConfigError, Core, Extension, Fit, Latency, Op, Pools, Request, Response, Status,
    WorstCase,
};
pub use model::{Access, Inputs, Model, Outputs};
pub use pin_model::{PinModel, PinModelError};
pub use verilog::Verilog;
