//! Phases that look at the heap, and make the requests that only just succeed or only just fail.
//!
//! Chance rarely leaves a heap with one hole of a given length in a given place. So such a phase goes
//! round: it fills the heap with blocks of odd lengths, frees a few or nearly all, and probes the holes.

use hwalloc_spec::{AddressRule, EftShape, Fit, Op, Request};
use rand::{Rng, seq::IndexedRandom};

use super::{Action, RandomSteps};
use crate::lockstep::layout::{Block, Span};

/// Beyond this many blocks, each hole is filled at once. So a round is short on a heap of any size.
const MOST_PIECES: usize = 24;

/// What is left of a round.
#[derive(Clone, Copy)]
pub enum Aim {
    Fill,
    Free(usize),
    Probe(u32),
    /// On a buddy core: this many allocs of one level, and then some frees.
    Stock {
        level: u32,
        left: u32,
    },
    Unstock {
        level: u32,
        left: u32,
    },
    /// A few blocks of any level come and go, so that splits and merges reach the top.
    Sparse,
}

impl RandomSteps {
    pub(super) fn begin_aiming(&mut self) {
        self.aim = Some(Aim::Fill);
        self.left_in_phase = self.random.random_range(32..=256);
        let all = self.config.blocks();
        if self.config.extensions().next().is_some() && self.one_in(12) {
            self.plan_set_pieces();
        } else if self.buddies() && self.one_in(5) {
            self.plan_a_fresh_heap();
            self.aim = Some(Aim::Sparse);
        } else if self.buddies() && !self.one_in(3) {
            self.begin_on_one_list();
        } else if self.buddies() && self.one_in(3) {
            // On a heap of one block, the smallest is split off through every level, and merges back.
            let slot = self.unused_slot();
            let twice = [Action::free(slot); 2];
            self.planned.extend(twice.into_iter().chain([Action::Alloc { slot, size: 1 }]));
            self.planned.push(self.init(1 << all.ilog2()));
        } else if self.config.description().addresses == AddressRule::LowestRun
            && all >= 3
            && !self.one_in(3)
        {
            self.plan_lone_holes();
            self.left_in_phase = 1;
        } else if self.one_in(2) {
            self.plan_a_short_heap();
            self.left_in_phase /= self.pick(&[6, 32]);
            self.left_in_phase += 1;
        } else if self.one_in(2) {
            let reset = self.reset();
            self.planned.push(reset);
        } else if self.layout.blocks().len() > 2 * MOST_PIECES
            || self.layout.managed() < all && !self.one_in(4)
        {
            self.planned.push(self.init(all));
        }
    }

    fn plan_a_short_heap(&mut self) {
        let all = self.config.blocks();
        let (any, few) = (self.random.random_range(1..=all), self.any_scale(all));
        let blocks = self.pick(&[any, all + 1 - few]);
        self.plan_a_look_at_the_end(blocks);
        self.planned.push(self.init(blocks));
    }

    /// The whole heap, often after a glance at a part of it.
    pub(super) fn plan_a_fresh_heap(&mut self) {
        self.planned.push(self.init(self.config.blocks()));
        if self.one_in(2) {
            self.plan_a_short_heap();
        }
    }

    /// Brings the slots up to date for the phases that do not look.
    pub(super) fn end_aiming(&mut self) {
        let mut is_live = vec![false; self.retained.len()];
        for block in self.layout.blocks() {
            if let Some(slot) = block.slot {
                is_live[slot as usize] = true;
                self.retained[slot as usize] = (block.references - 1).min(16);
            }
        }
        (self.live, self.spare) =
            (0..is_live.len() as u32).partition(|&slot| is_live[slot as usize]);
    }

