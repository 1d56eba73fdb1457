use hwalloc_spec::{Config, Op};

use super::ports::{answers_bytes, number_bits};
use crate::kit::*;

module! {
    /// Makes rsp_addr from an answer.
    pub struct AnswerWord(config: &Config) {
        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The first payload's address.
        origin: Const[config.base().wrapping_add(config.header()), 32],
        /// Whether an answer can say that an extent is live.
        inspects: Param<bool>[config.serves(Op::Extent)],
        /// A response is on offer, and is no refusal.
        pub granted: In<bool>,
        /// The answer is the address of the minimum block `number`.
        pub has_address: In<bool>,
        /// The answer is the bytes in `number` minimum blocks.
        pub has_bytes: In<bool> = In::when(answers_bytes(config)),
        /// With has_bytes: the answer is 1 more.
        pub says_live: In<bool> = In::when(config.serves(Op::Extent)),
        /// The answer is `number` itself.
        pub has_count: In<bool> = In::when(config.serves(Op::Retain)),
        /// The block, size or count that the answer is made from.
        pub number: In[number_bits(config)],
        /// The value of rsp_addr.
        pub word: Out[32],
    }
}

impl Logic for AnswerWord {
    #[hdl_gen]
    fn update(&mut self) {
        if self.granted.val() && self.has_address.val() {
            self.word.next = self.origin.val() + (self.number.val() << self.shift.val());
        } else if self.granted.val() && self.has_bytes.val() {
            if self.inspects.val() {
                self.word.next = self.number.val() << self.shift.val() | self.says_live.val();
            } else {
                self.word.next = self.number.val() << self.shift.val();
            }
        } else if self.granted.val() && self.has_count.val() {
            self.word.next = self.number.val();
        } else {
            self.word.next = 0.into();
        }
    }
}
