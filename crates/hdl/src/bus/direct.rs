use hwalloc_regmap::DIRECT_STRIDE_BITS;
use hwalloc_spec::{Config, Op};

use super::ports::word_bits;
use crate::kit::*;

module! {
    /// The direct window. Reading it at 16 times k asks for k minimum blocks, and gives their address.
    /// Writing an address to its first word frees that block. The words between read as 0.
    pub struct Direct(config: &Config, reads_can_be_dropped: bool) {
        let (word_bits, spare_bits) = (word_bits(config), DIRECT_STRIDE_BITS - 2);

        /// The bit of a word's offset that says that it is in the window.
        window_bit: Param[word_bits - 1],
        /// The bits that lead from one size to the next.
        spare_bits: Param[spare_bits],
        /// The bits of a number of minimum blocks.
        levels: Param[config.levels()],
        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The code of an alloc.
        op_alloc: Const[Op::Alloc.code(), config.op_bits()],
        /// The code of a free.
        op_free: Const[Op::Free.code(), config.op_bits()],
        /// The words between two sizes.
        between: Const[u64::MAX, spare_bits],
        /// The window's first word.
        first_word: Const[1u32 << (word_bits - 1), word_bits],
        /// More minimum blocks than any heap has.
        too_much: Const[u32::MAX, 32],
        /// A read is under way.
        pub read_valid: In<bool>,
        /// The read's offset, in words.
        pub read_word: In[word_bits],
        /// The read ends on this edge.
        pub read_commit: In<bool>,
        /// The read is in the window.
        pub has_read: Out<bool>,
        /// A read in the window may end.
        pub read_ready: Out<bool>,
        /// What a read in the window gets.
        pub read_data: Out[32],
        /// A write's offset, in words.
        pub write_word: In[word_bits],
        /// The write is a free through the window.
        pub has_write: Out<bool>,
        /// The window wants the sequencer, so no write may end.
        pub claims: Out<bool>,
        /// A request is not over.
        pub busy: In<bool>,
        /// The request has no answer yet.
        pub unanswered: In<bool>,
        /// The last request was not refused.
        pub succeeded: In<bool>,
        /// The last request's rsp_addr.
        pub address: In[32],
        /// Starts a request of the window's own.
        pub start: Out<bool>,
        /// The code of the window's own request, or of a write's.
        pub op: Out[config.op_bits()],
        /// The operand of the window's own request.
        pub value: Out[32],
        /// The read's alloc has been started.
        asked: Reg<bool> => false,
        /// The master has dropped the read that started an alloc, so its block must go back.
        orphaned: Reg<bool> = Reg::when(reads_can_be_dropped) => false,
        /// The read's offset in the window, in words.
        offset: Local[word_bits - 1],
        /// The minimum blocks that the read asks for.
        blocks: Local[config.levels()],
        /// The read asks for a block.
        asking: Local<bool>,
    }
}

impl Logic for Direct {
    #[hdl_gen]
    fn update(&mut self) {
        self.has_write.next = self.write_word.val() == self.first_word.val();
        self.has_read.next = self.read_word.val().get_bit(self.window_bit.val());
        self.offset.next = self.read_word.val();
        self.blocks.next = self.offset.val() >> self.spare_bits.val();
        self.asking.next = self.read_valid.val()
            && self.has_read.val()
            && !(self.offset.val() & self.between.val()).any();
        self.claims.next = self.asking.val() || self.asked.q.val() || self.orphaned.q.val();
        self.read_ready.next = !self.asking.val() || (self.asked.q.val() && !self.unanswered.val());
        self.read_data.next = 0.into();
        if self.asked.q.val() {
            self.read_data.next = self.address.val();
        }

        if self.orphaned.q.val() {
            self.start.next = !self.busy.val() && self.succeeded.val();
            self.value.next = self.address.val();
        } else {
            self.start.next = !self.busy.val() && self.asking.val() && !self.asked.q.val();
            if (self.offset.val() >> (self.spare_bits.val() + self.levels.val())).any() {
                self.value.next = self.too_much.val();
            } else {
                self.value.next = self.blocks.val() << self.shift.val();
            }
        }
        if self.asking.val() && !self.orphaned.q.val() {
            self.op.next = self.op_alloc.val();
        } else {
            self.op.next = self.op_free.val();
        }
        self.asked.d.next = self.asking.val()
            && !self.read_commit.val()
            && !self.orphaned.q.val()
            && (self.asked.q.val() || !self.busy.val());
        self.orphaned.d.next = (self.asked.q.val() && !self.asking.val())
            || (self.orphaned.q.val() && self.busy.val());
    }
}
