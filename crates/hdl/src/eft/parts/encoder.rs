use crate::kit::*;

/// Which end of its bits an [`Encoder`] starts from.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Lowest,
    Highest,
}

module! {
    /// Gives the place of the set bit that is nearest to one end, by a knock-out between neighbours.
    pub struct Encoder(place_bits: u32, end: End) {
        let groups = |round: u32| 1 << (place_bits - round);
        // Two rounds fit one LUT. Left alone, a mapper would make a chain of the tree.
        let occupied = |round| match round % 2 == 0 && 0 < round && round < place_bits {
            true => Local::kept(groups(round)),
            false => Local::new(groups(round)),
        };

        /// The rounds of the knock-out. Each settles one bit of the place.
        rounds: Param[place_bits],
        /// How many bits are searched.
        width: Param[groups(0)],
        /// Whether the highest bit wins.
        from_top: Param<bool>[end == End::Highest],
        /// The bits to search.
        pub bits: In[groups(0)],
        /// Some bit of the input is set.
        pub any: Out<bool>,
        /// The place of the winning set bit; garbage if none is set.
        pub place: Out[place_bits],
        /// By round r: the groups of 2^r bits that have one set.
        occupied: Vec<Local> = (0..=place_bits).map(occupied).collect(),
        /// By round: the pairs of groups in which the upper one wins.
        upper: Vec<Local> = (1..=place_bits).map(|round| Local::new(groups(round))).collect(),
        /// By round: each pair's winning place within itself, side by side.
        places: Vec<Local> = (1..=place_bits).map(|round| Local::new(round * groups(round))).collect(),
    }
}

impl Logic for Encoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.occupied[0].next = self.bits.val();
        for r in 0..self.rounds.val() {
            for g in 0..self.width.val() {
                if g < self.width.val() >> (r + 1) {
                    self.occupied[r + 1].next = self.occupied[r + 1].val().replace_bit(
                        g,
                        self.occupied[r].val().get_bit(2 * g)
                            || self.occupied[r].val().get_bit(2 * g + 1),
                    );
                    self.upper[r].next = self.upper[r].val().replace_bit(
                        g,
                        (self.from_top.val() && self.occupied[r].val().get_bit(2 * g + 1))
                            || (!self.from_top.val() && !self.occupied[r].val().get_bit(2 * g)),
                    );
                }
            }
            for g in 0..self.width.val() {
                if g < self.width.val() >> (r + 1) {
                    for bit in 0..self.rounds.val() {
                        if bit == r {
                            self.places[r].next = self.places[r]
                                .val()
                                .replace_bit(g * (r + 1) + bit, self.upper[r].val().get_bit(g));
                        } else if bit < r {
                            self.places[r].next = self.places[r].val().replace_bit(
                                g * (r + 1) + bit,
                                (self.upper[r].val().get_bit(g)
                                    && self.places[r - 1].val().get_bit((2 * g + 1) * r + bit))
                                    || (!self.upper[r].val().get_bit(g)
                                        && self.places[r - 1].val().get_bit(2 * g * r + bit)),
                            );
                        }
                    }
                }
            }
        }
        self.any.next = self.occupied[self.rounds.val()].val().any();
        self.place.next = self.places[self.rounds.val() - 1].val();
    }
}
