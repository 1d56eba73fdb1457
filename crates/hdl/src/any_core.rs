//! Whichever core a configuration names, behind one set of ports.

use hwalloc_spec::{Config, Structure};

use crate::{
    buddy::Buddy,
    common::CorePins,
    eft::{CachedEft, Eft},
    ema::Ema,
    kit::Any,
    parity::Guard,
    pbs::{DeepPbs, Pbs, PipelinedPbs},
    pool::Pool,
};

pub type AnyCore = Any<CorePins>;

impl AnyCore {
    /// `config` must be within its limits as RTL.
    pub fn new(config: &Config) -> Self {
        match config.description().structure {
            _ if config.has_parity() => Self::of(Guard::new(config)),
            Structure::Buddy => Self::of(Buddy::new(config)),
            Structure::CachedEft => Self::of(CachedEft::new(config)),
            Structure::Eft => Self::of(Eft::new(config)),
            Structure::Ema => Self::of(Ema::new(config)),
            Structure::Pbs if config.latency() == Some(4) => Self::of(DeepPbs::new(config)),
            Structure::Pbs if config.interval().is_some() => Self::of(PipelinedPbs::new(config)),
            Structure::Pbs => Self::of(Pbs::new(config)),
            Structure::Pool => Self::of(Pool::new(config)),
        }
    }
}
