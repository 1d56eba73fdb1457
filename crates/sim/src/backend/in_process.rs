//! The back ends that need no other tool.

use hwalloc_hdl::{Signal, Simulator};
use hwalloc_model::{Model, Probe, Reading};
use hwalloc_spec::{Inputs, Outputs};

use super::{RamAccesses, RunningCore};
use crate::Error;

impl RunningCore for Model {
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error> {
        if let Some(probe) = probe {
            self.probe(probe);
        }
        Ok(Model::tick(self, inputs))
    }

    fn ram_accesses(&self) -> Option<RamAccesses<'_>> {
        None
    }
}

impl RunningCore for Simulator {
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error> {
        if let Some(probe) = probe {
            self.settle(inputs);
            self.signals().iter().for_each(|signal| show(signal, &signal.hex, probe));
        }
        Ok(Simulator::tick(self, inputs))
    }

    fn ram_accesses(&self) -> Option<RamAccesses<'_>> {
        let [reads, writes] = Simulator::ram_accesses(self);
        Some(RamAccesses { reads, writes, unknown: None })
    }
}

/// Shows `probe` one of the RTL's signals, holding `hex`. A digit that is X or Z makes it unknown.
pub(super) fn show(register: &Signal, hex: &str, probe: &mut Probe<'_>) {
    let width = register.width;
    let word = |digits| u64::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
    let words: Option<Vec<u64>> = hex.as_bytes().rchunks(16).map(word).collect();
    let reading = match &words {
        _ if !register.states.is_empty() => {
            let name = words.as_ref().and_then(|words| register.states.get(words[0] as usize));
            Reading::State(name.map_or("unknown", String::as_str))
        }
        Some(words) => Reading::Vector { words, width },
        None => Reading::Unknown { width },
    };
    probe(&register.path.join("."), reading);
}
