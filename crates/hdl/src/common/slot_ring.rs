use crate::kit::*;

module! {
    /// A queue in which a request reserves its answer's slot, so that no answer ever has to wait.
    pub struct SlotRing(width: u32, depth: u32) {
        /// The highest slot.
        last: Param[depth - 1],
        /// A slot is not spoken for.
        pub room: Out<bool>,
        /// Speaks for a slot on this edge.
        pub reserve: In<bool>,
        /// Fills the oldest slot that is spoken for and empty.
        pub push: In<bool>,
        /// What a push puts in its slot.
        pub pushed: In[width],
        /// Some slot is filled.
        pub valid: Out<bool>,
        /// Frees the oldest slot, if it is filled.
        pub ready: In<bool>,
        /// What the oldest filled slot holds, or 0 if none is filled.
        pub front: Out[width],
        /// The slots that are spoken for, counted in unary.
        reserved: Reg[depth] => 0,
        /// The slots that are filled, counted in unary.
        filled: Reg[depth] => 0,
        /// One-hot: the slot to fill next.
        newest: Reg[depth] => 1,
        /// One-hot: the slot at the front.
        oldest: Reg[depth] => 1,
        /// What each slot holds.
        slots: Vec<Reg> = (0..depth).map(|_| Reg::new(width)).collect(),
        /// This edge frees a slot.
        taken: Local<bool>,
        /// By slot: its contents if it is the oldest and filled, else 0.
        shown: Vec<Local> = (0..depth).map(|_| Local::new(width)).collect(),
    }
}

impl Logic for SlotRing {
    #[hdl_gen]
    fn update(&mut self) {
        self.room.next = !self.reserved.q.val().get_bit(self.last.val());
        self.valid.next = self.filled.q.val().any();
        self.taken.next = self.valid.val() && self.ready.val();

        if self.reserve.val() && !self.taken.val() {
            self.reserved.d.next = self.reserved.q.val() << 1 | 1;
        } else if self.taken.val() && !self.reserve.val() {
            self.reserved.d.next = self.reserved.q.val() >> 1;
        }
        if self.taken.val() {
            self.filled.d.next = self.filled.q.val() & !self.oldest.q.val();
            self.oldest.d.next =
                self.oldest.q.val() << 1 | self.oldest.q.val().get_bit(self.last.val());
        }
        if self.push.val() {
            self.filled.d.next = self.filled.d.val() | self.newest.q.val();
            self.newest.d.next =
                self.newest.q.val() << 1 | self.newest.q.val().get_bit(self.last.val());
        }

        self.front.next = 0.into();
        for i in 0..self.slots.len() {
            if !self.filled.q.val().get_bit(i) {
                self.slots[i].d.next = self.pushed.val();
            }
            self.shown[i].next = 0.into();
            if (self.filled.q.val() & self.oldest.q.val()).get_bit(i) {
                self.shown[i].next = self.slots[i].q.val();
            }
            self.front.next = self.front.val() | self.shown[i].val();
        }
    }
}
