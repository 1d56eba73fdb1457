use crate::kit::*;

module! {
    /// A RAM whose reads see every write, even one on their own edge. A write goes no further than
    /// a register in its cycle, so it may be decided late.
    pub struct LateRam(width: u32, depth: u32) {
        let address_bits = depth.next_power_of_two().ilog2();

        /// Reads a word on this edge. Without it, the next cycle's read_data means nothing.
        pub read: In<bool>,
        /// The word to read on this edge.
        pub read_address: In[address_bits],
        /// Reads the word that this edge writes, and not the one at read_address.
        pub reads_written: In<bool>,
        /// The word that was read last.
        pub read_data: Out[width],
        /// Writes a word on this edge.
        pub write: In<bool>,
        /// The word to write.
        pub write_address: In[address_bits],
        /// What the written word becomes.
        pub write_data: In[width],
        /// The last read was of the word that the same edge wrote.
        followed: Reg<bool>,
        /// The word that was read.
        fetched: Reg[address_bits],
        /// The last edge took a write, which this one carries out.
        pending: Reg<bool>,
        /// The word that the pending write is to.
        pending_address: Reg[address_bits],
        /// The pending write's data.
        pending_data: Reg[width],
        /// The last edge carried out a write, which its read has missed.
        missed: Reg<bool>,
        /// The word that the missed write was to.
        missed_address: Reg[address_bits],
        /// The missed write's data.
        missed_data: Reg[width],
        /// Stores the words.
        ram: Ram[width, depth],
    }
}

impl Logic for LateRam {
    #[hdl_gen]
    fn update(&mut self) {
        self.fetched.d.next = self.read_address.val();
        self.followed.d.next = self.reads_written.val();
        self.pending.d.next = self.write.val();
        self.pending_address.d.next = self.write_address.val();
        self.pending_data.d.next = self.write_data.val();
        self.missed.d.next = self.pending.q.val();
        self.missed_address.d.next = self.pending_address.q.val();
        self.missed_data.d.next = self.pending_data.q.val();

        self.ram.read.next = self.read.val();
        self.ram.read_address.next = self.read_address.val();
        self.ram.write.next = self.pending.q.val();
        self.ram.write_address.next = self.pending_address.q.val();
        self.ram.write_data.next = self.pending_data.q.val();
        if self.followed.q.val()
            || (self.pending.q.val() && self.pending_address.q.val() == self.fetched.q.val())
        {
            self.read_data.next = self.pending_data.q.val();
        } else if self.missed.q.val() && self.missed_address.q.val() == self.fetched.q.val() {
            self.read_data.next = self.missed_data.q.val();
        } else {
            self.read_data.next = self.ram.read_data.val();
        }
    }
}
