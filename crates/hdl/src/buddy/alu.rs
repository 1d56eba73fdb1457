use crate::kit::*;

module! {
    /// XOR finds a buddy, addition the following block, and subtraction the heap's end.
    /// Each has its own output: an operation select would cost more than it shares.
    pub struct Alu(levels: u32) {
        /// The block in hand.
        pub block: In[levels],
        /// The size of the block in hand, in minimum blocks.
        pub size: In[levels],
        /// A block that may lie past the heap's end.
        pub candidate: In[levels],
        /// The end of the managed heap.
        pub limit: In[levels],
        /// The other half of the parent of the block in hand.
        pub buddy: Out[levels],
        /// The block in hand and its buddy, merged.
        pub parent: Out[levels],
        /// The block that starts where the block in hand ends.
        pub following: Out[levels],
        /// The candidate block lies in the managed heap.
        pub in_heap: Out<bool>,
    }
}

impl Logic for Alu {
    #[hdl_gen]
    fn update(&mut self) {
        self.buddy.next = self.block.val() ^ self.size.val();
        self.parent.next = self.block.val() & !self.size.val();
        self.following.next = self.block.val() + self.size.val();
        self.in_heap.next = self.candidate.val() < self.limit.val();
    }
}
