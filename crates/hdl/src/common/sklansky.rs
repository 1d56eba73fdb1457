use crate::kit::*;

module! {
    /// Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.
    /// With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.
    pub struct Sklansky(width: u32) {
        let stages = width.next_power_of_two().ilog2();
        // Two stages fit one LUT. Left alone, a mapper would make a chain of the prefix.
        let row = |stage| if stage == 2 { Local::kept(width) } else { Local::new(width) };

        /// How many flags there are.
        width: Param[width],
        /// Rows of gates.
        stages: Param[stages],
        /// The bits to search.
        pub flags: In[width],
        /// One-hot: the lowest zero among the flags.
        pub first: Out[width],
        /// The bits from the lowest zero up.
        pub seen: Out[width],
        /// By stage s: whether there is a zero up to this bit, in its group of 2^s.
        prefix: Vec<Local> = (0..=stages).map(row).collect(),
    }
}

impl Logic for Sklansky {
    #[hdl_gen]
    fn update(&mut self) {
        self.prefix[0].next = !self.flags.val();
        // In each group of 2^(s+1) bits, the upper half takes in the last bit of the lower half.
        for s in 0..self.stages.val() {
            for i in 0..self.width.val() {
                if (i >> s) & 1 == 1 {
                    self.prefix[s + 1].next = self.prefix[s + 1].val().replace_bit(
                        i,
                        self.prefix[s].val().get_bit(i)
                            | self.prefix[s].val().get_bit(((i >> s) << s) - 1),
                    );
                } else {
                    self.prefix[s + 1].next =
                        self.prefix[s + 1].val().replace_bit(i, self.prefix[s].val().get_bit(i));
                }
            }
        }
        self.seen.next = self.prefix[self.stages.val()].val();
        self.first.next = !self.flags.val() & !(self.seen.val() << 1);
    }
}
