//! Any policy, with or without a defragmenter, in bytes.

use std::ops::Range;

use hwalloc_spec::Config;

use crate::{
    Defrag, Demand, Geometry, HeapFault, Policy, SetupError, Tailoring, Work,
    allocator::{Allocator, Block, Extent, Movable},
    buddy::{Buddy, Knuth, Preference},
    check::check,
    defrag::{Defragmenter, Relocation},
    oldest_first::OldestFirst,
    pool::Pools,
    range::{Placement, Ranges},
};

/// How a heap is run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    /// Where blocks go.
    pub policy: Policy,
    /// How they move.
    pub defrag: Defrag,
    /// Seeds [`Defrag::Random`].
    pub seed: u64,
    /// The lists of [`Policy::Tailored`], if they are not to follow the demand.
    pub tailoring: Option<Tailoring>,
    /// Makes [`Policy::Pool`] the core of that name, with these pools.
    pub pools: Option<hwalloc_spec::Pools>,
}

impl Setup {
    /// That which gives the same addresses as a core.
    pub fn of_core(config: &Config) -> Self {
        Self { pools: config.pools(), ..Policy::of_core(config).into() }
    }
}

impl From<Policy> for Setup {
    fn from(policy: Policy) -> Self {
        Self { policy, defrag: Defrag::None, seed: 1, tailoring: None, pools: None }
    }
}

/// A live block that a defragmenter has moved, header and all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// Whose block it is.
    pub slot: u32,
    /// Its old offset in bytes.
    pub from: u64,
    /// Its new offset. The two places may overlap.
    pub to: u64,
    /// Its length.
    pub bytes: u64,
}

enum Engine {
    /// Sizing a core replays this one many times, so its calls are direct.
    Knuth(Buddy<Knuth>),
    /// The one that can also align and resize.
    FirstFit(Ranges),
    Fixed(Box<dyn Allocator>),
    Moving(Box<Defragmenter>),
}

/// A heap under one policy. The caller names each live block by a slot, a small reusable number.
///
/// ```
/// use hwalloc_policy::{Demand, Geometry, Heap, Policy};
///
/// let demand = Demand::new(Geometry::new(16, 0)?);
/// let mut heap = Heap::new(&Policy::Ema.into(), 1024, &demand)?;
/// // Three chunks, at the start of the highest window of four.
/// assert_eq!(heap.alloc(0, 40), Some(960..1008));
/// assert_eq!(heap.free(0), Some(960..1008));
/// # Ok::<(), hwalloc_policy::SetupError>(())
/// ```
pub struct Heap {
    geometry: Geometry,
    units: u64,
    engine: Engine,
    slots: Vec<Option<Block>>,
}

impl Heap {
    /// An empty heap of `bytes`. Every policy takes its geometry from `demand`; `pool` and
    /// `tailored` take their sizes from it too.
    pub fn new(setup: &Setup, bytes: u64, demand: &Demand) -> Result<Self, SetupError> {
        setup.policy.accepts(setup.defrag)?;
        let geometry = demand.geometry();
        let units = geometry.heap_units(bytes)?;
        let movable = |allocator: Box<dyn Movable>| match setup.defrag {
            Defrag::None => Engine::Fixed(allocator),
            how => Engine::Moving(Box::new(Defragmenter::new(how, allocator, units, setup.seed))),
        };
        let ranges = |placement| movable(Box::new(Ranges::new(placement, units)));
        let engine = match setup.policy {
            Policy::Knuth if setup.defrag == Defrag::None => Engine::Knuth(Buddy::knuth(units)),
            Policy::Knuth => movable(Box::new(Buddy::knuth(units))),
            Policy::FirstFit => movable(Box::new(Buddy::ordered(Preference::Lowest, units))),
            Policy::BestFit => movable(Box::new(Buddy::ordered(Preference::Smallest, units))),
            Policy::Revised => movable(Box::new(Buddy::revised(units))),
            Policy::Tailored => {
                let tailoring = setup.tailoring.clone().unwrap_or_else(|| demand.tailoring(bytes));
                movable(Box::new(Buddy::tailored(tailoring.by_level(geometry, bytes)?, units)))
            }
            Policy::Estranged => movable(Box::new(Buddy::estranged(units))),
            Policy::Ema => ranges(Placement::HighestPow2),
            Policy::EmaExact => ranges(Placement::HighestExact),
            Policy::Cgma => ranges(Placement::LowestAligned),
            Policy::Pool if let Some(pools) = &setup.pools => {
                Engine::Fixed(Box::new(OldestFirst::new(pools, geometry.min_block())))
            }
            Policy::Pool => Engine::Fixed(Box::new(Pools::new(demand.pools(), units))),
            Policy::ListFirst if setup.defrag == Defrag::None => {
                Engine::FirstFit(Ranges::new(Placement::First, units))
            }
            Policy::ListFirst => ranges(Placement::First),
            Policy::ListNext => ranges(Placement::Next),
            Policy::ListBest => ranges(Placement::Best),
            Policy::ListWorst => ranges(Placement::Worst),
        };
        Ok(Self { geometry, units, engine, slots: Vec::new() })
    }

