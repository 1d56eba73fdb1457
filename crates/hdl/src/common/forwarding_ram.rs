use crate::kit::*;

module! {
    /// A RAM in which a read on the edge that writes the same word gets the new value.
    pub struct ForwardingRam(width: u32, depth: u32) {
        /// The RAM's ports.
        pins: RamPins[width, depth],
        /// The last read was of the word that the same edge wrote.
        collided: Reg<bool>,
        /// The word that was written on the edge of the last read.
        forwarded: Reg[width],
        /// Stores the words.
        ram: Ram[width, depth],
    }
}

pinned!(ForwardingRam: RamPins);

impl Logic for ForwardingRam {
    #[hdl_gen]
    fn update(&mut self) {
        RamPins::link(&mut self.pins, &mut self.ram);
        if self.pins.read.val() {
            self.collided.d.next = self.pins.write.val()
                && self.pins.write_address.val() == self.pins.read_address.val();
            self.forwarded.d.next = self.pins.write_data.val();
        }
        if self.collided.q.val() {
            self.pins.read_data.next = self.forwarded.q.val();
        }
    }
}
