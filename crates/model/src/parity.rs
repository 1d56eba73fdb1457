//! What `--parity` changes while no bit flips: a longer set-up, and a bit in each record in memory.

use hwalloc_spec::{Config, Inputs, Outputs, Status};

pub struct Guard {
    scrubbing_cycles: u64,
    left: u64,
    /// The ones in the words written so far of a record.
    ones: u32,
}

impl Guard {
    pub fn new(config: &Config) -> Self {
        Self {
            scrubbing_cycles: config.scrubbing_cycles(),
            left: config.scrubbing_cycles(),
            ones: 0,
        }
    }

    pub fn tick(&mut self, inputs: &Inputs, core: impl FnOnce(&Inputs) -> Outputs) -> Outputs {
        let mut pins = core(&Inputs { rst: inputs.rst || self.left > 0, ..*inputs });
        if self.left > 0 {
            self.left -= 1;
            pins.rsp = Status::BadRequest.into();
            (pins.req_ready, pins.rsp_valid, pins.mem_valid) = (false, false, false);
        }
        let (ones, ends_a_record) =
            (self.ones + pins.mem_wdata.count_ones(), pins.mem_addr % 16 == 12);
        if pins.mem_we && ends_a_record {
            pins.mem_wdata |= ones << 31;
        }
        if pins.mem_valid && pins.mem_we && inputs.mem_ready {
            self.ones = if ends_a_record { 0 } else { ones };
        }
        if inputs.rst {
            (self.left, self.ones) = (self.scrubbing_cycles, 0);
        }
        pins
    }
}
