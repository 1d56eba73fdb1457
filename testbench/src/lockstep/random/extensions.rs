//! The requests that `--ops` adds.

use hwalloc_spec::{InAddr, Op, Request, operands};
use rand::{
    Rng,
    seq::{IndexedRandom, IteratorRandom, SliceRandom},
};

use super::{Action, RandomSteps};

impl RandomSteps {
    /// Free, or any other request with an address that the core serves.
    pub(super) fn op_about_a_block(&mut self) -> Op {
        let config = self.config;
        let served = (config.requests())
            .filter(|&op| operands(&config, op).is_some_and(|it| it.addr == InAddr::Block));
        served.choose(&mut self.random).expect("every core frees")
    }

    pub(super) fn alloc(&mut self, slot: u32) -> Action {
        let size = self.size();
        if !(self.config.serves(Op::Aligned) && self.one_in(4)) {
            return Action::Alloc { slot, size };
        }
        let levels = self.pick(&[2, 6, self.config.levels()]);
        let shift = self.random.random_range(0..=levels) + self.config.block_shift();
        Action::Aligned { slot, size, alignment: 1 << shift.saturating_sub(1).min(31) }
    }

    /// At times, a step of the collection or a request about a live block.
    pub(super) fn extension_request(&mut self) -> Option<Action> {
        self.config.extensions().next()?;
        if !self.collection.is_empty() && !self.one_in(3) {
            return self.collection.pop();
        }
        let slot = *self.live.choose(&mut self.random)?;
        match self.op_about_a_block() {
            _ if self.one_in(2) => None,
            // These two have plans of their own.
            Op::Free | Op::Mark => None,
            Op::Resize => Some(Action::ask(Op::Resize, slot, self.size())),
            Op::Retain => Some(self.retain(slot)),
            op => Some(Action::ask(op, slot, 0)),
        }
    }

    /// Mostly one reference; else just enough to fill the count, or to overflow it.
    fn retain(&mut self, slot: u32) -> Action {
        let room = self.config.highest_count() - 1 - self.retained[slot as usize];
        let added = match self.one_in(8) {
            true => self.pick(&[room.max(1), room + 1]),
            false => self.pick(&[1, 1, 1, 2]),
        };
        // A count too high to free is left for the next init.
        if added <= room.min(16) {
            self.retained[slot as usize] += added;
        }
        Action::ask(Op::Retain, slot, added)
    }

    /// The situations of these requests that chance seldom sets up, each on an empty heap.
    pub(super) fn plan_set_pieces(&mut self) {
        let (config, empty) = (self.config, self.init(self.config.blocks()));
        let one = |slot| Action::Alloc { slot, size: 1 };
        let mut steps = vec![empty];
        if config.serves(Op::Resize) {
            let two = Action::Alloc { slot: 0, size: config.min_block() + 1 };
            steps.extend([two, Action::ask(Op::Resize, 0, 1), Action::free(0)]);
        }
        if config.serves(Op::Sweep) {
            steps.extend([one(0), one(1), Action::free(0), Action::Raw(Request::sweep())]);
        }
        if config.serves(Op::Retain) {
            let retain = |added| Action::ask(Op::Retain, 0, added);
            let fill = retain((config.highest_count() - 1).max(1));
            steps.extend([one(0), fill, retain(1), Action::free(0), empty]);
        }
        self.planned.extend(steps.into_iter().rev());
    }

    /// Marks some of the live blocks, a few of them twice, and sweeps about as often as is needed.
    pub(super) fn plan_a_collection(&mut self) {
        let share = self.pick(&[0.0, 0.5, 0.9, 0.9, 1.0]);
        self.live.shuffle(&mut self.random);
        let garbage = self.live.split_off((self.live.len() as f64 * share) as usize);
        let sweeps = garbage.len() + self.pick(&[0, 1, 1, 1, 3]);
        self.spare.splice(..0, garbage);
        self.collection.resize(sweeps, Action::Raw(Request::sweep()));
        let marked = self.live.iter().step_by(8).chain(&self.live);
        self.collection.extend(marked.map(|&slot| Action::ask(Op::Mark, slot, 0)));
        if self.one_in(4) {
            self.collection.shuffle(&mut self.random);
        }
    }
}
