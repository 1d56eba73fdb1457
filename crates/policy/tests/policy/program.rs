//! Programs for tests. A unit is one byte, so that addresses read as in the papers.

use std::ops::Range;

use hwalloc_policy::{Defrag, Demand, Geometry, Heap, Policy, Setup};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use strum::VariantArray;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Alloc { slot: u32, size: u64 },
    Free { slot: u32, size: u64 },
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

/// Programs whose live blocks, rounded up to powers of two, press against `maxlive` but stay within.
pub fn programs(maxlive: u64, max_level: u32) -> impl Strategy<Value = Vec<Step>> {
    let size = (0..=max_level).prop_flat_map(|level| 1..=1_u64 << level);
    prop::collection::vec((size, any::<usize>(), prop::bool::weighted(0.2)), 1..250).prop_map(
        move |choices| {
            let (mut steps, mut live, mut used) = (Vec::new(), Vec::<(u32, u64)>::new(), 0);
            for (slot, (size, mut victim, mut free_anyway)) in (0..).zip(choices) {
                let block = size.next_power_of_two();
                while !live.is_empty() && (free_anyway || used + block > maxlive) {
                    let (slot, size) = live.swap_remove(victim % live.len());
                    steps.push(Step::Free { slot, size });
                    used -= size.next_power_of_two();
                    (victim, free_anyway) = (victim.rotate_left(7), false);
                }
                if used + block <= maxlive {
                    steps.push(Step::Alloc { slot, size });
                    live.push((slot, size));
                    used += block;
                }
            }
            steps
        },
    )
}

pub fn buddies() -> impl Iterator<Item = Policy> {
    Policy::VARIANTS.iter().copied().filter(|policy| policy.is_buddy())
}

pub fn demand_of(steps: &[Step]) -> Demand {
    let mut demand = Demand::new(Geometry::new(1, 0).unwrap());
    for step in steps {
        match *step {
            Step::Alloc { size, .. } => demand.alloc(size),
            Step::Free { size, .. } => demand.free(size),
        }
    }
    demand
}

pub fn heap_for(steps: &[Step], policy: Policy, defrag: Defrag, bytes: u64) -> Heap {
    Heap::new(&Setup { defrag, ..policy.into() }, bytes, &demand_of(steps)).unwrap()
}

pub fn apply(heap: &mut Heap, step: Step) -> Option<Range<u64>> {
    match step {
        Step::Alloc { slot, size } => heap.alloc(slot, size),
        Step::Free { slot, .. } => heap.free(slot),
    }
}

/// A heap driven by hand and checked after each request. Slots count its allocs from 1.
pub struct Driven {
    pub heap: Heap,
    allocs: u32,
}

impl Driven {
    pub fn new(setup: impl Into<Setup>, bytes: u64) -> Self {
        Self { heap: Heap::new(&setup.into(), bytes, &demand_of(&[])).unwrap(), allocs: 0 }
    }

    pub fn alloc(&mut self, size: u64) -> Option<u64> {
        self.allocs += 1;
        let block = self.heap.alloc(self.allocs, size);
        self.heap.check().unwrap();
        block.map(|block| block.start)
    }

    pub fn alloc_all(&mut self, sizes: impl IntoIterator<Item = u64>) -> Vec<u64> {
        sizes.into_iter().map(|size| self.alloc(size).unwrap()).collect()
    }

    pub fn free(&mut self, slots: impl IntoIterator<Item = u32>) {
        for slot in slots {
            self.heap.free(slot).unwrap();
            self.heap.check().unwrap();
        }
    }

    /// The result of an alloc, and its searches, splits and merges.
    pub fn cost(&mut self, size: u64) -> (Option<u64>, [u64; 3]) {
        let before = self.heap.work();
        let address = self.alloc(size);
        let work = self.heap.work() - before;
        (address, [work.searches, work.splits, work.merges])
    }
}
