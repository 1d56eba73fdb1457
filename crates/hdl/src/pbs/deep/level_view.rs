use hwalloc_spec::Config;

use crate::{kit::*, pbs::level::pairs};

/// The bits of a pair's number on a level.
pub fn pair_bits(config: &Config, level: u32) -> u32 {
    pairs(config, level).next_power_of_two().ilog2()
}

port! {
    /// The two requests in hand, as one level sees them. A node is {pair, side}.
    pub struct LevelView(config: &Config, level: u32) {
        /// The request being planned is an alloc, and not a free.
        allocating: In<bool>,
        /// The request being planned changes this level. Only this pin is known late in the cycle.
        touched: In<bool>,
        /// If the level is touched, a block is taken off its list, and not put on it.
        removing: In<bool>,
        /// If the request being planned is a free, its node.
        own: In[pair_bits(config, level) + 1],
        /// If the request being planned is an alloc, the pair that holds its block.
        granted: In[pair_bits(config, level)],
        /// The alloc's block is split further.
        splits: In<bool>,
        /// The node of the request that follows; for an init, that of the heap's end.
        following: In[pair_bits(config, level) + 1],
        /// The request that follows is an init, which acts on this edge, over the request being planned.
        seed: In<bool>,
    }
}
