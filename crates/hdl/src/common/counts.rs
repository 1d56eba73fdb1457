use hwalloc_spec::Config;

use super::ForwardingRam;
use crate::kit::*;

module! {
    /// Counts the references to each live block, by its first minimum block. No other entry is
    /// trusted, so nothing needs clearing.
    pub struct Counts(config: &Config) {
        let (bits, blocks) = (config.count_bits(), config.blocks());

        /// The bits of a count.
        bits: Param[bits],
        /// Whether a count is read a cycle before it is needed, which takes the RAM off the critical path.
        reads_ahead: Param<bool>[config.latency() == Some(4)],
        /// What a free adds to a count.
        minus_one: Const[u64::MAX, bits],
        /// This edge takes a request, and reads its block's count.
        pub read: In<bool>,
        /// The block that the request is about.
        pub index: In[config.index_bits()],
        /// If counts are read ahead: the next edge may take a request.
        pub read_ahead: In<bool>,
        /// If counts are read ahead: the block that the next request is about.
        pub index_ahead: In[config.index_bits()],
        /// The request is a retain, and not a free.
        pub adding: In<bool>,
        /// The references that a retain adds.
        pub added: In[32],
        /// The block's count after the request.
        pub count: Out[bits],
        /// If the request is a free, it leaves the block a reference. This needs no adder.
        pub remains: Out<bool>,
        /// If the request is a retain, the count would be too high.
        pub overflows: Out<bool>,
        /// Stores the new count.
        pub update: In<bool>,
        /// Gives a new block a count of 1.
        pub grant: In<bool>,
        /// The new block that gets a count of 1.
        pub granted: In[config.index_bits()],
        /// The request's block.
        held_index: Reg[config.index_bits()],
        /// The low bits of what the request adds to the count.
        step: Reg[bits],
        /// The request adds more than a count's bits hold.
        excess: Reg<bool>,
        /// The count that was read ahead.
        fetched: Reg[bits],
        /// The count that was written on the edge that took the request.
        written: Reg[bits],
        /// That write was to the request's block.
        is_overtaken: Reg<bool>,
        /// The old count, with room for a carry.
        old: Local[bits + 1],
        /// The new count, with a carry.
        sum: Local[bits + 1],
        /// By minimum block: the references to the block that starts there.
        counts: Any<RamPins> = match config.interval() {
            Some(1) => Any::of(ForwardingRam::new(bits, blocks)),
            _ => Any::of(Ram::single_ported(bits, blocks)),
        },
    }
}

impl Logic for Counts {
    #[hdl_gen]
    fn update(&mut self) {
        if self.reads_ahead.val() {
            self.counts.read.next = self.read_ahead.val();
            self.counts.read_address.next = self.index_ahead.val();
        } else {
            self.counts.read.next = self.read.val();
            self.counts.read_address.next = self.index.val();
        }
        if self.read.val() {
            self.held_index.d.next = self.index.val();
            self.excess.d.next = (self.added.val() >> self.bits.val()).any();
            if self.adding.val() {
                self.step.d.next = self.added.val();
            } else {
                self.step.d.next = self.minus_one.val();
            }
        }

        if !self.reads_ahead.val() {
            self.old.next = self.counts.read_data.val();
        } else if self.is_overtaken.q.val() {
            self.old.next = self.written.q.val();
        } else {
            self.old.next = self.fetched.q.val();
        }
        self.sum.next = self.old.val() + self.step.q.val();
        self.count.next = self.sum.val();
        self.remains.next = self.old.val() != 1;
        self.overflows.next = self.excess.q.val() || self.sum.val().get_bit(self.bits.val());

        self.counts.write.next = self.update.val() || self.grant.val();
        if self.grant.val() {
            self.counts.write_address.next = self.granted.val();
            self.counts.write_data.next = 1.into();
        } else {
            self.counts.write_address.next = self.held_index.q.val();
            self.counts.write_data.next = self.count.val();
        }
        self.fetched.d.next = self.counts.read_data.val();
        self.written.d.next = self.counts.write_data.val();
        self.is_overtaken.d.next =
            self.counts.write.val() && self.counts.write_address.val() == self.index.val();
    }
}
