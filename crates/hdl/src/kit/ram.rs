//! The RAM.

use super::*;

fn address_width(depth: u32) -> u32 {
    depth.next_power_of_two().ilog2().max(1)
}

port! {
    /// One read port and one write port on one clock: what every FPGA and ASIC library offers.
    pub struct RamPins(width: u32, depth: u32) {
        /// Reads a word on this edge.
        read: In<bool>,
        /// Which word.
        read_address: In[address_width(depth)],
        /// The word that was read last.
        read_data: Out[width],
        /// Writes a word on this edge.
        write: In<bool>,
        /// Which word.
        write_address: In[address_width(depth)],
        /// What it becomes.
        write_data: In[width],
    }
}

const ABOUT: &str = "The only RAM in this design: replace its body to use an ASIC's macros.
read_data arrives one edge after read, and holds while read is low. The words may start
as garbage, and so may a word read past DEPTH or on the edge that writes it.
After reset no enable is X, nor is an enabled address, and an idle core enables nothing.";

/// The end of [`ABOUT`], by which the testbench knows a file that it may hold to that.
pub const CLEAN_PINS: &str = "and an idle core enables nothing.";

/// Words of at most 64 bits, behind [`RamPins`].
pub struct Ram {
    pins: RamPins,
    /// Each word XOR its garbage, so that the system's untouched zero pages serve as garbage.
    words: Vec<u64>,
}

impl Ram {
    pub fn new(width: u32, depth: u32) -> Self {
        Self { pins: RamPins::new(width, depth), words: vec![0; depth as usize] }
    }
}

impl Part for Ram {
    #[inline]
    fn edge(&mut self, edge: &mut Edge) {
        let garbage = |address: usize| Garbage::scramble(address as u64);
        let pins = &mut self.pins;
        let source = pins.read_address.val().to_u64() as usize;
        let target = pins.write.val().then(|| pins.write_address.val().to_u64() as usize);
        edge.reads += u32::from(pins.read.val());
        edge.writes += u32::from(pins.write.val());
        if pins.read.val() {
            // A collision gives garbage, as a real RAM may, so that nothing comes to depend on it.
            let stored = self.words.get(source).filter(|_| target != Some(source));
            pins.read_data.next = (stored.unwrap_or(&0) ^ garbage(source)).into();
        }
        if let Some(target) = target.filter(|&target| target < self.words.len()) {
            self.words[target] = pins.write_data.val().to_u64() ^ garbage(target);
        }
    }

    fn outline(&self, name: &str, purpose: &'static str, parent: &mut Node) {
        let text = ast::Verilog::Custom(include_str!("ram.v").into());
        let mut node = Node::new(name, purpose, "Ram", ABOUT, text);
        for (parameter, value) in [
            ("WIDTH", self.pins.read_data.width()),
            ("DEPTH", self.words.len()),
            ("ADDRESS_WIDTH", self.pins.read_address.width()),
        ] {
            Param::<usize>::new(value).outline(parameter, "", &mut node);
        }
        self.pins.outline("pins", "", &mut node);
        parent.children.push(node);
    }
}

impl std::ops::Deref for Ram {
    type Target = RamPins;

    #[inline]
    fn deref(&self) -> &RamPins {
        &self.pins
    }
}

impl std::ops::DerefMut for Ram {
    #[inline]
    fn deref_mut(&mut self) -> &mut RamPins {
        &mut self.pins
    }
}

pinned!(Ram: RamPins);
