//! The gauges of the core `pool`.

use crate::{Bus, Heap, registers::*};

/// How full one pool is, in blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PoolLevel {
    /// Those that are free now.
    pub free: u32,
    /// The fewest that have been free since the core's reset: the margin that the program has left.
    pub least_free: u32,
}

impl<B: Bus> Heap<B> {
    /// The level of a pool, counted from 0 by rising size, or `None` if the core has no pools.
    /// A number beyond the last pool reads as 0.
    pub fn pool_level(&self, number: u32) -> Option<PoolLevel> {
        self.with_core(|geometry, _| {
            geometry.has(FEATURES_POOLS).then(|| {
                self.bus.write(POOL, number);
                PoolLevel { free: self.bus.read(POOL_FREE), least_free: self.bus.read(POOL_LEAST) }
            })
        })
    }
}