    pub(super) fn aimed(&mut self, aim: Aim) -> Action {
        if self.config.serves(Op::Extent) && self.one_in(12) {
            return self.inspection();
        }
        let (action, next) = match aim {
            Aim::Fill if self.layout.gaps().count() == 1 && !self.buddies() && self.one_in(3) => {
                (self.too_long(), aim)
            }
            Aim::Fill => match self.fill_a_hole() {
                // A round that starts on a heap with room left has its uses too.
                Some(action) => (action, if self.one_in(32) { Aim::Probe(2) } else { Aim::Fill }),
                None => {
                    let all = self.layout.blocks().len();
                    let frees = match self.random.random_range(0..16) {
                        0 => self.pick(&[all / 2, all.saturating_sub(2), all]),
                        _ if all >= MOST_PIECES => self.pick(&[2, 3, 4, 6]),
                        _ => self.pick(&[1, 1, 1, 2, 2, 3]),
                    };
                    return self.aimed(Aim::Free(frees));
                }
            },
            Aim::Stock { level, left } => self.stock(level, left),
            Aim::Unstock { level, left } => self.unstock(level, left),
            Aim::Sparse => (self.among_few(), aim),
            Aim::Free(0) => (self.probe(), Aim::Probe(self.random.random_range(0..4))),
            Aim::Free(left) => (self.make_a_hole(), Aim::Free(left - 1)),
            Aim::Probe(0) => (self.probe(), Aim::Fill),
            Aim::Probe(left) => (self.probe(), Aim::Probe(left - 1)),
        };
        self.aim = Some(next);
        action
    }

    /// Asks for the longest hole, or for the extent at a hole's start, inside it or after it.
    fn inspection(&mut self) -> Action {
        let Some(gap) = self.any_gap().filter(|_| !self.one_in(3)) else {
            return Action::Raw(Request::largest());
        };
        let inside = self.random.random_range(gap.clone());
        let offset = self.pick(&[gap.start, gap.start, inside, gap.end]);
        let before = gap.start.checked_sub(1).and_then(|last| self.layout.block_at(last));
        match before {
            Some(near) => self.about(Op::Extent, near, offset, 0),
            None => Action::Raw(Request::extent(self.layout.address(offset))),
        }
    }

    pub(super) fn buddies(&self) -> bool {
        self.config.description().addresses == AddressRule::Buddy
    }

    pub(super) fn unused_slot(&self) -> u32 {
        let slots = self.layout.blocks().filter_map(|block| 1u128.checked_shl(block.slot?));
        let first = slots.fold(0, |used, slot| used | slot).trailing_ones();
        first.min(self.retained.len() as u32 - 1)
    }

    /// The longest block that an alloc can get from `gap`.
    pub(super) fn longest_fit(&self, gap: &Span) -> u32 {
        let length = gap.end - gap.start;
        let power = 1 << length.ilog2();
        match self.config.description().addresses {
            AddressRule::Buddy if gap.start.next_multiple_of(power) + power > gap.end => power / 2,
            AddressRule::Buddy => power,
            AddressRule::HighestWindow if self.config.fit() == Fit::Pow2 => power,
            _ => length,
        }
    }

    /// A size that takes `units` minimum blocks, most often their last byte, or one bit more than
    /// the next smaller block holds.
    pub(super) fn size_for(&mut self, units: u32) -> u32 {
        let block = u64::from(self.config.min_block());
        // A buddy is rounded up from anything above its half.
        let step = if self.buddies() && units.is_power_of_two() {
            block.max(block * u64::from(units) / 2)
        } else {
            block
        };
        let (any, bit) =
            (self.random.random_range(0..step), self.random.random_range(0..=step.ilog2()));
        let unused = u64::from(self.config.header())
            + self.pick(&[0, 0, step - 1, step - (1 << bit), step - (1 << bit), any]);
        (u64::from(units) * block).saturating_sub(unused).clamp(1, u32::MAX.into()) as u32
    }

    pub(super) fn alloc_of(&mut self, units: u32) -> Action {
        Action::Alloc { slot: self.unused_slot(), size: self.size_for(units) }
    }

    pub(super) fn any_gap(&mut self) -> Option<Span> {
        Vec::from_iter(self.layout.gaps()).choose(&mut self.random).cloned()
    }

