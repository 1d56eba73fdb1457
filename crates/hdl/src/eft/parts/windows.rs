use crate::kit::*;

module! {
    /// EMA's prefix circuit, on one word: it finds the places that end a window without a live mark.
    /// A window that reaches the word's first place may be missed.
    pub struct Windows(place_bits: u32) {
        let rows = || (0..place_bits).map(|_| Local::new(1 << place_bits)).collect();

        /// The bits of a window's length. Each but the lowest has a stage of gates.
        stages: Param[place_bits],
        /// A plane with every place set.
        all: Const[u64::MAX, 1 << place_bits],
        /// The places that have a live mark.
        pub live: In[1 << place_bits],
        /// Half the window's length.
        pub pairs: In[place_bits - 1],
        /// The places that end a window of 2 * pairs places without a live mark.
        pub ends: Out[1 << place_bits],
        /// By stage s: the places that end a window of 2^s.
        clear: Vec<Local> = rows(),
        /// By stage s: the places that end a window as long as the low s bits of pairs say.
        window: Vec<Local> = rows(),
    }
}

impl Logic for Windows {
    #[hdl_gen]
    fn update(&mut self) {
        self.clear[0].next = !self.live.val();
        self.window[0].next = self.all.val();
        for s in 1..self.stages.val() {
            self.clear[s].next =
                self.clear[s - 1].val() & self.clear[s - 1].val() << (1 << (s - 1));
            if self.pairs.val().get_bit(s - 1) {
                self.window[s].next = self.clear[s].val() & self.window[s - 1].val() << (1 << s);
            } else {
                self.window[s].next = self.window[s - 1].val();
            }
        }
        self.ends.next = self.window[self.stages.val() - 1].val();
    }
}
