use hwalloc_spec::{Config, Op};

use crate::{common::*, kit::*};

module! {
    /// Passes an answer on a cycle later.
    pub struct HeldAnswer(config: &Config) {
        /// The answer, as the plan gives it.
        pub given: Answer[config],
        /// The answer a cycle later, for the front end.
        pub passed: Answer = Answer::new(config).flipped(),
        /// An answer is held.
        valid: Reg<bool> => false,
        /// The held answer's status.
        status: Reg<Status>,
        /// The held answer is an address.
        has_address: Reg<bool>,
        /// The held answer is a size.
        has_bytes: Reg<bool> = Reg::when(config.serves(Op::Size)),
        /// The held answer is a count.
        has_count: Reg<bool> = Reg::when(config.serves(Op::Retain)),
        /// The block, size or count that the held answer is made from.
        number: Reg[number_bits(config)],
    }
}

impl Logic for HeldAnswer {
    #[hdl_gen]
    fn update(&mut self) {
        self.valid.d.next = self.given.valid.val();
        self.passed.valid.next = self.valid.q.val();
        self.status.d.next = self.given.status.val();
        self.passed.status.next = self.status.q.val();
        self.has_address.d.next = self.given.has_address.val();
        self.passed.has_address.next = self.has_address.q.val();
        self.has_bytes.d.next = self.given.has_bytes.val();
        self.passed.has_bytes.next = self.has_bytes.q.val();
        self.has_count.d.next = self.given.has_count.val();
        self.passed.has_count.next = self.has_count.q.val();
        self.number.d.next = self.given.number.val();
        self.passed.number.next = self.number.q.val();
    }
}
