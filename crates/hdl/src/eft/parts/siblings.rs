use super::less::Less;
use crate::kit::*;

module! {
    /// Finds the longest of a row's four lanes, leaving one out. It takes one edge.
    pub struct Siblings(bits: u32, surveys: bool) {
        /// The row's entries.
        pub lanes: Vec<In> = (0..4).map(|_| In::new(bits)).collect(),
        /// The lane to leave out.
        pub own: In[2],
        /// Leaves no lane out.
        pub all: In<bool> = In::when(surveys),
        /// The longest entry in the other three lanes, as the inputs were a cycle ago.
        pub longest: Out[bits],
        /// By pair of lanes: the upper lane has the pair's longest entry that counts.
        upper: Vec<Local<bool>> = (0..2).map(|_| Local::default()).collect(),
        /// By pair of lanes: its longest entry that counts.
        winners: Vec<Reg> = (0..2).map(|_| Reg::new(bits)).collect(),
        /// By pair of lanes: says whether the lower entry is less than the upper.
        pairs: Vec<Less> = (0..2).map(|_| Less::new(bits)).collect(),
        /// Says whether the first pair's winner is less than the second's.
        last: Less[bits],
    }
}

impl Logic for Siblings {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..2 {
            self.pairs[i].a.next = self.lanes[i + i].val();
            self.pairs[i].b.next = self.lanes[i + i + 1].val();
            if !self.all.val() && self.own.val().get_bit(1) == (i == 1) {
                self.upper[i].next = !self.own.val().get_bit(0);
            } else {
                self.upper[i].next = self.pairs[i].holds.val();
            }
            if self.upper[i].val() {
                self.winners[i].d.next = self.lanes[i + i + 1].val();
            } else {
                self.winners[i].d.next = self.lanes[i + i].val();
            }
        }
        self.last.a.next = self.winners[0].q.val();
        self.last.b.next = self.winners[1].q.val();
        if self.last.holds.val() {
            self.longest.next = self.winners[1].q.val();
        } else {
            self.longest.next = self.winners[0].q.val();
        }
    }
}
