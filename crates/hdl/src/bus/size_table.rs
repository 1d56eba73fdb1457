use hwalloc_spec::Config;

use super::sequencer::Outcome;
use crate::kit::*;

module! {
    /// Remembers log2 of the size of each granted block, which realloc needs and the core does not tell.
    pub struct SizeTable(config: &Config) {
        let (shift, levels) = (config.block_shift(), config.levels());
        let level_bits = levels.next_power_of_two().ilog2().max(1);
        let with_bit = |bit: u32| (0..levels).map(|level| (level >> bit & 1) << level).sum::<u32>();

        /// log2 of the minimum block.
        shift: Param[shift],
        /// The heap's first byte, in minimum blocks.
        base_block: Const[config.base() >> shift, 33 - shift],
        /// Minimum blocks in the heap.
        heap_blocks: Const[config.blocks(), levels],
        /// Bytes in a minimum block.
        min_block: Const[config.min_block(), levels + shift],
        /// Entry i has a bit for each level whose number has bit i set.
        levels_with_bit: Vec<Const> = (0..level_bits).map(|bit| Const::new(with_bit(bit), levels)).collect(),
        /// The last request.
        pub last: Outcome = Outcome::new(config).flipped(),
        /// Looks up a block on this edge.
        pub query: In<bool>,
        /// The address of the block to look up.
        pub queried: In[32],
        /// The bytes in the block that was looked up last.
        pub size: Out[32],
        /// The address that was looked up last was in the heap.
        in_heap: Reg<bool> => false,
        /// log2 of the last request's block, in minimum blocks.
        level: Local[level_bits],
        /// The address to look up, in minimum blocks from the heap's start.
        number: Local[33 - shift],
        /// By minimum block: the level of the block that was last granted there.
        levels: Ram[level_bits, config.blocks()],
    }
}

impl Logic for SizeTable {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.levels_with_bit.len() {
            self.level.next = self
                .level
                .val()
                .replace_bit(i, (self.last.blocks.val() & self.levels_with_bit[i].val()).any());
        }
        self.levels.write.next = self.last.alloc_done.val() && !self.last.status.val().any();
        self.levels.write_address.next =
            (self.last.address.val() >> self.shift.val()) - self.base_block.val();
        self.levels.write_data.next = self.level.val();

        self.number.next = (self.queried.val() >> self.shift.val()) - self.base_block.val();
        self.levels.read.next = self.query.val();
        self.levels.read_address.next = self.number.val();
        if self.query.val() {
            self.in_heap.d.next = self.number.val() < self.heap_blocks.val();
        }
        self.size.next = 0.into();
        if self.in_heap.q.val() {
            self.size.next = self.min_block.val() << self.levels.read_data.val();
        }
    }
}
