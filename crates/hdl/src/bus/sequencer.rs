use hwalloc_spec::{Config, Op};

use crate::{common::*, kit::*};

states! {
    /// How far the request is.
    enum State {
        /// There is no request.
        Idle,
        /// The request is on offer to the core.
        Offer,
        /// The request has been accepted.
        Await,
        /// The request has been answered, and the core finishes it.
        Drain,
        /// The request is over, and is counted.
        Retire,
    }
}

port! {
    /// The last request, for those who keep count.
    pub struct Outcome(config: &Config) {
        /// An alloc, aligned or not, is in its last busy cycle.
        alloc_done: Out<bool>,
        /// A free is in its last busy cycle.
        free_done: Out<bool>,
        /// A request that adds to the blocks in use is in its last busy cycle.
        grows: Out<bool>,
        /// A request that takes from the blocks in use is in its last busy cycle.
        shrinks: Out<bool>,
        /// An init, or the set-up after reset, is in its last busy cycle.
        init_done: Out<bool>,
        /// The last request's rsp_status.
        status: Out[2],
        /// The last request's rsp_addr.
        address: Out[32],
        /// What the last request added or took, in minimum blocks, if it succeeded.
        blocks: Out[config.levels()],
    }
}

module! {
    /// Takes one request at a time through the core, and keeps its answer.
    pub struct Sequencer(config: &Config, is_asked: bool) {
        let code = |op: Op| Const::new(op.code(), config.op_bits());
        let hides = is_asked || config.is_direct() || config.serves(Op::Sweep);

        /// Whether a free may succeed and leave its block live.
        counted: Param<bool>[config.serves(Op::Retain)],
        /// Whether some requests are hidden.
        hides: Param<bool>[hides],
        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The code of an alloc.
        op_alloc: Const = code(Op::Alloc),
        /// The code of a free.
        op_free: Const = code(Op::Free),
        /// The code of an init.
        op_init: Const = code(Op::Init),
        /// The code of a request for a block's size.
        op_size: Const = code(Op::Size),
        /// The code of a resize.
        op_resize: Const = code(Op::Resize),
        /// The code of an aligned alloc.
        op_aligned: Const = code(Op::Aligned),
        /// The code of a step of a sweep.
        op_sweep: Const = code(Op::Sweep),
        /// Starts a request. It may be high only while busy is low.
        pub start: In<bool>,
        /// The code of the request to start.
        pub start_op: In[config.op_bits()],
        /// The request to start is an instruction's, the direct window's or the sweeper's, so the
        /// registers do not show its answer.
        pub start_hidden: In<bool> = In::when(hides),
        /// The req_size of the request to start.
        pub start_size: In[32],
        /// The req_addr of the request to start.
        pub start_addr: In[32],
        /// The core's last write has yet to reach memory, where a driver may read it.
        pub writing: In<bool>,
        /// The request is not over.
        pub busy: Out<bool>,
        /// The request has no answer yet.
        pub unanswered: Out<bool>,
        /// A request that ends a collection is in its last busy cycle.
        pub collected: Out<bool> = Out::when(config.serves(Op::Sweep)),
        /// Requests to the core.
        pub req: RequestPort = RequestPort::new(config).flipped(),
        /// The core's responses.
        pub rsp: ResponsePort = ResponsePort::new(config).flipped(),
        /// The size of each block that the core grants or frees.
        pub meter: MeterPort = MeterPort::new(config).flipped(),
        /// The last request, for the counters.
        pub outcome: Outcome[config],
        /// The value of the register STATUS.
        pub status: Out[2],
        /// The value of the register ADDRESS.
        pub address: Out[32],
        /// The answer to the last request for a size.
        pub block_size: Out[32],
        /// How far the request is. The core's set-up after reset counts as an init.
        state: Reg<State> => State::Drain,
        /// The request's code.
        op: Reg[config.op_bits()] => u64::from(Op::Init.code()),
        /// The request's req_size.
        size: Reg[32],
        /// The request's req_addr.
        addr: Reg[32],
        /// The request's rsp_status.
        held_status: Reg[2] => 0,
        /// The request's rsp_addr.
        held_address: Reg[32] => 0,
        /// The size of the request's block, in minimum blocks.
        held_blocks: Reg[config.levels()],
        /// The answer to the last request for a size, in minimum blocks.
        queried: Reg[config.levels()] => 0,
        /// The registers do not show the request's answer.
        hidden: Reg<bool> = Reg::when(hides) => false,
        /// The rsp_status of the last request that was not hidden.
        shown_status: Reg[2] => 0,
        /// The rsp_addr of the last request that was not hidden.
        shown_address: Reg[32] => 0,
        /// The request is in its last busy cycle.
        retiring: Local<bool>,
        /// The request is a resize.
        is_resize: Local<bool> = Local::when(config.serves(Op::Resize)),
        /// The request is an aligned alloc.
        is_aligned: Local<bool> = Local::when(config.serves(Op::Aligned)),
        /// The request is a step of a sweep.
        is_sweep: Local<bool> = Local::when(config.serves(Op::Sweep)),
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        match self.state.q.val() {
            State::Idle => {
                // These follow their inputs while idle, which keeps the decoder off their enables.
                self.size.d.next = self.start_size.val();
                self.addr.d.next = self.start_addr.val();
                self.op.d.next = self.start_op.val();
                self.hidden.d.next = self.start_hidden.val();
                if self.counted.val() {
                    self.held_blocks.d.next = 0.into();
                }
                if self.start.val() {
                    self.state.d.next = State::Offer;
                }
            }
            State::Offer => {
                if self.req.ready.val() {
                    self.state.d.next = State::Await;
                }
            }
            State::Await => {
                self.held_status.d.next = self.rsp.status.val();
                self.held_address.d.next = self.rsp.addr.val();
                if self.rsp.valid.val() {
                    self.state.d.next = State::Drain;
                }
            }
            State::Drain => {
                if self.req.ready.val() && !self.writing.val() {
                    self.state.d.next = State::Retire;
                }
            }
            _ => self.state.d.next = State::Idle,
        }
        if self.state.q.val() == State::Await && !self.hidden.q.val() {
            self.shown_status.d.next = self.rsp.status.val();
            self.shown_address.d.next = self.rsp.addr.val();
        }
        if self.hides.val() {
            self.status.next = self.shown_status.q.val();
            self.address.next = self.shown_address.q.val();
        } else {
            self.status.next = self.held_status.q.val();
            self.address.next = self.held_address.q.val();
        }
        if self.meter.valid.val() {
            self.held_blocks.d.next = self.meter.blocks.val();
        }
        if self.state.q.val() == State::Drain
            && self.op.q.val() == self.op_size.val()
            && !self.hidden.q.val()
        {
            self.queried.d.next = self.held_address.q.val() >> self.shift.val();
        }
        self.block_size.next = self.queried.q.val() << self.shift.val();

        self.busy.next = self.state.q.val() != State::Idle;
        self.unanswered.next =
            self.state.q.val() == State::Offer || self.state.q.val() == State::Await;
        self.retiring.next = self.state.q.val() == State::Retire;
        self.is_resize.next = self.op.q.val() == self.op_resize.val();
        self.is_aligned.next = self.op.q.val() == self.op_aligned.val();
        self.is_sweep.next = self.op.q.val() == self.op_sweep.val();
        self.outcome.alloc_done.next = self.retiring.val()
            && (self.op.q.val() == self.op_alloc.val() || self.is_aligned.val());
        self.outcome.free_done.next = self.retiring.val() && self.op.q.val() == self.op_free.val();
        self.outcome.init_done.next = self.retiring.val() && self.op.q.val() == self.op_init.val();
        self.outcome.grows.next =
            self.outcome.alloc_done.val() || (self.retiring.val() && self.is_resize.val());
        self.outcome.shrinks.next =
            self.outcome.free_done.val() || (self.retiring.val() && self.is_sweep.val());
        if self.held_status.q.val().any() {
            self.collected.next = self.retiring.val() && self.is_sweep.val();
        } else {
            self.collected.next = self.outcome.init_done.val();
        }
        self.outcome.status.next = self.held_status.q.val();
        self.outcome.address.next = self.held_address.q.val();
        self.outcome.blocks.next = self.held_blocks.q.val();

        self.req.valid.next = self.state.q.val() == State::Offer;
        self.req.op.next = self.op.q.val();
        self.req.addr.next = self.addr.q.val();
        self.req.size.next = self.size.q.val();
        self.rsp.ready.next = true;
    }
}
