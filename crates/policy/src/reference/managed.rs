//! A core's free and live blocks, under its rule for addresses. All is in minimum blocks.

use bitvec::{bitvec, vec::BitVec};
use hwalloc_spec::{AddressRule, Config, Fit};
use rustc_hash::FxHashMap;

use crate::{
    allocator::{Allocator, Block, Extent},
    buddy::{Buddy, Knuth},
    check::{HeapFault, check},
    oldest_first::OldestFirst,
    range::{Placement, Ranges},
};

/// Keyed by offset.
type Live = FxHashMap<u64, Block>;

#[derive(Clone, Debug)]
pub enum Managed {
    Buddy {
        blocks: Buddy<Knuth>,
        live: Live,
    },
    Runs {
        holes: Ranges,
        live: Live,
    },
    Pools {
        blocks: OldestFirst,
        live: Live,
    },
    /// EMA does not know where one block ends and the next starts.
    Windows {
        holes: Ranges,
        used: BitVec,
    },
}

impl Managed {
    pub fn new(config: &Config, units: u64) -> Self {
        let windows = |placement| Self::Windows {
            holes: Ranges::new(placement, units),
            used: bitvec![0; units as usize],
        };
        let live = Live::default();
        match (config.description().addresses, config.fit()) {
            (AddressRule::Buddy, _) => Self::Buddy { blocks: Buddy::knuth(units), live },
            (AddressRule::LowestRun, _) => {
                Self::Runs { holes: Ranges::new(Placement::First, units), live }
            }
            (AddressRule::OldestInPool, _) => {
                let pools = config.pools().expect("the core has pools");
                Self::Pools { blocks: OldestFirst::new(&pools, config.min_block().into()), live }
            }
            (AddressRule::HighestWindow, Fit::Exact) => windows(Placement::HighestExact),
            (AddressRule::HighestWindow, _) => windows(Placement::HighestPow2),
        }
    }

    fn known_blocks(&self) -> Option<&Live> {
        match self {
            Self::Buddy { live, .. } | Self::Runs { live, .. } | Self::Pools { live, .. } => {
                Some(live)
            }
            Self::Windows { .. } => None,
        }
    }

    /// The live block that starts at `offset`.
    pub fn live(&self, offset: u64) -> Option<Extent> {
        Some(self.known_blocks()?.get(&offset)?.extent)
    }

    /// The free runs, under the one rule whose cores can be inspected.
    pub fn runs(&self) -> Option<&Ranges> {
        let Self::Runs { holes, .. } = self else { return None };
        Some(holes)
    }

    pub fn live_offsets(&self) -> impl Iterator<Item = u64> {
        self.known_blocks().into_iter().flat_map(Live::keys).copied()
    }

    pub fn alloc(&mut self, units: u64) -> Option<u64> {
        Some(match self {
            Self::Buddy { blocks, live } => remember(live, blocks.alloc(units)?),
            Self::Pools { blocks, live } => remember(live, blocks.alloc(units)?),
            Self::Runs { holes, live } => remember(live, holes.alloc(units)?),
            Self::Windows { holes, used } => {
                let extent = holes.alloc(units)?.extent;
                used[extent.offset as usize..extent.end() as usize].fill(true);
                extent.offset
            }
        })
    }

    /// Grants a block whose offset, plus `base`, is a multiple of `step`.
    pub fn alloc_aligned(&mut self, units: u64, step: u64, base: u64) -> Option<u64> {
        let Self::Runs { holes, live } = self else { return None };
        Some(remember(live, holes.alloc_aligned(units, step, base)?))
    }

    /// The length of `extent` counts only where blocks are not known.
    pub fn free(&mut self, extent: Extent) -> Option<()> {
        match self {
            Self::Buddy { blocks, live } => blocks.free(live.remove(&extent.offset)?),
            Self::Pools { blocks, live } => blocks.free(live.remove(&extent.offset)?),
            Self::Runs { holes, live } => holes.free(live.remove(&extent.offset)?),
            Self::Windows { holes, used } => {
                let chunks = usize::try_from(extent.offset).ok()?..extent.end().try_into().ok()?;
                used.get_mut(chunks).filter(|chunks| chunks.all())?.fill(false);
                holes.free(Block { extent, handle: 0 });
            }
        }
        Some(())
    }

    pub fn resize(&mut self, block: Extent, units: u64) -> Option<()> {
        let Self::Runs { holes, live } = self else { return None };
        remember(live, holes.resize(live[&block.offset], units)?);
        Some(())
    }

    pub fn check(&self, units: u64) -> Result<(), HeapFault> {
        let live = self.known_blocks().into_iter().flat_map(Live::values).map(|block| block.extent);
        match self {
            Self::Buddy { blocks, .. } => check(blocks, units, live),
            Self::Pools { blocks, .. } => check(blocks, units, live),
            Self::Runs { holes, .. } => check(holes, units, live),
            Self::Windows { holes, used } => {
                let run_from = |from: usize| {
                    let start = from + used[from..].first_one()?;
                    let units = used[start..].leading_ones();
                    Some(Extent { offset: start as u64, units: units as u64 })
                };
                let runs = std::iter::successors(run_from(0), |run| run_from(run.end() as usize));
                check(holes, units, runs)
            }
        }
    }
}

fn remember(live: &mut Live, block: Block) -> u64 {
    live.insert(block.extent.offset, block);
    block.extent.offset
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn check_notices_a_block_that_is_forgotten() {
        for core in hwalloc_spec::cores() {
            let mut heap = Managed::new(&Config::builder(core).heap(64 * 16).build().unwrap(), 64);
            heap.alloc(1);
            assert_eq!(heap.check(64), Ok(()));
            match &mut heap {
                Managed::Buddy { live, .. }
                | Managed::Runs { live, .. }
                | Managed::Pools { live, .. } => live.clear(),
                Managed::Windows { used, .. } => used.fill(false),
            }
            assert!(matches!(heap.check(64), Err(HeapFault::Lost(Extent { units: 1, .. }))));
        }
    }
}
