use hwalloc_spec::Config;

use crate::kit::*;

module! {
    /// For each minimum block, the references to the live block that starts there, or else 0. A job
    /// reads in the sort stage and writes in the decide stage, so it must also see the two jobs ahead of it.
    pub struct References(config: &Config) {
        let (bits, index_bits) = (config.count_bits().max(1), config.index_bits());

        /// The job in the sort stage needs its block's count.
        pub read: In<bool>,
        /// The block of the job in the sort stage.
        pub sorted: In[index_bits],
        /// The block of the job in the fetch stage.
        pub fetched: In[index_bits],
        /// The count of the block of the job in the decide stage, after all earlier jobs.
        pub count: Out[bits],
        /// The job in the decide stage changes a count.
        pub write: In<bool>,
        /// The block whose count changes.
        pub target: In[index_bits],
        /// What that block's count becomes.
        pub new_count: In[bits],
        /// The last edge changed a count.
        wrote: Reg<bool>,
        /// The block whose count the last edge changed.
        written: Reg[index_bits],
        /// The count that the last edge wrote.
        written_count: Reg[bits],
        /// The job in the decide stage is about the block that the job just ahead of it changed.
        follows: Reg<bool>,
        /// The count for the job in the decide stage, before the job just ahead of it.
        stored: Reg[bits],
        /// The counts, by minimum block.
        counts: Ram[bits, config.blocks()],
    }
}

impl Logic for References {
    #[hdl_gen]
    fn update(&mut self) {
        self.counts.read.next = self.read.val();
        self.counts.read_address.next = self.sorted.val();

        if self.wrote.q.val() && self.written.q.val() == self.fetched.val() {
            self.stored.d.next = self.written_count.q.val();
        } else {
            self.stored.d.next = self.counts.read_data.val();
        }
        self.follows.d.next = self.write.val() && self.target.val() == self.fetched.val();

        if self.follows.q.val() {
            self.count.next = self.written_count.q.val();
        } else {
            self.count.next = self.stored.q.val();
        }
        self.counts.write.next = self.write.val();
        self.counts.write_address.next = self.target.val();
        self.counts.write_data.next = self.new_count.val();
        self.wrote.d.next = self.write.val();
        self.written.d.next = self.target.val();
        self.written_count.d.next = self.new_count.val();
    }
}
