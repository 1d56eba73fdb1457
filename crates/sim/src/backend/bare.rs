//! A bare core in a Verilog simulator.

use hwalloc_model::Probe;
use hwalloc_spec::{Inputs, Outputs};

use super::{RamAccesses, RunningCore, Simulation};
use crate::Error;

pub struct Bare<S>(pub S);

impl<S: Simulation> RunningCore for Bare<S> {
    #[inline]
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error> {
        let mut outputs = [0; Outputs::SLOTS];
        match self.0.tick(&inputs.values(), &mut outputs, probe)?.into_iter().next() {
            Some(unknown) => Err(unknown.fault.into()),
            None => Ok(Outputs::from_values(outputs)),
        }
    }

    fn ram_accesses(&self) -> Option<RamAccesses<'_>> {
        self.0.ram_accesses()
    }
}
