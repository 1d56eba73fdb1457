use hwalloc_spec::Config;

use super::{merge_finder::MergeFinder, tree::Tree, verdict::Verdict};
use crate::{common::*, kit::*};

states! {
    /// The request whose pairs the RAMs have just delivered.
    enum State {
        /// No request is in hand, but the whole heap is to be seeded.
        Boot,
        /// No request is in hand.
        Idle,
        /// The request in hand is an init.
        Seed,
        /// The request in hand is an alloc.
        Find,
        /// The request in hand is a free, or another request about an address.
        Resolve,
    }
}

module! {
    /// Parallel Buddy System, pipelined. The accepting edge reads the RAMs, and the next cycle plans and
    /// answers. The writes share an edge with the next request's reads, which get them by forwarding.
    pub struct PipelinedPbs(config: &Config) {
        let levels = config.levels();

        /// Whether the writes come a cycle after their plan.
        two_cycles: Param<bool>[config.interval() == Some(2)],
        /// The core's ports.
        pins: CorePins[config],
        /// The request being planned.
        state: Reg<State> => State::Boot,
        /// The request being planned is an alloc.
        allocating: Reg<bool> => false,
        /// The levels that hold the alloc being planned.
        fits: Reg[levels],
        /// The block to free; in an init, the heap's end.
        index: Reg[levels] => u64::from(config.blocks()),
        /// This edge reads the RAMs for the request on offer.
        open: Local<bool>,
        /// The plan is that an alloc or a free succeeds.
        accepted: Local<bool>,
        /// The plan is that the heap starts afresh.
        seed: Local<bool>,
        /// The index whose nodes are updated.
        block: Local[levels],
        /// The levels that take a block off their list.
        remove: Local[levels],
        /// The levels that put a block on their list.
        insert: Local[levels],
        /// The plan of a cycle ago was that an alloc or a free succeeds.
        held_accepted: Reg<bool>,
        /// The plan of a cycle ago was that the heap starts afresh.
        held_seed: Reg<bool>,
        /// The index whose nodes the plan of a cycle ago updates.
        held_block: Reg[levels],
        /// The levels where the plan of a cycle ago takes a block off the list.
        held_remove: Reg[levels],
        /// The levels where the plan of a cycle ago puts a block on the list.
        held_insert: Reg[levels],
        /// Takes requests, and gives responses.
        front: FrontEnd[config],
        /// Rounds a size up to a level.
        size_mask: SizeMask[config],
        /// Plans an alloc.
        fast_find: FastFind[levels],
        /// Plans a free.
        merge_finder: MergeFinder[levels],
        /// Answers a request once it is planned.
        verdict: Verdict[config],
        /// Every level's free list and states.
        tree: Tree[config],
    }
}

pinned!(PipelinedPbs: CorePins);

impl Logic for PipelinedPbs {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.size_mask.size.next = self.pins.req.size.val();
        self.front.stall.next = false;

        // Accept, and read.
        self.open.next = !self.two_cycles.val() || self.state.q.val() == State::Idle;
        self.front.start.idle.next = self.open.val() && self.state.q.val() != State::Boot;
        if self.open.val() {
            self.allocating.d.next = self.front.offers_alloc.val();
            self.index.d.next = self.front.index.val();
            self.fits.d.next = self.size_mask.fits.val();
        }
        if self.front.start.alloc.val() {
            self.state.d.next = State::Find;
        } else if self.front.start.free.val()
            || self.front.start.size.val()
            || self.front.start.retain.val()
        {
            self.state.d.next = State::Resolve;
        } else if self.front.start.init.val() {
            self.state.d.next = State::Seed;
        } else {
            self.state.d.next = State::Idle;
        }
        self.tree.read.next = self.open.val()
            && (self.front.offers_address.val()
                || (self.pins.req.valid.val() && self.front.offers_alloc.val()));
        self.tree.read_heads.next = self.front.offers_alloc.val();
        self.tree.read_pair.next = self.front.index.val() >> 1;

        // Plan, and answer.
        self.tree.query.next = self.index.q.val();
        self.tree.select.next = self.fast_find.level.val();
        self.fast_find.fits.next = self.fits.q.val();
        self.fast_find.stocked.next = self.tree.stocked.val();
        self.merge_finder.split.next = self.tree.split.val();
        self.merge_finder.live.next = self.tree.live.val();
        self.merge_finder.buddy_free.next = self.tree.buddy_free.val();
        if self.allocating.q.val() {
            self.block.next = self.tree.head.val();
            self.remove.next = self.fast_find.level.val();
            self.insert.next = self.fast_find.skipped.val();
        } else {
            self.block.next = self.index.q.val();
            self.remove.next = self.merge_finder.remove.val();
            self.insert.next = self.merge_finder.insert.val();
        }
        self.seed.next = self.state.q.val() == State::Boot || self.state.q.val() == State::Seed;
        self.accepted.next = (self.state.q.val() == State::Find && self.fast_find.found.val())
            || (self.state.q.val() == State::Resolve
                && self.merge_finder.valid.val()
                && self.verdict.releases.val());
        self.verdict.open.next = self.open.val();
        self.verdict.looks_up.next = self.open.val() && self.front.offers_address.val();
        self.verdict.starts_size.next = self.front.start.size.val();
        self.verdict.starts_retain.next = self.front.start.retain.val();
        self.verdict.index.next = self.front.index.val();
        self.verdict.size.next = self.pins.req.size.val();
        self.verdict.seeding.next = self.state.q.val() == State::Seed;
        self.verdict.finding.next = self.state.q.val() == State::Find;
        self.verdict.resolving.next = self.state.q.val() == State::Resolve;
        self.verdict.allocating.next = self.allocating.q.val();
        self.verdict.found.next = self.fast_find.found.val();
        self.verdict.head.next = self.tree.head.val();
        self.verdict.live.next = self.merge_finder.valid.val();
        self.verdict.blocks.next = self.merge_finder.level.val();
        Answer::join(&mut self.verdict.answer, &mut self.front.answer);

        // Write, at once or a cycle later.
        self.held_accepted.d.next = self.accepted.val();
        self.held_seed.d.next = self.seed.val();
        self.held_block.d.next = self.block.val();
        self.held_remove.d.next = self.remove.val();
        self.held_insert.d.next = self.insert.val();
        self.tree.allocating.next = self.allocating.q.val();
        self.tree.fits.next = self.fits.q.val();
        self.tree.remove.next = 0.into();
        self.tree.insert.next = 0.into();
        if self.two_cycles.val() {
            self.tree.seed.next = self.held_seed.q.val();
            self.tree.block.next = self.held_block.q.val();
            if self.held_accepted.q.val() {
                self.tree.remove.next = self.held_remove.q.val();
                self.tree.insert.next = self.held_insert.q.val();
            }
        } else {
            self.tree.seed.next = self.seed.val();
            self.tree.block.next = self.block.val();
            if self.accepted.val() {
                self.tree.remove.next = self.remove.val();
                self.tree.insert.next = self.insert.val();
            }
        }

        self.pins.meter.stocked.next = self.tree.stocked.val();
        // The lowest level written is the block's own.
        self.pins.meter.valid.next = self.held_accepted.q.val();
        self.pins.meter.blocks.next = (self.held_remove.q.val() | self.held_insert.q.val())
            & !((self.held_remove.q.val() | self.held_insert.q.val()) << 1);
    }
}
