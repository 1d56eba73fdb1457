use hwalloc_spec::Config;

use crate::kit::*;

module! {
    /// The head of each free list. A block of level k is aligned, so its k low bits are not stored.
    pub struct HeadPointers(config: &Config) {
        let levels = config.levels();

        /// Empties every list.
        pub clear: In<bool>,
        /// Changes one list's head.
        pub write: In<bool>,
        /// One-hot: the level whose head is written.
        pub write_level: In[levels],
        /// What the written head becomes: {block, none}.
        pub write_data: In[levels + 1],
        /// One-hot: the level whose head is read.
        pub select: In[levels],
        /// The head of the selected level's list.
        pub head: Out[levels],
        /// The levels that have a free block.
        pub stocked: Out[levels],
        /// By level: the list's head, as {block, none}.
        pointer: Vec<Reg> = (0..levels).map(|level| Reg::new(config.index_bits() - level + 1)).collect(),
        /// By level: the list's head if the level is selected, else 0.
        selected: Vec<Local> = (0..levels).map(|_| Local::new(levels)).collect(),
    }
}

impl Logic for HeadPointers {
    #[hdl_gen]
    fn update(&mut self) {
        self.head.next = 0.into();
        for k in 0..self.pointer.len() {
            if self.write.val() && self.write_level.val().get_bit(k) {
                self.pointer[k].d.next =
                    (self.write_data.val() >> (k + 1)) << 1 | self.write_data.val().get_bit(0);
            }
            if self.clear.val() {
                self.pointer[k].d.next = self.pointer[k].d.val().replace_bit(0, true);
            }
            self.stocked.next =
                self.stocked.val().replace_bit(k, !self.pointer[k].q.val().get_bit(0));
            if self.select.val().get_bit(k) {
                self.selected[k].next = (self.pointer[k].q.val() >> 1) << k;
            } else {
                self.selected[k].next = 0.into();
            }
            self.head.next = self.head.val() | self.selected[k].val();
        }
    }
}
