use hwalloc_spec::Config;

use super::{merge_finder::MergeFinder, plan::Plan, response_queue::ResponseQueue, tree::Tree};
use crate::{
    common::{
        FastFind, Meter, MeterPort, RequestDecoder, RequestPort, ResponsePort, SizeMask, Status,
    },
    kit::*,
};

/// The request whose pairs the RAMs have just delivered.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Boot,
    Idle,
    BadRequest,
    BadAddress,
    Seed,
    Find,
    Resolve,
}

#[derive(LogicBlock)]
pub struct PipelinedPbs {
    about: About,
    two_cycles: Param<bool>,
    heap_blocks: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req: RequestPort,
    pub rsp: ResponsePort,
    pub meter: Maybe<MeterPort>,
    decoder: RequestDecoder,
    gauge: Maybe<Meter>,
    size_mask: SizeMask,
    fast_find: FastFind,
    tree: Tree,
    merge_finder: MergeFinder,
    queue: ResponseQueue,
    state: Reg<State>,
    allocating: Reg<bool>,
    fits: Reg,
    index: Reg,
    plan: Plan,
    open: Local<bool>,
}

impl PipelinedPbs {
    pub fn new(config: &Config, interval: u32, metered: bool) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "pipelined_pbs",
                "Parallel Buddy System, pipelined. The accepting edge reads the RAMs, and the next cycle plans and\n\
                 answers. The writes share an edge with the next request's reads, which get them by forwarding.",
            ),
            two_cycles: (interval == 2).into(),
            heap_blocks: Const::new(config.blocks(), levels),
            clk: In::default(),
            rst: In::default(),
            req: RequestPort::default(),
            rsp: ResponsePort::default(),
            meter: Maybe::when(metered, || MeterPort::new(levels)),
            decoder: RequestDecoder::new(config),
            gauge: Maybe::when(metered, || Meter::new(levels)),
            size_mask: SizeMask::new(config),
            fast_find: FastFind::new(levels),
            tree: Tree::new(config),
            merge_finder: MergeFinder::new(levels),
            // A response is taken two edges after its request, and its slot is free one edge later.
            queue: ResponseQueue::new(config, 3u32.div_ceil(interval)),
            state: Reg::default(),
            allocating: Reg::default(),
            fits: Reg::new(levels),
            index: Reg::new(levels),
            plan: Plan::new(levels, interval == 2),
            open: Local::default(),
        }
    }
}

impl Logic for PipelinedPbs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, allocating, fits, index);
        self.decoder.op.next = self.req.op.val();
        self.decoder.size.next = self.req.size.val();
        self.decoder.addr.next = self.req.addr.val();
        self.size_mask.size.next = self.req.size.val();

        // Accept, and read.
        if self.two_cycles.val() {
            self.open.next = self.state.q.val() == State::Idle;
        } else {
            self.open.next = true;
        }
        self.req.ready.next =
            self.open.val() && self.state.q.val() != State::Boot && self.queue.room.val();
        self.queue.reserve.next = self.req.valid.val() && self.req.ready.val();
        if self.open.val() {
            self.allocating.d.next = self.req.op.val() == 0;
            self.index.d.next = self.decoder.index.val();
            self.fits.d.next = self.size_mask.fits.val();
        }
        if !self.queue.reserve.val() {
            self.state.d.next = State::Idle;
        } else if self.decoder.alloc.val() {
            self.state.d.next = State::Find;
        } else if self.decoder.free.val() {
            self.state.d.next = State::Resolve;
        } else if self.decoder.init.val() {
            self.state.d.next = State::Seed;
        } else if self.decoder.bad_request.val() {
            self.state.d.next = State::BadRequest;
        } else {
            self.state.d.next = State::BadAddress;
        }
        if self.rst.val() {
            self.state.d.next = State::Boot;
            self.allocating.d.next = false;
            self.index.d.next = self.heap_blocks.val();
        }
        self.tree.clk.next = self.clk.val();
        self.tree.rst.next = self.rst.val();
        self.tree.read.next = self.open.val();
        self.tree.read_heads.next = self.req.op.val() == 0;
        self.tree.read_index.next = self.decoder.index.val();

        // Plan, and answer.
        self.tree.query.next = self.index.q.val();
        self.tree.select.next = self.fast_find.level.val();
        self.fast_find.fits.next = self.fits.q.val();
        self.fast_find.stocked.next = self.tree.stocked.val();
        self.merge_finder.split.next = self.tree.split.val();
        self.merge_finder.live.next = self.tree.live.val();
        self.merge_finder.buddy_free.next = self.tree.buddy_free.val();
        if self.allocating.q.val() {
            self.plan.planned_block.next = self.tree.head.val();
            self.plan.planned_remove.next = self.fast_find.level.val();
            self.plan.planned_insert.next = self.fast_find.skipped.val();
        } else {
            self.plan.planned_block.next = self.index.q.val();
            self.plan.planned_remove.next = self.merge_finder.remove.val();
            self.plan.planned_insert.next = self.merge_finder.insert.val();
        }
        self.plan.planned_seed.next =
            self.state.q.val() == State::Boot || self.state.q.val() == State::Seed;
        self.plan.accepted.next = false;
        self.queue.status.next = Status::Ok;
        match self.state.q.val() {
            State::Find => {
                self.plan.accepted.next = self.fast_find.found.val();
                if !self.fast_find.found.val() {
                    self.queue.status.next = Status::OutOfMemory;
                }
            }
            State::Resolve => {
                self.plan.accepted.next = self.merge_finder.valid.val();
                if !self.merge_finder.valid.val() {
                    self.queue.status.next = Status::BadAddress;
                }
            }
            State::BadRequest => self.queue.status.next = Status::BadRequest,
            State::BadAddress => self.queue.status.next = Status::BadAddress,
            _ => self.queue.status.next = Status::Ok,
        }
        self.queue.clk.next = self.clk.val();
        self.queue.rst.next = self.rst.val();
        self.queue.send.next =
            self.state.q.val() != State::Boot && self.state.q.val() != State::Idle;
        self.queue.allocating.next = self.allocating.q.val();
        self.queue.index.next = self.tree.head.val();
        self.queue.rsp.ready.next = self.rsp.ready.val();
        self.rsp.valid.next = self.queue.rsp.valid.val();
        self.rsp.status.next = self.queue.rsp.status.val();
        self.rsp.addr.next = self.queue.rsp.addr.val();

        // Write, at once or a cycle later.
        self.plan.clk.next = self.clk.val();
        self.tree.seed.next = self.plan.seed.val();
        self.tree.block.next = self.plan.block.val();
        self.tree.remove.next = self.plan.remove.val();
        self.tree.insert.next = self.plan.insert.val();
        self.tree.allocating.next = self.allocating.q.val();
        self.tree.fits.next = self.fits.q.val();

        for i in 0..self.gauge.len() {
            self.gauge[i].clk.next = self.clk.val();
            self.gauge[i].rst.next = self.rst.val();
            self.gauge[i].succeeded.next = self.plan.accepted.val();
            // The lowest level written is the block's own.
            self.gauge[i].size.next = (self.plan.planned_remove.val()
                | self.plan.planned_insert.val())
                & !((self.plan.planned_remove.val() | self.plan.planned_insert.val()) << 1);
            self.meter[i].valid.next = self.gauge[i].out.valid.val();
            self.meter[i].blocks.next = self.gauge[i].out.blocks.val();
        }
    }
}
