use crate::kit::*;

module! {
    /// Compares by the borrow of a subtraction, which maps to one bare carry chain.
    pub struct Less(bits: u32) {
        /// The place of the borrow.
        bits: Param[bits],
        /// The left side of the comparison.
        pub a: In[bits],
        /// The right side of the comparison.
        pub b: In[bits],
        /// High if a < b.
        pub holds: Out<bool>,
        /// a, with room for a borrow.
        wide: Local[bits + 1],
        /// a - b, with the borrow on top.
        difference: Local[bits + 1],
    }
}

impl Logic for Less {
    #[hdl_gen]
    fn update(&mut self) {
        self.wide.next = self.a.val();
        self.difference.next = self.wide.val() - self.b.val();
        self.holds.next = self.difference.val().get_bit(self.bits.val());
    }
}
