use crate::kit::*;

module! {
    /// Says whether exactly one of 32 bits is set, by a tree that is quicker than a subtraction.
    pub struct OneHot() {
        let groups = || (0..=5).map(|round| Local::new(32 >> round)).collect();

        /// The bits to look at.
        pub bits: In[32],
        /// Exactly one of them is set.
        pub holds: Out<bool>,
        /// By round r: the groups of 2^r bits that have one set.
        some: Vec<Local> = groups(),
        /// By round r: the groups of 2^r bits that have several set.
        several: Vec<Local> = groups(),
    }
}

impl Logic for OneHot {
    #[hdl_gen]
    fn update(&mut self) {
        self.some[0].next = self.bits.val();
        self.several[0].next = 0.into();
        // Each round lays the upper half over the lower.
        for r in 0..5 {
            self.some[r + 1].next = self.some[r].val() | self.some[r].val() >> (16 >> r);
            self.several[r + 1].next = self.several[r].val()
                | self.several[r].val() >> (16 >> r)
                | self.some[r].val() & self.some[r].val() >> (16 >> r);
        }
        self.holds.next = self.some[5].val().any() && !self.several[5].val().any();
    }
}
