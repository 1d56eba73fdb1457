//! Phases for a core with pools, whose edges are a pool's least and greatest size, and its last block.

use hwalloc_spec::{Op, Pools, Request};
use rand::Rng;

use super::{Action, RandomSteps};

impl RandomSteps {
    /// Keeps to one pool or a few, as only requests to the same pool can get in each other's way.
    pub(super) fn aim_at_pools(&mut self, pools: &Pools) {
        self.end_aiming();
        let last = pools.iter().len() as u32 - 1;
        let one = self.random.random_range(0..=last);
        self.levels = self.pick(&[(one, one), (one, one), (one, last.min(one + 1)), (0, last)]);
        let chosen = || pools.iter().take(self.levels.1 as usize + 1).skip(self.levels.0 as usize);
        let (chosen, blocks) = (Vec::from_iter(chosen()), chosen().map(|it| it.1).sum::<u32>());

        if self.one_in(2 + blocks / 32) {
            // The rest of the phase then churns pools that are all but empty.
            for (size, count) in chosen {
                let slots = self.spare.split_off(self.spare.len().saturating_sub(count as usize));
                self.planned.extend(slots.iter().map(|&slot| Action::Alloc { slot, size }));
                slots.iter().for_each(|&slot| self.retained[slot as usize] = 0);
                self.live.extend(slots);
            }
        } else if self.one_in(8) {
            self.plan_set_pieces();
        } else if let Some(&slot) = self.live.last().filter(|_| self.config.serves(Op::Size))
            && self.one_in(2)
        {
            let offset = self.config.min_block() as i32;
            self.planned.push(Action::Ask { op: Op::Size, slot, offset, size: 0 });
        } else if self.one_in(4) {
            let wrong_bit = 1 << self.random.random_range(0..=self.config.heap().ilog2().min(31));
            self.planned.push(Action::Raw(Request::init(self.config.heap() as u32 ^ wrong_bit)));
        }
    }

    /// A size for one of the phase's pools, or one byte too many for it.
    pub(super) fn size_in_pools(&mut self, pools: &Pools) -> u32 {
        let pool = self.random.random_range(self.levels.0..=self.levels.1) as usize;
        let sizes = Vec::from_iter([0].into_iter().chain(pools.iter().map(|(size, _)| size)));
        let (least, most) = (sizes[pool] + 1, sizes[pool + 1]);
        let any = self.random.random_range(least..=most);
        if self.one_in(12) { most.saturating_add(1) } else { self.pick(&[least, most, any]) }
    }
}
