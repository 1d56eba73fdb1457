use hwalloc_spec::Config;

use super::{merge_finder::MergeFinder, tree::Tree};
use crate::{
    common::{
        FastFind, Meter, MeterPort, RequestDecoder, RequestPort, Responder, ResponsePort, SizeMask,
        Status,
    },
    kit::*,
};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Boot,
    Idle,
    BadRequest,
    BadAddress,
    Seed,
    Find,
    ReadHead,
    ReadPath,
    Classify,
    Resolve,
    Write,
}

#[derive(LogicBlock)]
pub struct Pbs {
    about: About,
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
    responder: Responder,
    state: Reg<State>,
    allocating: Reg<bool>,
    fits: Reg,
    index: Reg,
    split: Reg,
    live: Reg,
    buddy_free: Reg,
    accepted: Reg<bool>,
    remove: Reg,
    insert: Reg,
}

impl Pbs {
    pub fn new(config: &Config, metered: bool) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "pbs",
                "Parallel Buddy System: every level splits or merges at once, so no time depends on the heap.\n\
                 An alloc goes Find, ReadHead, Write. A free goes ReadPath, Classify, Resolve, Write.",
            ),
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
            responder: Responder::new(config),
            state: Reg::default(),
            allocating: Reg::default(),
            fits: Reg::new(levels),
            index: Reg::new(levels),
            split: Reg::new(levels),
            live: Reg::new(levels),
            buddy_free: Reg::new(levels),
            accepted: Reg::default(),
            remove: Reg::new(levels),
            insert: Reg::new(levels),
        }
    }
}

impl Logic for Pbs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, state, allocating, fits, index, split, live, buddy_free, accepted, remove,
            insert
        );
        self.decoder.op.next = self.req.op.val();
        self.decoder.size.next = self.req.size.val();
        self.decoder.addr.next = self.req.addr.val();
        self.size_mask.size.next = self.req.size.val();
        self.req.ready.next = self.state.q.val() == State::Idle && !self.responder.rsp.valid.val();

        self.responder.send.next = false;
        self.responder.status.next = Status::Ok;
        self.accepted.d.next = false;
        match self.state.q.val() {
            State::Idle => {
                self.allocating.d.next = self.decoder.alloc.val();
                self.index.d.next = self.decoder.index.val();
                self.fits.d.next = self.size_mask.fits.val();

                if self.req.valid.val() && self.req.ready.val() {
                    if self.decoder.alloc.val() {
                        self.state.d.next = State::Find;
                    } else if self.decoder.free.val() {
                        self.state.d.next = State::ReadPath;
                    } else if self.decoder.init.val() {
                        self.state.d.next = State::Seed;
                    } else if self.decoder.bad_request.val() {
                        self.state.d.next = State::BadRequest;
                    } else {
                        self.state.d.next = State::BadAddress;
                    }
                }
            }
            State::BadRequest => {
                self.responder.send.next = true;
                self.responder.status.next = Status::BadRequest;
                self.state.d.next = State::Idle;
            }
            State::BadAddress => {
                self.responder.send.next = true;
                self.responder.status.next = Status::BadAddress;
                self.state.d.next = State::Idle;
            }
            State::Seed => {
                self.responder.send.next = true;
                self.state.d.next = State::Idle;
            }
            State::Find => {
                self.index.d.next = self.tree.head.val();
                self.responder.send.next = true;
                if !self.fast_find.found.val() {
                    self.responder.status.next = Status::OutOfMemory;
                }
                self.state.d.next = State::ReadHead;
            }
            State::ReadHead => {
                self.accepted.d.next = self.fast_find.found.val();
                self.state.d.next = State::Write;
            }
            State::ReadPath => self.state.d.next = State::Classify,
            State::Classify => self.state.d.next = State::Resolve,
            State::Resolve => {
                self.accepted.d.next = self.merge_finder.valid.val();
                self.responder.send.next = true;
                if !self.merge_finder.valid.val() {
                    self.responder.status.next = Status::BadAddress;
                }
                self.state.d.next = State::Write;
            }
            _ => self.state.d.next = State::Idle,
        }
        if self.rst.val() {
            self.state.d.next = State::Boot;
            self.index.d.next = self.heap_blocks.val();
            self.accepted.d.next = false;
        }

        self.fast_find.fits.next = self.fits.q.val();
        self.fast_find.stocked.next = self.tree.stocked.val();
        self.split.d.next = self.tree.split.val();
        self.live.d.next = self.tree.live.val();
        self.buddy_free.d.next = self.tree.buddy_free.val();
        self.merge_finder.split.next = self.split.q.val();
        self.merge_finder.live.next = self.live.q.val();
        self.merge_finder.buddy_free.next = self.buddy_free.q.val();
        if self.allocating.q.val() {
            self.remove.d.next = self.fast_find.level.val();
            self.insert.d.next = self.fast_find.skipped.val();
        } else {
            self.remove.d.next = self.merge_finder.remove.val();
            self.insert.d.next = self.merge_finder.insert.val();
        }

        self.tree.clk.next = self.clk.val();
        self.tree.rst.next = self.rst.val();
        self.tree.read.next =
            self.state.q.val() == State::ReadHead || self.state.q.val() == State::ReadPath;
        self.tree.read_heads.next = false;
        self.tree.read_index.next = self.index.q.val();
        self.tree.query.next = self.index.q.val();
        self.tree.block.next = self.index.q.val();
        self.tree.select.next = self.fast_find.level.val();
        self.tree.seed.next =
            self.state.q.val() == State::Boot || self.state.q.val() == State::Seed;
        self.tree.allocating.next = self.allocating.q.val();
        self.tree.fits.next = self.fits.q.val();
        if self.accepted.q.val() {
            self.tree.remove.next = self.remove.q.val();
            self.tree.insert.next = self.insert.q.val();
        } else {
            self.tree.remove.next = 0.into();
            self.tree.insert.next = 0.into();
        }

        self.responder.clk.next = self.clk.val();
        self.responder.rst.next = self.rst.val();
        self.responder.allocating.next = self.allocating.q.val();
        self.responder.index.next = self.tree.head.val();
        self.responder.rsp.ready.next = self.rsp.ready.val();
        self.rsp.valid.next = self.responder.rsp.valid.val();
        self.rsp.status.next = self.responder.rsp.status.val();
        self.rsp.addr.next = self.responder.rsp.addr.val();

        for i in 0..self.gauge.len() {
            self.gauge[i].clk.next = self.clk.val();
            self.gauge[i].rst.next = self.rst.val();
            self.gauge[i].succeeded.next = self.accepted.q.val();
            // The lowest level written is the block's own.
            self.gauge[i].size.next = (self.remove.q.val() | self.insert.q.val())
                & !((self.remove.q.val() | self.insert.q.val()) << 1);
            self.meter[i].valid.next = self.gauge[i].out.valid.val();
            self.meter[i].blocks.next = self.gauge[i].out.blocks.val();
        }
    }
}
