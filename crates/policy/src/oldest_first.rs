//! The rule of the core `pool`: the smallest size that fits, and of that the block free the longest.

use std::collections::BTreeSet;

use hwalloc_spec::Pools;

use crate::allocator::{Allocator, Block, Extent, Shape, Work};

/// Keeps no queues: each free block has the time of its free, and one sorted set holds them all.
#[derive(Clone, Debug)]
pub(crate) struct OldestFirst {
    /// Each pool's units, and the part of it that was never granted, which is older than any free.
    pools: Vec<(u64, Extent)>,
    /// Units, time and offset.
    freed: BTreeSet<(u64, u64, u64)>,
    clock: u64,
    work: Work,
}

impl OldestFirst {
    pub fn new(pools: &Pools, min_block: u64) -> Self {
        let mut offset = 0;
        let pools = Vec::from_iter(pools.iter().map(|(bytes, count)| {
            let units = u64::from(bytes) / min_block;
            let fresh = Extent { offset, units: units * u64::from(count) };
            offset = fresh.end();
            (units, fresh)
        }));
        Self { pools, freed: BTreeSet::new(), clock: 0, work: Work::default() }
    }
}

impl Allocator for OldestFirst {
    fn alloc(&mut self, wanted: u64) -> Option<Block> {
        self.work.searches += 1;
        let &mut (units, ref mut fresh) = self.pools.iter_mut().find(|pool| pool.0 >= wanted)?;
        let offset = if fresh.units > 0 {
            *fresh = Extent::between(fresh.offset + units, fresh.end());
            fresh.offset - units
        } else {
            let oldest = *self.freed.range((units, 0, 0)..(units + 1, 0, 0)).next()?;
            self.freed.remove(&oldest);
            oldest.2
        };
        Some(Block { extent: Extent { offset, units }, handle: 0 })
    }

    fn free(&mut self, Block { extent, .. }: Block) {
        self.clock += 1;
        self.freed.insert((extent.units, self.clock, extent.offset));
    }

    fn free_extents(&self) -> Vec<Extent> {
        let fresh = self.pools.iter().map(|pool| pool.1).filter(|fresh| fresh.units > 0);
        fresh.chain(self.freed.iter().map(|&(units, _, offset)| Extent { offset, units })).collect()
    }

    fn shape(&self) -> Shape {
        Shape::Pools
    }

    fn work(&self) -> Work {
        self.work
    }
}
