use hwalloc_spec::Config;

use super::level::Level;
use crate::kit::*;

module! {
    /// Every level side by side, with one bit each in the masks. An index counts minimum blocks.
    pub struct Tree(config: &Config) {
        let levels = config.levels();

        /// Every level reads a pair on this edge.
        pub read: In<bool>,
        /// Each level reads the pair of its own list's head.
        pub read_heads: In<bool>,
        /// Unless read_heads is high, each level reads the pair above this pair of level 0.
        pub read_pair: In[config.index_bits().saturating_sub(1)],
        /// The index that was read.
        pub query: In[levels],
        /// By level: the node above query is split.
        pub split: Out[levels],
        /// By level: the node above query is a live block, and starts at query.
        pub live: Out[levels],
        /// By level: the buddy of the node above query is free.
        pub buddy_free: Out[levels],
        /// The levels that have a free block.
        pub stocked: Out[levels],
        /// One-hot: the level whose first free block is wanted.
        pub select: In[levels],
        /// The selected level's first free block.
        pub head: Out[levels],
        /// The index whose nodes are updated.
        pub block: In[levels],
        /// Starts afresh, with the heap's end at block.
        pub seed: In<bool>,
        /// The levels that take a block off their list.
        pub remove: In[levels],
        /// The levels that put a block on their list.
        pub insert: In[levels],
        /// The update is for an alloc, and not a free.
        pub allocating: In<bool>,
        /// The levels below the top that hold the alloc being carried out.
        pub fits: In[levels - 1],
        /// Each level's first free block if it is selected, else 0.
        selected: Vec<Local> = (0..levels).map(|_| Local::new(levels)).collect(),
        /// The levels, from the minimum block up.
        levels: Vec<Level> = (0..levels).map(|level| Level::new(config, level)).collect(),
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        self.head.next = 0.into();
        for k in 0..self.levels.len() {
            self.levels[k].read.next = self.read.val();
            self.levels[k].read_head.next = self.read_heads.val();
            self.levels[k].read_pair.next = self.read_pair.val() >> k;
            self.levels[k].query.next = self.query.val();
            self.levels[k].node.next = self.block.val() >> k;
            self.levels[k].seed.next = self.seed.val();
            self.levels[k].remove.next = self.remove.val().get_bit(k);
            self.levels[k].insert.next = self.insert.val().get_bit(k);
            self.levels[k].allocating.next = self.allocating.val();
            // An alloc writes only levels that fit, so the lowest is the one with none below it.
            self.levels[k].last.next = !(self.fits.val() << 1).get_bit(k);
            self.split.next = self.split.val().replace_bit(k, self.levels[k].split.val());
            self.live.next = self.live.val().replace_bit(k, self.levels[k].live.val());
            self.buddy_free.next =
                self.buddy_free.val().replace_bit(k, self.levels[k].buddy_free.val());
            self.stocked.next = self.stocked.val().replace_bit(k, self.levels[k].stocked.val());
            if self.select.val().get_bit(k) {
                self.selected[k].next = self.levels[k].head_node.val() << k;
            } else {
                self.selected[k].next = 0.into();
            }
            self.head.next = self.head.val() | self.selected[k].val();
        }
    }
}
