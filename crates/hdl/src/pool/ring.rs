use std::cmp::Reverse;

use hwalloc_spec::Config;

use super::below::Below;
use crate::kit::*;

/// Where one pool lies, in minimum blocks, and where its ring does.
#[derive(Clone, Copy)]
pub struct Place {
    pub size: u32,
    pub end: u32,
    /// log2 of the ring's slots.
    pub ring_bits: u32,
    pub first_slot: u32,
}

/// Every pool's place. Rings are powers of two and lie longest first, so each wraps by itself.
pub struct Shape {
    pub places: Vec<Place>,
    pub slots: u32,
    pub slot_bits: u32,
    /// The bits of the largest size.
    pub size_bits: u32,
}

impl Shape {
    pub fn of(config: &Config) -> Self {
        let (pools, mut end, mut slots) = (config.pools().expect("the core has pools"), 0, 0);
        let mut places = Vec::from_iter(pools.iter().map(|(bytes, count)| {
            let size = bytes >> config.block_shift();
            end += size * count;
            Place { size, end, ring_bits: count.next_power_of_two().ilog2(), first_slot: 0 }
        }));
        let mut longest_first = Vec::from_iter(&mut places);
        longest_first.sort_by_key(|place| Reverse(place.ring_bits));
        for place in longest_first {
            place.first_slot = slots;
            slots += 1 << place.ring_bits;
        }
        let size_bits = places[places.len() - 1].size.ilog2() + 1;
        Self { places, slots, slot_bits: slots.next_power_of_two().ilog2(), size_bits }
    }
}

module! {
    /// One pool: which jobs are its own, and the two ends of its ring. Its outputs are 0 for the
    /// jobs of other pools, so the core joins all pools with an OR.
    pub struct Ring(config: &Config, shape: &Shape, place: Place) {
        /// The minimum blocks in each of the pool's blocks.
        size: Const[place.size, shape.size_bits],
        /// The ring's first slot in the RAM.
        first_slot: Const[place.first_slot, shape.slot_bits],
        /// The bits of a pointer that choose a slot. Its highest bit counts the laps.
        within_ring: Const[(1u32 << place.ring_bits) - 1, shape.slot_bits],
        /// The job in the sort stage is an alloc, so it goes by its size and not by its block.
        pub by_size: In<bool>,
        /// The size of the job in the sort stage: twice its whole minimum blocks, plus 1 for any rest.
        pub wanted: In[shape.size_bits + 2],
        /// The block of the job in the sort stage.
        pub block: In[config.index_bits()],
        /// A smaller pool could take the job in the sort stage.
        pub fits_smaller: In<bool>,
        /// This pool, or a smaller one, could take the job in the sort stage.
        pub fits: Out<bool>,
        /// The job in the fetch stage takes the slot at its pool's head.
        pub pop: In<bool>,
        /// The slot at the head, for the job in the fetch stage.
        pub head_slot: Out[shape.slot_bits],
        /// The job in the fetch stage is this pool's, and the head is not at the tail.
        pub stocked: Out<bool>,
        /// The jobs in the fetch stage and the decide stage are both this pool's.
        pub has_both: Out<bool>,
        /// The job in the decide stage moves its pool's tail on by a slot.
        pub push: In<bool>,
        /// The slot at the tail, for the job in the decide stage.
        pub tail_slot: Out[shape.slot_bits],
        /// The minimum blocks in the block of the job in the decide stage.
        pub blocks: Out[shape.size_bits],
        /// Empties the ring.
        pub clear: In<bool>,
        /// The job in the fetch stage is this pool's.
        fetching: Reg<bool>,
        /// The job in the decide stage is this pool's.
        deciding: Reg<bool>,
        /// Counts the slots that were taken.
        head: Reg[place.ring_bits + 1],
        /// Counts the slots that were filled or skipped.
        tail: Reg[place.ring_bits + 1],
        /// Says whether the pool's blocks are large enough.
        size_check: Below[shape.size_bits + 2, 2 * u64::from(place.size) + 1],
        /// Says whether a block lies before the pool's end.
        end_check: Below[config.index_bits(), place.end.into()],
    }
}

impl Logic for Ring {
    #[hdl_gen]
    fn update(&mut self) {
        self.size_check.number.next = self.wanted.val();
        self.end_check.number.next = self.block.val();
        if self.by_size.val() {
            self.fits.next = self.size_check.is_below.val();
        } else {
            self.fits.next = self.end_check.is_below.val();
        }
        self.fetching.d.next = self.fits.val() && !self.fits_smaller.val();
        self.deciding.d.next = self.fetching.q.val();
        self.has_both.next = self.fetching.q.val() && self.deciding.q.val();

        self.stocked.next = self.fetching.q.val() && self.head.q.val() != self.tail.q.val();
        self.head_slot.next = 0.into();
        if self.fetching.q.val() {
            self.head_slot.next =
                self.first_slot.val() | self.head.q.val() & self.within_ring.val();
        }
        if self.fetching.q.val() && self.pop.val() {
            self.head.d.next = self.head.q.val() + 1;
        }

        self.tail_slot.next = 0.into();
        self.blocks.next = 0.into();
        if self.deciding.q.val() {
            self.tail_slot.next =
                self.first_slot.val() | self.tail.q.val() & self.within_ring.val();
            self.blocks.next = self.size.val();
        }
        if self.deciding.q.val() && self.push.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }

        if self.clear.val() {
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
        }
    }
}
