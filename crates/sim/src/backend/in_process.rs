//! The back ends that need no other tool.

use hwalloc_hdl::{Register, Simulator};
use hwalloc_model::{Model, Probe, Reading};
use hwalloc_spec::{Inputs, Outputs};

use super::RunningCore;
use crate::Error;

impl RunningCore for Model {
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error> {
        if let Some(probe) = probe {
            self.probe(probe);
        }
        Ok(Model::tick(self, inputs))
    }
}

impl RunningCore for Simulator {
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error> {
        if let Some(probe) = probe {
            self.registers().iter().for_each(|register| show(register, &register.hex, probe));
        }
        Ok(Simulator::tick(self, inputs))
    }
}

/// Shows `probe` one of the RTL's registers, holding `hex`. A digit that is X or Z makes it unknown.
pub(super) fn show(register: &Register, hex: &str, probe: &mut Probe<'_>) {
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