    pub(super) fn any_block(&mut self) -> Option<Block> {
        let count = self.layout.blocks().len();
        self.layout.blocks().nth(self.random.random_range(0..count.max(1))).copied()
    }

    /// From 1 to `most`, with each number of bits as likely as the next.
    pub(super) fn any_scale(&mut self, most: u32) -> u32 {
        let bits = self.random.random_range(0..=most.ilog2());
        self.random.random_range(1 << bits..=most.min((2 << bits) - 1))
    }

    fn fill_a_hole(&mut self) -> Option<Action> {
        let least = self.layout.units(1);
        let gaps = Vec::from_iter(self.layout.gaps().filter(|gap| self.longest_fit(gap) >= least));
        let gap = gaps.choose(&mut self.random)?.clone();
        let fit = self.longest_fit(&gap);
        if self.layout.blocks().len() >= MOST_PIECES + 4 {
            return Some(self.alloc_of(fit));
        }
        let (any, short) = (self.random.random_range(1..=fit), self.any_scale(fit));
        let edge = match self.config.description().addresses {
            // It ends at the edge of one of EFT's words, or just beside it.
            AddressRule::LowestRun => {
                let word = 1 << EftShape::of(&self.config).place_bits;
                (gap.start + any).next_multiple_of(word) - gap.start + self.pick(&[0, 1, 1, 2]) - 1
            }
            _ => 1,
        };
        let near = self.random.random_range(1..=fit.min(32));
        let units = self.pick(&[fit, fit, fit + 1 - short, any, near, near, short, edge, 1]);
        Some(self.alloc_of(units.clamp(1, fit)))
    }

    /// Frees a block, often one beside a hole or one block away from it.
    fn make_a_hole(&mut self) -> Action {
        if self.config.serves(Op::Sweep) && self.one_in(10) {
            return self.collect_a_few();
        }
        let beside = self.any_gap().filter(|_| !self.one_in(4)).and_then(|gap| {
            let (upwards, further) = (self.one_in(2), self.one_in(3));
            let next = |span: Span| {
                self.layout.block_at(if upwards { span.end } else { span.start.checked_sub(1)? })
            };
            let near = next(gap)?;
            if further { next(near.start..near.end) } else { Some(near) }
        });
        let Some(block) = beside.or_else(|| self.any_block()) else { return self.refused() };
        let mut span = block.start..block.end;
        if self.config.free_needs_size() && !self.one_in(4) {
            // The core frees any live chunks: a part of the block, or its neighbours with it.
            span = self.layout.live_run(block.start);
            let most = span.end - span.start;
            let (any, near) = (self.random.random_range(1..=most), self.any_scale(most));
            let length = self.pick(&[1, any, any, near, most + 1 - near, (most - 1).max(1)]);
            let start = self.random.random_range(span.start..=span.end - length);
            span = start..start + length;
        }
        let size = self.size_for(span.end - span.start);
        let free = self.about(Op::Free, block, span.start, size);
        if self.one_in(16) {
            self.planned.push(free);
        }
        free
    }

    /// A whole collection, which leaves most blocks.
    fn collect_a_few(&mut self) -> Action {
        let mut kept = Vec::from_iter(self.layout.blocks().copied());
        let garbage = self.random.random_range(0..=kept.len().div_ceil(2));
        for _ in 0..garbage {
            kept.swap_remove(self.random.random_range(0..kept.len()));
        }
        self.planned.extend(vec![Action::Raw(Request::sweep()); garbage + 1]);
        for block in kept {
            self.planned.push(self.about(Op::Mark, block, block.start, 0));
        }
        self.planned.pop().expect("there is a sweep")
    }

    /// A request at `offset`. It goes by the slot of a block nearby, so that a case can be shrunk.
    pub(super) fn about(&self, op: Op, near: Block, offset: u32, size: u32) -> Action {
        let request = Request::new(op, size, self.layout.address(offset));
        near.slot
            .and_then(|slot| self.rehearsal.by_slot(slot, request))
            .unwrap_or(Action::Raw(request))
    }
}