    /// Grants a block for a header and `size` bytes to `slot`, which must be vacant. It gives the
    /// whole block's bytes, or `None` if there is no room.
    #[inline]
    pub fn alloc(&mut self, slot: u32, size: u64) -> Option<Range<u64>> {
        let units = self.geometry.units(size);
        // Each arm ends on its own. A block that they shared would pass through memory, and stall.
        match &mut self.engine {
            Engine::Knuth(buddy) => buddy.alloc(units).map(|block| self.admit(slot, block)),
            Engine::FirstFit(holes) => holes.alloc(units).map(|block| self.admit(slot, block)),
            Engine::Fixed(allocator) => allocator.alloc(units).map(|block| self.admit(slot, block)),
            Engine::Moving(defragmenter) => {
                let block = defragmenter.alloc(slot, units);
                for Relocation { tenant, .. } in &defragmenter.relocations {
                    self.slots[tenant.slot as usize] = Some(tenant.block);
                }
                block.map(|block| self.admit(slot, block))
            }
        }
    }

    /// Like [`Self::alloc`], at an address that is a multiple of `alignment`, a power of two. Only
    /// `list-first` without a defragmenter can, and it does so as the core `eft` does.
    pub fn alloc_aligned(&mut self, slot: u32, size: u64, alignment: u64) -> Option<Range<u64>> {
        let Engine::FirstFit(holes) = &mut self.engine else { return None };
        let (units, unit) = (self.geometry.units(size), self.geometry.min_block());
        let block =
            holes.alloc_aligned(units, alignment.div_ceil(unit), self.geometry.base() / unit)?;
        Some(self.admit(slot, block))
    }

    /// Makes the block of `slot` hold `size` bytes where it is. Likewise, only `list-first` can.
    pub fn resize(&mut self, slot: u32, size: u64) -> Option<Range<u64>> {
        let Engine::FirstFit(holes) = &mut self.engine else { return None };
        let block = holes.resize((*self.slots.get(slot as usize)?)?, self.geometry.units(size))?;
        Some(self.admit(slot, block))
    }

    /// The bytes of the block of `slot`, unless it is vacant.
    pub fn block(&self, slot: u32) -> Option<Range<u64>> {
        Some(self.in_bytes((*self.slots.get(slot as usize)?)?.extent))
    }

    #[inline(always)]
    fn admit(&mut self, slot: u32, block: Block) -> Range<u64> {
        if slot as usize >= self.slots.len() {
            self.add_slots(slot);
        }
        self.slots[slot as usize] = Some(block);
        self.in_bytes(block.extent)
    }

    #[cold]
    fn add_slots(&mut self, slot: u32) {
        self.slots.resize((slot as usize + 1).next_multiple_of(64), None);
    }

    /// Frees the block of `slot`, and gives its bytes. A vacant slot gives `None`.
    #[inline]
    pub fn free(&mut self, slot: u32) -> Option<Range<u64>> {
        let block = self.slots.get_mut(slot as usize)?.take()?;
        match &mut self.engine {
            Engine::Knuth(buddy) => buddy.free(block),
            Engine::FirstFit(holes) => holes.free(block),
            Engine::Fixed(allocator) => allocator.free(block),
            Engine::Moving(defragmenter) => defragmenter.layout.free(block),
        }
        Some(self.in_bytes(block.extent))
    }

    /// What the last alloc moved. Copying in this order needs no spare memory.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        let relocations = match &self.engine {
            Engine::Knuth(_) | Engine::FirstFit(_) | Engine::Fixed(_) => &[][..],
            Engine::Moving(defragmenter) => &defragmenter.relocations,
        };
        relocations.iter().map(|&Relocation { from, tenant }| {
            let Range { start, end } = self.in_bytes(tenant.block.extent);
            Move {
                slot: tenant.slot,
                from: self.geometry.bytes(from),
                to: start,
                bytes: end - start,
            }
        })
    }

    /// The bytes of each live block, in no order.
    pub fn blocks(&self) -> impl Iterator<Item = Range<u64>> {
        self.extents().map(|extent| self.in_bytes(extent))
    }

    /// What the policy has done so far, for the program and for the defragmenter.
    #[inline]
    pub fn work(&self) -> Work {
        match &self.engine {
            Engine::Moving(defragmenter) => defragmenter.work(),
            _ => self.allocator().work(),
        }
    }

    /// Checks the whole heap, in time that grows with its blocks.
    pub fn check(&self) -> Result<(), HeapFault> {
        check(self.allocator(), self.units, self.extents())
    }

    fn extents(&self) -> impl Iterator<Item = Extent> {
        self.slots.iter().flatten().map(|block| block.extent)
    }

    #[inline]
    fn allocator(&self) -> &dyn Allocator {
        match &self.engine {
            Engine::Knuth(buddy) => buddy,
            Engine::FirstFit(holes) => holes,
            Engine::Fixed(allocator) => allocator.as_ref(),
            Engine::Moving(defragmenter) => defragmenter.layout.allocator.as_ref(),
        }
    }

    #[inline]
    fn in_bytes(&self, extent: Extent) -> Range<u64> {
        self.geometry.bytes(extent.offset)..self.geometry.bytes(extent.end())
    }
}
