//! PBS at a request a cycle and a high clock rate. Only the flags, the two prefix chains and the
//! lists' heads lie in the loop from one request to the next.

mod held_answer;
mod late_ram;
mod level_view;
mod list;
mod sides;

use hwalloc_spec::{Config, Op};

use super::{merge_finder::MergeFinder, verdict::Verdict};
use crate::{common::*, kit::*};
use held_answer::HeldAnswer;
use list::List;
use sides::Sides;

module! {
    /// Parallel Buddy System, in four stages. The accepting edge reads the states of the pairs above
    /// the address. The next cycle turns them into flags, while the request before is planned. The
    /// third plans, and moves the heads. The fourth answers, and writes the RAMs.
    pub struct DeepPbs(config: &Config) {
        let levels = config.levels();
        let each_level = || 0..levels;

        /// The core's ports.
        pins: CorePins[config],
        /// The first cycle after reset is over.
        booted: Reg<bool> => false,
        /// The request in the second stage starts the heap afresh.
        seed: Reg<bool> => true,
        /// The request in the second stage is an alloc.
        next_allocates: Reg<bool> => false,
        /// The request in the second stage is about an address.
        next_resolves: Reg<bool> => false,
        /// The request in the second stage asks for a size.
        next_sizes: Reg<bool> = Reg::when(config.serves(Op::Size)),
        /// The request in the second stage is a retain.
        next_retains: Reg<bool> = Reg::when(config.serves(Op::Retain)),
        /// The levels that hold the request in the second stage.
        next_fits: Reg[levels],
        /// The block of the request in the second stage; in an init, the heap's end.
        next_index: Reg[levels] => u64::from(config.blocks()),
        /// The req_size of the request in the second stage.
        next_size: Reg[32],
        /// The request being planned is an init.
        seeded: Reg<bool> => false,
        /// The request being planned is an alloc.
        allocating: Reg<bool> => false,
        /// The request being planned is about an address.
        resolving: Reg<bool> => false,
        /// The levels that hold the request being planned, if it is an alloc.
        fits: Reg[levels] => 0,
        /// The block of the request being planned, unless it is an alloc.
        index: Reg[levels],
        /// By level: the list has a block.
        stocked: Local[levels],
        /// By level: the list's head is at the following request's address.
        at_head: Local = Local::kept(levels),
        /// By level: the node above index is split.
        split: Local[levels],
        /// By level: the node above index is a live block, and starts at index.
        live: Local[levels],
        /// By level: the buddy of the node above index is free.
        buddy_free: Local[levels],
        /// By level: the plan changes the level.
        touched: Local = Local::kept(levels),
        /// By level: if the plan changes the level, it takes a block off the list.
        removing: Local[levels],
        /// By level: the following request's place within its node.
        within: Vec<Local> = each_level().map(Local::new).collect(),
        /// Each level's first free block if an alloc takes it, else 0.
        selected: Vec<Local> = each_level().map(|_| Local::new(levels)).collect(),
        /// The block that an alloc gets.
        block: Local = Local::kept(levels),
        /// The following request is about the block that the planned alloc gets.
        undoes: Local<bool> = Local::kept(1),
        /// The levels that the last plan changed.
        changed: Reg[levels],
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
        /// Holds the answer for a cycle.
        held: HeldAnswer[config],
        /// Each level's states, from the minimum block up.
        sides: Vec<Sides> = each_level().map(|level| Sides::new(config, level)).collect(),
        /// Each level's list.
        lists: Vec<List> = each_level().map(|level| List::new(config, level)).collect(),
    }
}

pinned!(DeepPbs: CorePins);

impl Logic for DeepPbs {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.size_mask.size.next = self.pins.req.size.val();
        self.front.stall.next = false;
        self.booted.d.next = true;
        self.front.start.idle.next = self.booted.q.val();

        self.seed.d.next = self.front.start.init.val();
        self.next_allocates.d.next = self.front.start.alloc.val();
        self.next_resolves.d.next = self.front.start.free.val()
            || self.front.start.size.val()
            || self.front.start.retain.val();
        self.next_sizes.d.next = self.front.start.size.val();
        self.next_retains.d.next = self.front.start.retain.val();
        self.next_fits.d.next = self.size_mask.fits.val();
        self.next_index.d.next = self.front.index.val();
        self.next_size.d.next = self.pins.req.size.val();

        self.seeded.d.next = self.seed.q.val() && self.booted.q.val();
        self.allocating.d.next = self.next_allocates.q.val();
        self.resolving.d.next = self.next_resolves.q.val();
        self.fits.d.next = 0.into();
        if self.next_allocates.q.val() {
            self.fits.d.next = self.next_fits.q.val();
        }
        self.index.d.next = self.next_index.q.val();

