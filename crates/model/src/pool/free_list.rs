//! One pool as a stream of grants and a stream of frees: `--bus free-list`.

use hwalloc_spec::Config;

use super::Ring;

/// What a free list samples on a rising edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the pin of that name")]
pub struct FreeListInputs {
    pub rst: bool,
    pub alloc_ready: bool,
    pub alloc_count: u32,
    pub free_valid: bool,
    pub free_addr: u32,
}

/// What a free list drives just before a rising edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the pin of that name")]
pub struct FreeListOutputs {
    pub alloc_valid: bool,
    pub alloc_addr: u32,
    pub free_ready: bool,
    pub bad_free: bool,
    pub free_blocks: u32,
}

/// What a free, or a step of the set-up, does when it leaves the pipeline.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Nothing,
    Refusal,
    Push(u32),
}

/// A cycle-level model of a free list. It starts as if just reset.
pub struct FreeList {
    config: Config,
    ring: Ring,
    /// By minimum block: the references to the block that starts there.
    references: Vec<u32>,
    offered: Option<u32>,
    /// The newest first.
    pipeline: [Effect; 4],
    /// The edges since reset, until the set-up is over.
    age: u32,
    /// With `--parity`, the cycles for which it is still held in reset.
    scrubbing: u64,
}

impl FreeList {
    /// `config` must have exactly one pool.
    pub fn new(config: &Config) -> Self {
        let mut list = Self {
            config: *config,
            ring: Ring::all(config).remove(0),
            references: vec![0; config.blocks() as usize],
            offered: None,
            pipeline: [Effect::Nothing; 4],
            age: 0,
            scrubbing: config.scrubbing_cycles(),
        };
        list.reset();
        list
    }

    fn reset(&mut self) {
        self.references.fill(0);
        self.ring.free.clear();
        (self.offered, self.age, self.pipeline) = (None, 0, [Effect::Nothing; 4]);
        self.pipeline[0] = Effect::Push(0);
    }

    fn free(&mut self, address: u32) -> Effect {
        let offset = address.checked_sub(self.config.base());
        let offset = offset.filter(|offset| offset.is_multiple_of(self.config.min_block()));
        let Some(index) = offset.map(|offset| offset >> self.config.block_shift()) else {
            return Effect::Refusal;
        };
        let Some(count @ 1..) = self.references.get_mut(index as usize) else {
            return Effect::Refusal;
        };
        *count -= 1;
        if *count == 0 { Effect::Push(index) } else { Effect::Nothing }
    }

    /// The outputs in this cycle, which depend on none of its inputs.
    pub fn outputs(&self) -> FreeListOutputs {
        let address = |index| self.config.base() + (index << self.config.block_shift());
        FreeListOutputs {
            alloc_valid: self.offered.is_some(),
            alloc_addr: self.offered.map_or(0, address),
            free_ready: self.age >= self.ring.end + 2,
            bad_free: self.pipeline[3] == Effect::Refusal,
            free_blocks: self.ring.free.len() as u32 + u32::from(self.offered.is_some()),
        }
    }

    /// Takes a rising edge.
    pub fn tick(&mut self, inputs: &FreeListInputs) {
        let (is_open, leaving) = (self.outputs().free_ready, self.pipeline[3]);
        if inputs.rst {
            self.scrubbing = self.config.scrubbing_cycles();
            return self.reset();
        }
        if self.scrubbing > 0 {
            self.scrubbing -= 1;
            return;
        }

        self.age += u32::from(!is_open);
        let starts_a_block = self.age < self.ring.end && self.age.is_multiple_of(self.ring.size);
        self.pipeline.rotate_right(1);
        self.pipeline[0] = match (is_open && inputs.free_valid, starts_a_block) {
            (true, _) => self.free(inputs.free_addr),
            (false, true) => Effect::Push(self.age),
            (false, false) => Effect::Nothing,
        };
        if let Some(index) = self.offered.take_if(|_| inputs.alloc_ready) {
            let count = inputs.alloc_count & self.config.highest_count();
            self.references[index as usize] = count.max(1);
        }
        if is_open && self.offered.is_none() {
            self.offered = self.ring.free.pop_front();
        }
        if let Effect::Push(index) = leaving {
            self.ring.free.push_back(index);
        }
    }
}
