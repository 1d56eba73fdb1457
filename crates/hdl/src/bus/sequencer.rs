use hwalloc_spec::{Config, ConfigError, Core, Op};

use crate::{AnyCore, common::MemoryPort, kit::*};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Idle,
    Offer,
    Await,
    Drain,
    Retire,
}

#[derive(LogicBlock)]
pub struct Sequencer {
    about: About,
    has_memory: Param<bool>,
    sized_free: Param<bool>,
    op_alloc: Const,
    op_free: Const,
    op_init: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub start_alloc: In<bool>,
    pub start_free: In<bool>,
    pub start_init: In<bool>,
    pub set_free_size: Maybe<In<bool>>,
    pub value: In,
    pub busy: Out<bool>,
    pub unanswered: Out<bool>,
    pub alloc_done: Out<bool>,
    pub free_done: Out<bool>,
    pub init_done: Out<bool>,
    pub status: Out,
    pub address: Out,
    pub blocks: Out,
    pub mem: Maybe<MemoryPort>,
    core: AnyCore,
    state: Reg<State>,
    op: Reg,
    operand: Reg,
    free_size: Maybe<Reg>,
    held_status: Reg,
    held_address: Reg,
    held_blocks: Reg,
    finished: Local<bool>,
}

impl Sequencer {
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        let (has_memory, sized_free) =
            (config.core().has_memory_port(), config.core() == Core::Ema);
        Ok(Self {
            about: About::new(
                "sequencer",
                "Takes one request at a time through the core, and keeps its answer. A start may be high only\n\
                 while busy is low. The request's done is high in its last busy cycle; if status is then 0,\n\
                 blocks is the size of the block. The core's setup after reset counts as an init.",
            ),
            has_memory: has_memory.into(),
            sized_free: sized_free.into(),
            op_alloc: Const::new(Op::Alloc as u8, 2),
            op_free: Const::new(Op::Free as u8, 2),
            op_init: Const::new(Op::Init as u8, 2),
            clk: In::default(),
            rst: In::default(),
            start_alloc: In::default(),
            start_free: In::default(),
            start_init: In::default(),
            set_free_size: Maybe::when(sized_free, In::default),
            value: In::new(32),
            busy: Out::default(),
            unanswered: Out::default(),
            alloc_done: Out::default(),
            free_done: Out::default(),
            init_done: Out::default(),
            status: Out::new(2),
            address: Out::new(32),
            blocks: Out::new(config.levels()),
            mem: Maybe::when(has_memory, MemoryPort::default),
            core: AnyCore::metered(config)?,
            state: Reg::default(),
            op: Reg::new(2),
            operand: Reg::new(32),
            free_size: Maybe::when(sized_free, || Reg::new(32)),
            held_status: Reg::new(2),
            held_address: Reg::new(32),
            held_blocks: Reg::new(config.levels()),
            finished: Local::default(),
        })
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, op, operand, held_status, held_address, held_blocks);
        // A core is ready while its last write may still wait for memory, and a driver reads headers.
        if self.has_memory.val() {
            self.finished.next = self.core.req.ready.val() && !self.core.mem.valid.val();
        } else {
            self.finished.next = self.core.req.ready.val();
        }
        match self.state.q.val() {
            State::Idle => {
                // These follow their inputs while idle, which keeps the decoder off their enables.
                self.operand.d.next = self.value.val();
                if self.start_alloc.val() {
                    self.op.d.next = self.op_alloc.val();
                } else if self.start_free.val() {
                    self.op.d.next = self.op_free.val();
                } else {
                    self.op.d.next = self.op_init.val();
                }
                if self.start_alloc.val() || self.start_free.val() || self.start_init.val() {
                    self.state.d.next = State::Offer;
                }
            }
            State::Offer => {
                if self.core.req.ready.val() {
                    self.state.d.next = State::Await;
                }
            }
            State::Await => {
                self.held_status.d.next = self.core.rsp.status.val();
                self.held_address.d.next = self.core.rsp.addr.val();
                if self.core.rsp.valid.val() {
                    self.state.d.next = State::Drain;
                }
            }
            State::Drain => {
                if self.finished.val() {
                    self.state.d.next = State::Retire;
                }
            }
            _ => self.state.d.next = State::Idle,
        }
        if self.core.meter.valid.val() {
            self.held_blocks.d.next = self.core.meter.blocks.val();
        }
        if self.rst.val() {
            self.state.d.next = State::Drain;
            self.op.d.next = self.op_init.val();
            self.held_status.d.next = 0.into();
            self.held_address.d.next = 0.into();
        }

        self.busy.next = self.state.q.val() != State::Idle;
        self.unanswered.next =
            self.state.q.val() == State::Offer || self.state.q.val() == State::Await;
        self.alloc_done.next =
            self.state.q.val() == State::Retire && self.op.q.val() == self.op_alloc.val();
        self.free_done.next =
            self.state.q.val() == State::Retire && self.op.q.val() == self.op_free.val();
        self.init_done.next =
            self.state.q.val() == State::Retire && self.op.q.val() == self.op_init.val();
        self.status.next = self.held_status.q.val();
        self.address.next = self.held_address.q.val();
        self.blocks.next = self.held_blocks.q.val();

        self.core.clk.next = self.clk.val();
        self.core.rst.next = self.rst.val();
        self.core.req.valid.next = self.state.q.val() == State::Offer;
        self.core.req.op.next = self.op.q.val();
        self.core.req.addr.next = self.operand.q.val();
        self.core.req.size.next = self.operand.q.val();
        self.core.rsp.ready.next = true;
        if self.sized_free.val() {
            dff_setup!(self, clk, free_size);
            if self.set_free_size.val() {
                self.free_size.d.next = self.value.val();
            }
            if self.rst.val() {
                self.free_size.d.next = 0.into();
            }
            if self.op.q.val() == self.op_free.val() {
                self.core.req.size.next = self.free_size.q.val();
            }
        }
        if self.has_memory.val() {
            self.mem.valid.next = self.core.mem.valid.val();
            self.mem.we.next = self.core.mem.we.val();
            self.mem.addr.next = self.core.mem.addr.val();
            self.mem.wdata.next = self.core.mem.wdata.val();
            self.core.mem.ready.next = self.mem.ready.val();
            self.core.mem.rvalid.next = self.mem.rvalid.val();
            self.core.mem.rdata.next = self.mem.rdata.val();
        }
    }
}
