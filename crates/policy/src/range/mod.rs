//! The policies that grant exactly the units asked for: the bit vectors and the unstructured list.
//!
//! Each is a rule for choosing among the maximal free runs, or holes. An index finds the hole that
//! the circuit or the walk along the list would find, and the searches counted are theirs.

mod treap;

use std::collections::BTreeSet;

use treap::Treap;

use crate::allocator::{Allocator, Block, Extent, Movable, Shape, Work};

/// Where a request for k units goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    /// EMA as published: the highest free window of k rounded up to a power of two.
    HighestPow2,
    /// The highest free window of k.
    HighestExact,
    /// Chang and Gehringer: the lowest free, aligned window of k rounded up to a power of two.
    LowestAligned,
    /// The first hole that fits.
    First,
    /// The first hole that fits, from where the last search ended.
    Next,
    /// The smallest hole that fits.
    Best,
    /// The largest hole.
    Worst,
}

impl Placement {
    fn walks_a_list(self) -> bool {
        matches!(self, Self::First | Self::Next | Self::Best | Self::Worst)
    }

    /// The largest window that `hole` offers.
    fn capacity(self, hole: Extent) -> u64 {
        if self != Self::LowestAligned {
            return hole.units;
        }
        // Twice the size of an aligned window always holds one.
        let window = 1 << hole.units.ilog2();
        let fits = hole.offset.next_multiple_of(window) + window <= hole.end();
        if fits { window } else { window / 2 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ranges {
    placement: Placement,
    holes: Treap,
    /// The holes as (units, offset), kept for best fit only.
    by_size: BTreeSet<(u64, u64)>,
    /// The end of the last block granted.
    rover: u64,
    work: Work,
}

impl Ranges {
    pub fn new(placement: Placement, heap_units: u64) -> Self {
        let (holes, by_size) = (Treap::new(), BTreeSet::new());
        let mut ranges = Self { placement, holes, by_size, rover: 0, work: Work::default() };
        ranges.change(None, Some(Extent { offset: 0, units: heap_units }));
        ranges
    }

    /// Grants a block whose offset, plus `base`, is a multiple of `step`. It takes the lowest hole
    /// that would do wherever it started.
    pub fn alloc_aligned(&mut self, units: u64, step: u64, base: u64) -> Option<Block> {
        let hole = self.holes.first_fit(0, units + step - 1)?;
        let offset = (base + hole.offset).next_multiple_of(step) - base;
        Some(self.take(hole, Extent { offset, units }))
    }

    /// Gives a live block another length, if the hole after it allows.
    pub fn resize(&mut self, block: Block, units: u64) -> Option<Block> {
        let after = self.hole_at(block.extent.end());
        (units <= block.extent.units + after.map_or(0, |hole| hole.units)).then(|| {
            self.free(block);
            self.claim(Extent { units, ..block.extent })
        })
    }

    /// The hole that starts at `offset`. That of a heap of no units does not count.
    pub fn hole_at(&self, offset: u64) -> Option<Extent> {
        self.holes.around(offset).0.filter(|hole| hole.offset == offset && hole.units > 0)
    }

    /// The most that one alloc could get.
    pub fn best_capacity(&self) -> u64 {
        self.holes.best_capacity()
    }

    /// The hole for a request and the offset in it, if any, and the searches that it takes.
    fn place(&self, units: u64) -> (Option<(Extent, u64)>, u64) {
        let holes = &self.holes;
        let window = units.next_power_of_two();
        let highest = |window| holes.last_fit(window).map(|hole| (hole, hole.end() - window));
        // A walk from `from` that wraps around, and either stops at its hole or sees them all.
        let walk = |hole: Option<Extent>, from: u64, stops: bool| {
            let searches = hole.filter(|_| stops).map_or(holes.count(), |hole| {
                let ahead =
                    holes.count() + holes.count_below(hole.offset) - holes.count_below(from);
                ahead % holes.count() + 1
            });
            (hole.map(|hole| (hole, hole.offset)), searches)
        };
        match self.placement {
            Placement::HighestPow2 => (highest(window), 1),
            Placement::HighestExact => (highest(units), 1),
            Placement::LowestAligned => {
                let hole = holes.first_fit(0, window);
                (hole.map(|hole| (hole, hole.offset.next_multiple_of(window))), 1)
            }
            Placement::First => walk(holes.first_fit(0, units), 0, true),
            Placement::Next => {
                let hole = holes.first_fit(self.rover, units).or_else(|| holes.first_fit(0, units));
                walk(hole, self.rover, true)
            }
            Placement::Best => {
                let smallest = self.by_size.range((units, 0)..).next();
                let hole = smallest.map(|&(units, offset)| Extent { offset, units });
                walk(hole, 0, hole.is_some_and(|hole| hole.units == units))
            }
            Placement::Worst => {
                walk(holes.first_fit(0, holes.best_capacity().max(units)), 0, false)
            }
        }
    }

    /// Takes `extent` out of `hole`.
    fn take(&mut self, hole: Extent, extent: Extent) -> Block {
        let mut remainders = [
            Extent::between(hole.offset, extent.offset),
            Extent::between(extent.end(), hole.end()),
        ]
        .into_iter()
        .filter(|remainder| remainder.units > 0);
        if self.placement.walks_a_list() {
            self.work.splits += remainders.clone().count() as u64;
        }
        self.change(Some(hole), remainders.next());
        self.change(None, remainders.next());
        self.rover = extent.end();
        Block { extent, handle: 0 }
    }

    /// Adds, removes or resizes a hole.
    fn change(&mut self, old: Option<Extent>, new: Option<Extent>) {
        match (old, new.map(|hole| (hole, self.placement.capacity(hole)))) {
            (Some(old), Some((new, capacity))) => self.holes.replace(old.offset, new, capacity),
            (Some(old), None) => self.holes.remove(old.offset),
            (None, Some((new, capacity))) => self.holes.insert(new, capacity),
            (None, None) => {}
        }
        if self.placement == Placement::Best {
            if let Some(old) = old {
                self.by_size.remove(&(old.units, old.offset));
            }
            self.by_size.extend(new.map(|new| (new.units, new.offset)));
        }
    }
}

impl Allocator for Ranges {
    fn alloc(&mut self, units: u64) -> Option<Block> {
        let (place, searches) = self.place(units);
        self.work.searches += searches;
        place.map(|(hole, offset)| self.take(hole, Extent { offset, units }))
    }

    /// Any run of used units may be freed, not only a whole block.
    fn free(&mut self, Block { extent, .. }: Block) {
        let (below, above) = self.holes.around(extent.offset);
        let below = below.filter(|hole| hole.end() == extent.offset);
        let above = above.filter(|hole| hole.offset == extent.end());
        if self.placement.walks_a_list() {
            self.work.merges += u64::from(below.is_some()) + u64::from(above.is_some());
        }
        let joined = Extent::between(below.unwrap_or(extent).offset, above.unwrap_or(extent).end());
        self.change(below.and(above), None);
        self.change(below.or(above), Some(joined));
    }

    fn free_extents(&self) -> Vec<Extent> {
        self.holes.holes().collect()
    }

    fn shape(&self) -> Shape {
        match self.placement {
            Placement::LowestAligned => Shape::AlignedRanges,
            _ => Shape::Ranges,
        }
    }

    fn work(&self) -> Work {
        self.work
    }
}

impl Movable for Ranges {
    fn claim(&mut self, extent: Extent) -> Block {
        let hole = self.holes.around(extent.offset).0.expect("a claimed extent is free");
        self.take(hole, extent)
    }
}
