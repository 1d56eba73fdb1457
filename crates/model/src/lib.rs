//! Cycle-level models of the hwalloc cores.
//!
//! Each matches the RTL on every output pin and cycle, and a core allocates nothing once built.

mod arbiter;
mod buddy;
mod cached_eft;
mod counts;
mod decode;
mod eft;
mod ema;
mod fast_find;
mod front_end;
mod parity;
mod pbs;
mod pin_model;
mod pool;
mod probe;

use hwalloc_spec::{Config, Inputs, Outputs, Structure};

pub use arbiter::{Arbiter, Driven, Shown};
pub use pin_model::{Pin, PinModel, Ports};
pub use pool::{FreeList, FreeListInputs, FreeListOutputs};
pub use probe::{Probe, Reading};

/// Anything that behaves like a core at its pins.
pub trait Clocked {
    /// Returns the outputs just before a rising edge, and then takes that edge with `inputs`.
    fn tick(&mut self, inputs: &Inputs) -> Outputs;

    /// Runs through some of the coming cycles in which neither `req_ready` nor `rsp_valid` is high, with
    /// no reset and a memory that never stalls. It does what `tick` would, only faster.
    #[inline(always)]
    fn coast(&mut self, _: &mut impl Surroundings) {}

    /// Shows each register to `probe`, always in the same order.
    fn probe(&self, probe: &mut Probe<'_>);
}

/// The clock and the memory of a core that [coasts](Clocked::coast).
pub trait Surroundings {
    /// Lets cycles pass.
    fn pass(&mut self, cycles: u32);

    /// Accepts a read, and lets cycles pass until its data is there.
    fn read(&mut self, address: u32) -> u32;

    /// Accepts a write.
    fn write(&mut self, address: u32, word: u32);
}

/// Work to do on a model of any type, so that `tick` can be inlined into its loop.
pub trait Task {
    /// What it yields.
    type Output;

    /// Does the work.
    fn run(self, model: &mut impl Clocked) -> Self::Output;
}

/// A cycle-level model of a core. It starts as if just reset.
pub struct Model(AnyModel, Option<parity::Guard>);

#[allow(clippy::large_enum_variant, reason = "a box would cost a load in every cycle")]
enum AnyModel {
    Buddy(buddy::Buddy),
    CachedEft(cached_eft::CachedEft),
    Eft(eft::Eft),
    Ema(ema::Ema),
    Pbs(pbs::Sequenced),
    PipelinedPbs(pbs::Pipelined),
    Pool(pool::Pool),
}

macro_rules! with_design {
    ($design:expr, $model:ident => $body:expr) => {
        match $design {
            AnyModel::Buddy($model) => $body,
            AnyModel::CachedEft($model) => $body,
            AnyModel::Eft($model) => $body,
            AnyModel::Ema($model) => $body,
            AnyModel::Pbs($model) => $body,
            AnyModel::PipelinedPbs($model) => $body,
            AnyModel::Pool($model) => $body,
        }
    };
}

impl Model {
    /// Builds the core that `config` describes.
    pub fn new(config: &Config) -> Self {
        let core = match (config.description().structure, config.interval()) {
            (Structure::Buddy, _) => AnyModel::Buddy(buddy::Buddy::new(config)),
            (Structure::CachedEft, _) => AnyModel::CachedEft(cached_eft::CachedEft::new(config)),
            (Structure::Eft, _) => AnyModel::Eft(eft::Eft::new(config)),
            (Structure::Ema, _) => AnyModel::Ema(ema::Ema::new(config)),
            (Structure::Pool, _) => AnyModel::Pool(pool::Pool::new(config)),
            (Structure::Pbs, None) => AnyModel::Pbs(pbs::Sequenced::new(config)),
            (Structure::Pbs, Some(interval)) => {
                AnyModel::PipelinedPbs(pbs::Pipelined::new(config, interval))
            }
        };
        Self(core, config.has_parity().then(|| parity::Guard::new(config)))
    }

    /// Returns the outputs just before a rising edge, and then takes that edge with `inputs`.
    ///
    /// No output depends on the same cycle's inputs.
    #[inline]
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let mut core = |inputs: &Inputs| with_design!(&mut self.0, model => model.tick(inputs));
        match &mut self.1 {
            Some(guard) => guard.tick(inputs, core),
            None => core(inputs),
        }
    }

    /// Shows each register to `probe`, always in the same order.
    pub fn probe(&self, probe: &mut Probe<'_>) {
        with_design!(&self.0, model => model.probe(probe));
    }

    /// Runs `task` on the model inside, which `--parity` does not change.
    pub fn perform<T: Task>(&mut self, task: T) -> T::Output {
        with_design!(&mut self.0, model => task.run(model))
    }
}
