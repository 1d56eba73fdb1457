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
    /// What a [`Checked`] around it adds: the parity bits, and the verdict on the last word read.
    parities: Vec<bool>,
    is_wrong: bool,
    ports_used: PortsUsed,
}

impl Ram {
    pub fn new(width: u32, depth: u32) -> Self {
        Self {
            pins: RamPins::new(width, depth),
            words: vec![0; depth as usize],
            parities: vec![false; depth as usize],
            is_wrong: false,
            ports_used: PortsUsed::default(),
        }
    }

    /// One that no edge both reads and writes, so that a macro with a single port can take its place.
    pub fn single_ported(width: u32, depth: u32) -> Self {
        let ports_used = PortsUsed { promises_one: true, has_used_both: false };
        Self { ports_used, ..Self::new(width, depth) }
    }

    fn is_odd(&self, word: u64) -> bool {
        Word::new(word, self.pins.read_data.width()).to_u64().count_ones() % 2 == 1
    }

    fn store(&mut self, address: usize, word: u64) {
        if address < self.words.len() {
            self.words[address] = word ^ Garbage::scramble(address as u64);
            self.parities[address] = self.is_odd(word);
        }
    }
}

impl Part for Ram {
    #[inline]
    fn edge(&mut self, edge: &mut Edge) {
        match edge.flip.filter(|flip| flip.ram == edge.rams) {
            Some(Flip { word, bit, .. }) if bit == self.pins.read_data.width() => {
                self.parities[word] ^= true
            }
            Some(Flip { word, bit, .. }) => self.words[word] ^= 1 << bit,
            None => {}
        }
        edge.rams += 1;
        if let Some(address) = edge.scrub {
            edge.writes += 1;
            self.is_wrong = false;
            return self.store(address, 0);
        }

        let (reads, writes) = (self.pins.read.val(), self.pins.write.val());
        let source = self.pins.read_address.val().to_u64() as usize;
        let target = writes.then(|| self.pins.write_address.val().to_u64() as usize);
        edge.reads += u32::from(reads);
        edge.writes += u32::from(writes);
        self.ports_used.has_used_both =
            !edge.reset && (self.ports_used.has_used_both || reads && writes);
        if reads {
            // A collision gives garbage, as a real RAM may, so that nothing comes to depend on it.
            let stored = self.words.get(source).filter(|_| target != Some(source));
            let word = stored.unwrap_or(&0) ^ Garbage::scramble(source as u64);
            self.is_wrong = stored.is_some() && self.is_odd(word) != self.parities[source];
            self.pins.read_data.next = word.into();
        }
        edge.wrong |= self.is_wrong;
        if let Some(target) = target {
            self.store(target, self.pins.write_data.val().to_u64());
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
        node.ports_used = self.ports_used;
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