        self.block.next = 0.into();
        for k in 0..self.lists.len() {
            self.stocked.next = self.stocked.val().replace_bit(k, self.lists[k].stocked.val());
            self.at_head.next = self.at_head.val().replace_bit(k, self.sides[k].at_head.val());
            self.split.next = self.split.val().replace_bit(k, self.sides[k].split.val());
            self.live.next = self.live.val().replace_bit(k, self.sides[k].live.val());
            self.buddy_free.next =
                self.buddy_free.val().replace_bit(k, self.sides[k].buddy_free.val());
            if self.fast_find.level.val().get_bit(k) {
                self.selected[k].next = self.lists[k].head.val() << k;
            } else {
                self.selected[k].next = 0.into();
            }
            self.block.next = self.block.val() | self.selected[k].val();
        }
        self.fast_find.fits.next = self.fits.q.val();
        self.fast_find.stocked.next = self.stocked.val();
        self.merge_finder.split.next = self.split.val();
        self.merge_finder.live.next = self.live.val();
        self.merge_finder.buddy_free.next = self.buddy_free.val();
        self.undoes.next = (self.fast_find.level.val() & self.at_head.val()).any();
        self.touched.next = 0.into();
        if self.fast_find.found.val() {
            self.touched.next = self.fast_find.level.val() | self.fast_find.skipped.val();
        }
        if self.resolving.q.val() && self.verdict.releases.val() {
            self.touched.next = self.touched.val()
                | self.merge_finder.remove.val()
                | self.merge_finder.insert.val();
        }
        if self.allocating.q.val() {
            self.removing.next = self.stocked.val();
        } else {
            self.removing.next = self.buddy_free.val();
        }

        for k in 0..self.lists.len() {
            self.sides[k].step.allocating.next = self.allocating.q.val();
            self.sides[k].step.touched.next = self.touched.val().get_bit(k);
            self.sides[k].step.removing.next = self.removing.val().get_bit(k);
            self.sides[k].step.own.next = self.index.q.val() >> k;
            self.sides[k].step.granted.next = self.block.val() >> (k + 1);
            self.sides[k].step.splits.next = (self.fits.q.val() << 1).get_bit(k);
            self.sides[k].step.following.next = self.next_index.q.val() >> k;
            self.sides[k].undoes.next = self.undoes.val();
            self.sides[k].step.seed.next = self.seed.q.val();
            self.lists[k].step.allocating.next = self.allocating.q.val();
            self.lists[k].step.touched.next = self.touched.val().get_bit(k);
            self.lists[k].step.removing.next = self.removing.val().get_bit(k);
            self.lists[k].step.own.next = self.index.q.val() >> k;
            self.lists[k].step.granted.next = self.block.val() >> (k + 1);
            self.lists[k].step.splits.next = (self.fits.q.val() << 1).get_bit(k);
            self.lists[k].step.following.next = self.next_index.q.val() >> k;
            self.lists[k].step.seed.next = self.seed.q.val();
            self.within[k].next = self.next_index.q.val();
            self.sides[k].aligned.next = k == 0 || !self.within[k].val().any();
            self.sides[k].looks_up.next = self.front.offers_address.val();
            self.sides[k].offered.next = self.front.block.val() >> k;
            self.sides[k].head.next = self.lists[k].head.val();
            self.sides[k].head_buddy_split.next = self.lists[k].head_buddy_split.val();
            self.lists[k].frees_next.next = self.next_resolves.q.val();
            self.lists[k].pops_next.next = self.next_allocates.q.val();
            self.lists[k].buddy_split.next = self.sides[k].buddy_split.val();
        }

        self.verdict.open.next = true;
        self.verdict.looks_up.next = self.next_resolves.q.val();
        self.verdict.will_look_up.next = self.front.offers_address.val();
        self.verdict.next_index.next = self.front.block.val();
        self.verdict.starts_size.next = self.next_sizes.q.val();
        self.verdict.starts_retain.next = self.next_retains.q.val();
        self.verdict.index.next = self.next_index.q.val();
        self.verdict.size.next = self.next_size.q.val();
        self.verdict.seeding.next = self.seeded.q.val();
        self.verdict.finding.next = self.allocating.q.val();
        self.verdict.resolving.next = self.resolving.q.val();
        self.verdict.allocating.next = self.allocating.q.val();
        self.verdict.found.next = self.fast_find.found.val();
        self.verdict.head.next = self.block.val();
        self.verdict.live.next = self.merge_finder.valid.val();
        self.verdict.blocks.next = self.merge_finder.level.val();
        Answer::join(&mut self.verdict.answer, &mut self.held.given);
        Answer::join(&mut self.held.passed, &mut self.front.answer);

        self.pins.meter.stocked.next = self.stocked.val();
        // The lowest level written is the block's own.
        self.changed.d.next = self.touched.val();
        self.pins.meter.valid.next = self.changed.q.val().any();
        self.pins.meter.blocks.next = self.changed.q.val() & !(self.changed.q.val() << 1);
    }
}
