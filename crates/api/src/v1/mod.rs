//! The first API, as a layer over [`crate::v2`]. Programs match on these enums and write these
//! structs out, so nothing here may change, or grow.
#![allow(missing_docs, reason = "`v2` has the docs")]

mod config;
mod pins;

pub use config::{Config, ConfigBuilder, Core, Fit};
pub use pins::{Inputs, Op, Outputs, Request, Response, Status};

use crate::v2;
pub use crate::v2::{ConfigError, Latency, ModuleName, NameError, WorstCase};

pub struct Model(v2::Model);

impl Model {
    pub fn new(config: &Config) -> Self {
        Self(v2::Model::new(&config.0))
    }

    #[inline]
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        self.0.tick(&v2::Inputs((*inputs).into())).0.into()
    }
}

pub fn verilog(config: &Config, name: &ModuleName) -> Result<String, ConfigError> {
    hwalloc_hdl::verilog(&config.0.0, name)
}
