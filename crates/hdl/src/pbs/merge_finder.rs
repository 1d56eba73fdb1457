use crate::{common::Sklansky, kit::*};

module! {
    /// Plans a free from the nodes above its address. The topmost unsplit one is the block, and must
    /// be live. From there up, each level with a free buddy removes it, and the next takes the insert.
    pub struct MergeFinder(levels: u32) {
        let stages = levels.next_power_of_two().ilog2();
        // Left alone, a mapper saves a few LUTs by making a chain of the prefix.
        let row = |stage| if stage == 2 { Local::kept(levels) } else { Local::new(levels) };
        let rows = || (0..=stages).map(row).collect();

        /// The highest level.
        top: Param[levels - 1],
        /// Rows of gates in the parallel prefix.
        stages: Param[stages],
        /// By level: the node above the address is split.
        pub split: In[levels],
        /// By level: the node above the address is a live block, and starts at the address.
        pub live: In[levels],
        /// By level: the buddy of the node above the address is free.
        pub buddy_free: In[levels],
        /// The address is that of a live block.
        pub valid: Out<bool>,
        /// One-hot: the level of the block at the address, and so its size in minimum blocks.
        pub level: Out[levels],
        /// The levels that unlink a buddy. There are none unless valid.
        pub remove: Out[levels],
        /// One-hot if valid, else 0: the level of the merged block.
        pub insert: Out[levels],
        /// The levels with only split nodes above them.
        trusted: Local[levels],
        /// By stage: the merge reaches this level.
        reaches: Vec<Local> = rows(),
        /// By stage: a merge from below would pass through to this level.
        passes: Vec<Local> = rows(),
        /// Finds the topmost unsplit node above level 0.
        descent: Sklansky[(levels - 1).max(1)],
    }
}

impl Logic for MergeFinder {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.top.val() {
            self.descent.flags.next = self
                .descent
                .flags
                .val()
                .replace_bit(k, self.split.val().get_bit(self.top.val() - k));
        }
        for k in 0..(self.top.val() + 1) {
            self.trusted.next = self
                .trusted
                .val()
                .replace_bit(k, !(self.descent.seen.val() << 1).get_bit(self.top.val() - k));
        }
        self.level.next = self.trusted.val() & self.live.val();
        self.valid.next = self.level.val().any();

        // The ascent starts at every live node, so it need not wait for the descent to pick one.
        // It enters only split nodes, so none from the garbage below can reach a trusted level.
        self.reaches[0].next = self.live.val();
        self.passes[0].next = self.split.val() & self.buddy_free.val() << 1;
        for s in 0..self.stages.val() {
            self.reaches[s + 1].next =
                self.reaches[s].val() | self.passes[s].val() & self.reaches[s].val() << (1 << s);
            self.passes[s + 1].next = self.passes[s].val() & self.passes[s].val() << (1 << s);
        }
        self.remove.next =
            self.trusted.val() & self.reaches[self.stages.val()].val() & self.buddy_free.val();
        self.insert.next =
            self.trusted.val() & self.reaches[self.stages.val()].val() & !self.buddy_free.val();
    }
}
