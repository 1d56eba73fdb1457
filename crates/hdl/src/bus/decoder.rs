use hwalloc_regmap::{ADDRESS_BITS, Access, Register, Wait, registers};
use hwalloc_spec::Core;

use crate::kit::*;

/// The bits of an offset in words.
pub const WORD_BITS: u32 = ADDRESS_BITS - 2;
/// Every register lies in the first 32 words.
pub const INDEX_BITS: u32 = 5;

#[derive(LogicBlock)]
pub struct Decoder {
    about: About,
    index_bits: Param,
    present: Const,
    after_answer: Const,
    after_idle: Const,
    pub word: In,
    pub whole: In<bool>,
    pub unanswered: In<bool>,
    pub busy: In<bool>,
    pub index: Out,
    pub refused: Out<bool>,
    pub ready: Out<bool>,
    selected: Local,
    one: Const,
}

impl Decoder {
    pub fn new(core: Core, access: Access) -> Self {
        let set = |member: fn(&Register) -> bool| {
            let members = registers(core).filter(|each| each.access == access && member(each));
            Const::new(members.map(|each| 1u32 << each.word()).sum::<u32>(), 1 << INDEX_BITS)
        };
        Self {
            about: About::new(
                if access == Access::Read { "read_decoder" } else { "write_decoder" },
                "Says whether an access is refused, and whether it may end in this cycle.\n\
                 Bit i of each constant stands for the register at word i.",
            ),
            index_bits: INDEX_BITS.into(),
            present: set(|_| true),
            after_answer: set(|register| register.wait == Wait::Answer),
            after_idle: set(|register| register.wait == Wait::Idle),
            word: In::new(WORD_BITS),
            whole: In::default(),
            unanswered: In::default(),
            busy: In::default(),
            index: Out::new(INDEX_BITS),
            refused: Out::default(),
            ready: Out::default(),
            selected: Local::new(1 << INDEX_BITS),
            one: Const::new(1u8, 1 << INDEX_BITS),
        }
    }
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.index.next = self.word.val();
        self.selected.next = self.one.val() << self.index.val();
        self.refused.next = !self.whole.val()
            || (self.word.val() >> self.index_bits.val()).any()
            || !(self.selected.val() & self.present.val()).any();
        self.ready.next = self.refused.val()
            || !((self.unanswered.val() && (self.selected.val() & self.after_answer.val()).any())
                || (self.busy.val() && (self.selected.val() & self.after_idle.val()).any()));
    }
}
