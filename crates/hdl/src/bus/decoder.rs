use hwalloc_regmap::{Access, Register, Wait, register, registers, registers_end};
use hwalloc_spec::Config;

use super::ports::word_bits;
use crate::kit::*;

/// The bits that tell this core's registers apart.
fn index_bits(config: &Config) -> u32 {
    (registers_end(config) / 4).ilog2()
}

macro_rules! indices {
    ($($name:ident),+) => {
        /// Each register's offset in words, under the table's own comment.
        pub struct Indices {
            $(pub $name: Const),+
        }

        impl Indices {
            pub fn new(config: &Config) -> Self {
                Self { $($name: Const::new(named(stringify!($name)).word(), index_bits(config))),+ }
            }
        }

        impl Part for Indices {
            fn outline(&self, prefix: &str, _: &'static str, parent: &mut Node) {
                $(let name = stringify!($name);
                self.$name.outline(&format!("{prefix}_{name}"), named(name).about, parent);)+
            }
        }
    };
}

fn named(name: &str) -> &'static Register {
    register(&name.to_uppercase())
}

indices! {
    address, free_size, status, progress, clear, in_use, peak, failed_allocs, bad_frees, faults,
    query, block_size, id, config, base, heap, features, operand, direct, sweep_all, books,
    pool, pool_free, pool_least, pool_size, stocked
}

module! {
    /// Says what an access does, and whether it may end in this cycle.
    /// Bit i of each constant stands for the register at word i.
    pub struct Decoder(config: &Config, access: Access) {
        let bits = index_bits(config);
        let set = |member: &dyn Fn(&Register) -> bool| {
            let members = registers(config).filter(|each| each.access == access && member(each));
            Const::new(members.map(|each| 1u64 << each.word()).sum::<u64>(), 1 << bits)
        };
        let code = |register: &Register| register.request(config).map(|op| op.code());

        /// The bits that tell the registers apart.
        index_bits: Param[bits],
        /// One-hot: the register at word 0.
        first: Const[1u8, 1 << bits],
        /// The words that take this kind of access. An adapter from a wider bus reads a register's
        /// neighbours along with it, so every word may be read.
        present: Const = match access {
            Access::Read => Const::new(u64::MAX, 1 << bits),
            Access::Write => set(&|_| true),
        },
        /// The words whose access waits for a request's answer.
        after_answer: Const = set(&|register| register.wait == Wait::Answer),
        /// The words whose access waits for a request's end.
        after_idle: Const = set(&|register| register.wait == Wait::Idle),
        /// The words whose access starts a request.
        requests: Const = set(&|register| code(register).is_some()),
        /// By bit of req_op: the words whose request sets that bit.
        op_bit: Vec<Const> = (0..config.op_bits())
            .map(|bit| set(&|register| code(register).is_some_and(|code| code >> bit & 1 == 1)))
            .collect(),
        /// The access's offset, in words.
        pub word: In[word_bits(config)],
        /// The access has all the bytes that it needs.
        pub whole: In<bool>,
        /// A request has no answer yet.
        pub unanswered: In<bool>,
        /// A request is not over.
        pub busy: In<bool>,
        /// The accessed register's word, unless the access is refused.
        pub index: Out[bits],
        /// The access only sets a fault.
        pub refused: Out<bool>,
        /// The access may end.
        pub ready: Out<bool>,
        /// The access starts a request, unless it is refused.
        pub starts: Out<bool>,
        /// The code of the request that the access starts.
        pub op: Out[config.op_bits()],
        /// One-hot: the accessed register.
        selected: Local[1 << bits],
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.index.next = self.word.val();
        self.selected.next = self.first.val() << self.index.val();
        self.refused.next = !self.whole.val()
            || (self.word.val() >> self.index_bits.val()).any()
            || !(self.selected.val() & self.present.val()).any();
        self.ready.next = self.refused.val()
            || !((self.unanswered.val() && (self.selected.val() & self.after_answer.val()).any())
                || (self.busy.val() && (self.selected.val() & self.after_idle.val()).any()));
        self.starts.next = (self.selected.val() & self.requests.val()).any();
        for i in 0..self.op_bit.len() {
            self.op.next =
                self.op.val().replace_bit(i, (self.selected.val() & self.op_bit[i].val()).any());
        }
    }
}
