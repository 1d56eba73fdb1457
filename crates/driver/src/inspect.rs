//! Looking into the heap.

use core::{iter, ptr};

use crate::{Bus, Heap, registers::*};

/// A live block, or all the free bytes between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extent {
    /// Its first byte. For a block that was padded to align it, this lies before the caller's pointer.
    pub start: *mut u8,
    /// Its length.
    pub bytes: usize,
    /// Whether it is a live block.
    pub live: bool,
}

impl<B: Bus> Heap<B> {
    /// The most that one allocation could get now, if it is aligned to no more than a minimum block.
    /// `None` on `ema`, and on `eft` without `--ops inspect`.
    pub fn largest_free(&self) -> Option<usize> {
        self.with_core(|geometry, _| {
            if geometry.has(FEATURES_POWER_OF_TWO) {
                let stocked = Some(self.bus.read(STOCKED)).filter(|it| it & STOCKED_KNOWN != 0)?;
                let level = (stocked & STOCKED_LEVELS).checked_ilog2();
                return Some(level.map_or(0, |level| geometry.payload_of_a_buddy(level)));
            }
            if geometry.has(FEATURES_POOLS) {
                let pools = (0..).map_while(|number| {
                    self.bus.write(POOL, number);
                    let bytes = self.bus.read(POOL_SIZE) as usize;
                    (bytes != 0).then(|| if self.bus.read(POOL_FREE) == 0 { 0 } else { bytes })
                });
                return pools.max();
            }
            geometry.has(FEATURES_INSPECT).then(|| self.bus.write(LARGEST, 0))?;
            Some(self.answer(geometry)? as usize)
        })
    }

    /// The heap's extents by rising address, or `None` if the core lacks `--ops inspect`.
    ///
    /// It holds a critical section for one request at a time, and the heap may change between them.
    /// It then still gives each block that was live throughout, but may take a request for each
    /// minimum block that it must pass to find the next extent.
    pub fn extents(&self) -> Option<impl Iterator<Item = Extent>> {
        self.with_core(|geometry, _| geometry.has(FEATURES_INSPECT).then_some(()))?;
        let mut offset = 0;
        let look = iter::from_fn(move || {
            self.with_core(|geometry, section| {
                let bounds = self.managed(geometry, section)?;
                offset = bounds.start.max(offset);
                let start = (offset < bounds.end).then(|| geometry.start() + offset as usize)?;
                self.bus.write(EXTENT, geometry.to_core(start));
                let extent = self.answer(geometry).map(|answer| Extent {
                    start: ptr::with_exposed_provenance_mut(start),
                    bytes: answer as usize & !1,
                    live: answer & 1 == 1,
                });
                offset += extent.map_or(geometry.block(1) as u32, |extent| extent.bytes as u32);
                Some(extent)
            })
        });
        Some(look.flatten())
    }
}
