use hwalloc_spec::{Config, Core, Op};

use crate::kit::*;

#[derive(LogicBlock)]
pub struct RequestDecoder {
    about: About,
    shift: Param,
    size_bits: Param,
    sized_free: Param<bool>,
    op_alloc: Const,
    op_free: Const,
    op_init: Const,
    blocks: Const,
    block_mask: Const,

    origin_block: Const,
    origin_byte: Const,
    pub op: In,
    pub size: In,
    pub addr: In,
    pub alloc: Out<bool>,
    pub free: Out<bool>,
    pub init: Out<bool>,
    pub bad_request: Out<bool>,
    pub op_is_init: Out<bool>,
    pub index: Out,
    low_size: Local,
    high_size: Local<bool>,

    number: Local,
}

impl RequestDecoder {
    pub fn new(config: &Config) -> Self {
        let (shift, levels) = (config.block_shift(), config.levels());
        let size_bits = levels + shift;
        let origin = u64::from(config.base()) + u64::from(config.header());

        Self {
            about: About::new(
                "request_decoder",
                "Turns a request's bytes into minimum blocks, and refuses what needs no state to refuse.\n\
                 At most one of alloc, free, init and bad_request is high; none means a bad address.\n\
                 index is the block to free, or the number of blocks to manage.",
            ),
            shift: shift.into(),
            size_bits: size_bits.into(),
            sized_free: (config.core() == Core::Ema).into(),
            op_alloc: Const::new(Op::Alloc as u8, 2),
            op_free: Const::new(Op::Free as u8, 2),
            op_init: Const::new(Op::Init as u8, 2),
            blocks: Const::new(config.blocks(), levels),
            block_mask: Const::new(config.min_block() - 1, shift),

            origin_block: Const::new(origin >> shift, 33 - shift),
            origin_byte: Const::new(origin % u64::from(config.min_block()), shift),
            op: In::new(2),
            size: In::new(32),
            addr: In::new(32),
            alloc: Out::default(),
            free: Out::default(),
            init: Out::default(),
            bad_request: Out::default(),
            op_is_init: Out::default(),
            index: Out::new(levels),
            low_size: Local::new(size_bits),
            high_size: Local::default(),

            number: Local::new(33 - shift),
        }
    }
}

impl Logic for RequestDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.low_size.next = self.size.val();
        self.high_size.next = (self.size.val() >> self.size_bits.val()).any();
        self.op_is_init.next = self.op.val() == self.op_init.val();

        // One bit wider than an address needs, so that one below the heap cannot wrap into it.
        self.number.next = (self.addr.val() >> self.shift.val()) - self.origin_block.val();
        if self.op_is_init.val() {
            self.index.next = self.low_size.val() >> self.shift.val();
        } else {
            self.index.next = self.number.val();
        }

        self.alloc.next = self.op.val() == self.op_alloc.val() && self.size.val().any();
        self.init.next = self.op_is_init.val()
            && self.size.val().any()
            && !self.high_size.val()
            && !(self.size.val() & self.block_mask.val()).any()
            && (self.low_size.val() >> self.shift.val()) <= self.blocks.val();
        self.bad_request.next = !self.alloc.val()
            && !self.init.val()
            && (self.op.val() != self.op_free.val()
                || (self.sized_free.val() && !self.size.val().any()));
        self.free.next = self.op.val() == self.op_free.val()
            && (!self.sized_free.val() || self.size.val().any())
            && (self.addr.val() & self.block_mask.val()) == self.origin_byte.val()
            && self.number.val() < self.blocks.val();
    }
}
