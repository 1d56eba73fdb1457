use hwalloc_spec::Config;

use super::{merge_finder::MergeFinder, tree::Tree, verdict::Verdict};
use crate::{common::*, kit::*};

states! {
    /// What this cycle does.
    enum State {
        /// Seeds the whole heap.
        Boot,
        /// Waits for a request.
        Idle,
        /// Seeds as much as an init asks for.
        Seed,
        /// Picks a level, and answers with its head.
        Find,
        /// Reads the pair of the block that Find picked.
        ReadHead,
        /// Reads the pairs above an address.
        ReadPath,
        /// Registers what the pairs above the address say.
        Classify,
        /// Plans the merge, and answers.
        Resolve,
        /// Updates every level.
        Write,
    }
}

module! {
    /// Parallel Buddy System: every level splits or merges at once, so no time depends on the heap.
    /// An alloc goes Find, ReadHead, Write. A free goes ReadPath, Classify, Resolve, Write.
    pub struct Pbs(config: &Config) {
        let levels = config.levels();

        /// The core's ports.
        pins: CorePins[config],
        /// What this cycle does.
        state: Reg<State> => State::Boot,
        /// The request is an alloc.
        allocating: Reg<bool>,
        /// The levels that hold the alloc in hand.
        fits: Reg[levels],
        /// The block in hand; in an init, the heap's end.
        index: Reg[levels] => u64::from(config.blocks()),
        /// By level: the node above index is split.
        split: Reg[levels],
        /// By level: the node above index is a live block, and starts at index.
        live: Reg[levels],
        /// By level: the buddy of the node above index is free.
        buddy_free: Reg[levels],
        /// The request succeeded, so this cycle writes.
        accepted: Reg<bool> => false,
        /// The levels that take a block off their list.
        remove: Reg[levels],
        /// The levels that put a block on their list.
        insert: Reg[levels],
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

pinned!(Pbs: CorePins);

impl Logic for Pbs {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.size_mask.size.next = self.pins.req.size.val();
        self.front.stall.next = false;
        self.front.start.idle.next = self.state.q.val() == State::Idle;
        self.verdict.open.next = self.front.start.idle.val();
        self.verdict.looks_up.next = self.front.start.idle.val() && self.front.offers_address.val();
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

        self.accepted.d.next = false;
        match self.state.q.val() {
            State::Idle => {
                self.allocating.d.next = self.front.offers_alloc.val();
                self.index.d.next = self.front.index.val();
                self.fits.d.next = self.size_mask.fits.val();
                if self.front.start.alloc.val() {
                    self.state.d.next = State::Find;
                } else if self.front.start.free.val()
                    || self.front.start.size.val()
                    || self.front.start.retain.val()
                {
                    self.state.d.next = State::ReadPath;
                } else if self.front.start.init.val() {
                    self.state.d.next = State::Seed;
                }
            }
            State::Find => {
                self.index.d.next = self.tree.head.val();
                self.state.d.next = State::ReadHead;
            }
            State::ReadHead => {
                self.accepted.d.next = self.fast_find.found.val();
                self.state.d.next = State::Write;
            }
            State::ReadPath => self.state.d.next = State::Classify,
            State::Classify => self.state.d.next = State::Resolve,
            State::Resolve => {
                self.accepted.d.next = self.merge_finder.valid.val() && self.verdict.releases.val();
                self.state.d.next = State::Write;
            }
            _ => self.state.d.next = State::Idle,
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

        self.tree.read.next =
            self.state.q.val() == State::ReadHead || self.state.q.val() == State::ReadPath;
        self.tree.read_pair.next = self.index.q.val() >> 1;
        self.tree.query.next = self.index.q.val();
        self.tree.block.next = self.index.q.val();
        self.tree.select.next = self.fast_find.level.val();
        self.tree.seed.next =
            self.state.q.val() == State::Boot || self.state.q.val() == State::Seed;
        self.tree.allocating.next = self.allocating.q.val();
        self.tree.fits.next = self.fits.q.val();
        self.tree.remove.next = 0.into();
        self.tree.insert.next = 0.into();
        if self.accepted.q.val() {
            self.tree.remove.next = self.remove.q.val();
            self.tree.insert.next = self.insert.q.val();
        }

        self.pins.meter.stocked.next = self.tree.stocked.val();
        // The lowest level written is the block's own.
        self.pins.meter.valid.next = self.accepted.q.val();
        self.pins.meter.blocks.next = (self.remove.q.val() | self.insert.q.val())
            & !((self.remove.q.val() | self.insert.q.val()) << 1);
    }
}
