//! The RAM.

use super::*;

/// One read port and one write port on one clock: what every FPGA and ASIC library offers.
#[derive(LogicBlock)]
pub struct Ram {
    about: About,
    width: Param,
    depth: Param,
    address_width: Param,
    pub clk: In<bool>,
    pub read: In<bool>,
    pub read_address: In,
    pub read_data: Out,
    pub write: In<bool>,
    pub write_address: In,
    pub write_data: In,
    /// Each word XOR its garbage, so that the system's untouched zero pages serve as garbage.
    _words: Vec<u32>,
    _clock_was_high: bool,
}

fn garbage(address: usize) -> u32 {
    ((address as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 29) as u32
}

impl Ram {
    /// Words are at most 32 bits wide.
    pub fn new(width: u32, depth: u32) -> Self {
        let address_width = depth.next_power_of_two().ilog2().max(1);
        Self {
            about: About::new(
                "ram",
                "The only RAM in this design: replace its body to use an ASIC's macros.\n\
                 read_data arrives one edge after read, and holds while read is low. The words may start\n\
                 as garbage, and so may a word read past DEPTH or on the edge that writes it.",
            ),
            width: width.into(),
            depth: depth.into(),
            address_width: address_width.into(),
            clk: In::default(),
            read: In::default(),
            read_address: In::new(address_width),
            read_data: Out::new(width),
            write: In::default(),
            write_address: In::new(address_width),
            write_data: In::new(width),
            _words: vec![0; depth as usize],
            _clock_was_high: false,
        }
    }

    fn edge(&mut self) {
        let source = self.read_address.val().to_u64() as usize;
        let target = self.write.val().then(|| self.write_address.val().to_u64() as usize);
        if self.read.val() {
            // A collision gives garbage, as a real RAM may, so that nothing comes to depend on it.
            let stored = self._words.get(source).filter(|_| target != Some(source));
            self.read_data.next = u64::from(stored.unwrap_or(&0) ^ garbage(source)).into();
        }
        if let Some(target) = target.filter(|&target| target < self._words.len()) {
            self._words[target] = self.write_data.val().to_u64() as u32 ^ garbage(target);
        }
    }
}

impl Logic for Ram {
    #[inline]
    fn update(&mut self) {
        if self.clk.val() && !self._clock_was_high {
            self.edge();
        }
        self._clock_was_high = self.clk.val();
    }

    fn hdl(&self) -> ast::Verilog {
        ast::Verilog::Custom(include_str!("ram.v").into())
    }
}
