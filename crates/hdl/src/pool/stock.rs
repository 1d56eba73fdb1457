use crate::kit::*;

module! {
    /// The free blocks of a free list, oldest first. The oldest waits at the RAM's output, on offer.
    pub struct Stock(width: u32, blocks: u32) {
        let slots = blocks.next_power_of_two().max(2);
        let count_bits = (blocks.ilog2() + 1).max(3);

        /// What a take adds to the count.
        minus_one: Const[u64::MAX, count_bits],
        /// Entries may be offered.
        pub open: In<bool>,
        /// Adds an entry on this edge.
        pub push: In<bool>,
        /// The entry to add.
        pub pushed: In[width],
        /// The oldest entry is on offer.
        pub valid: Out<bool>,
        /// The entry on offer.
        pub offered: Out[width],
        /// Takes the entry on offer, if there is one.
        pub ready: In<bool>,
        /// The entries, the one on offer included.
        pub count: Out[count_bits],
        /// The RAM's output is on offer.
        offering: Reg<bool> => false,
        /// The ring holds an entry that has not been read yet.
        stocked: Reg<bool> => false,
        /// The slot to read next.
        head: Reg[slots.ilog2()] => 0,
        /// The slot to write next.
        tail: Reg[slots.ilog2()] => 0,
        /// The entries, the one on offer included.
        entries: Reg[count_bits] => 0,
        /// This edge reads the next entry.
        pops: Local<bool>,
        /// What this edge adds to the count, if it changes.
        step: Local[count_bits],
        /// The slots.
        ring: Ram[width, slots],
    }
}

impl Logic for Stock {
    #[hdl_gen]
    fn update(&mut self) {
        self.valid.next = self.offering.q.val();
        self.offered.next = self.ring.read_data.val();
        self.count.next = self.entries.q.val();

        self.pops.next =
            self.stocked.q.val() && self.open.val() && (self.ready.val() || !self.offering.q.val());
        self.offering.d.next = self.pops.val() || (self.offering.q.val() && !self.ready.val());
        self.ring.read.next = self.pops.val();
        self.ring.read_address.next = self.head.q.val();
        if self.pops.val() {
            self.head.d.next = self.head.q.val() + 1;
            // More than one entry was in the ring: there are 2 or more, or 3 with one on offer.
            self.stocked.d.next = (self.entries.q.val() >> 2).any()
                || (self.entries.q.val().get_bit(1)
                    && (self.entries.q.val().get_bit(0) || !self.offering.q.val()));
        }

        self.ring.write.next = self.push.val();
        self.ring.write_address.next = self.tail.q.val();
        self.ring.write_data.next = self.pushed.val();
        self.step.next = self.minus_one.val();
        if self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
            self.stocked.d.next = true;
            self.step.next = 1.into();
        }
        if self.push.val() != (self.offering.q.val() && self.ready.val()) {
            self.entries.d.next = self.entries.q.val() + self.step.val();
        }
    }
}
