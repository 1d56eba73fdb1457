use hwalloc_spec::Config;

use crate::{
    eft::{
        Widths,
        parts::{Runs, Sight},
    },
    kit::*,
};

module! {
    /// Searches and measures a word on a copy of its marks, so that the cache can go on to other words.
    pub struct Gauge(config: &Config) {
        let Widths { place, word, length, plane, .. } = Widths::of(config);

        /// The bits of a place.
        place_bits: Param[place],
        /// The live marks of the cursor's word.
        pub live: In[plane],
        /// The free marks of the cursor's word.
        pub frees: In[plane],
        /// The lead of the cursor's word, as {length, is free}.
        pub lead: In[length + 1],
        /// What stands at the cursor.
        pub at: Sight = Sight::new(config).flipped(),
        /// Starts a search of the cursor's word for a free extent of the length wanted.
        pub search: In<bool>,
        /// The length to search for. Some free extent that ends in the word is at least so long.
        pub wanted: In[length],
        /// From two cycles after search: the place of the first mark that fits.
        pub first_fit: Out[place],
        /// Starts to measure the cursor's word, without the free extent that ends at the cursor.
        pub measure: In<bool>,
        /// The word that was measured last.
        pub measured: Out[word],
        /// The length of the measured word's lead if that stays free, and otherwise 0.
        pub free_lead: Out[length],
        /// From five cycles after measure: the longest free extent that stays within the word.
        pub longest_within: Out[place],
        /// The live marks of the word that is searched or measured.
        copied_live: Reg[plane],
        /// The free marks of the word that is searched or measured.
        copied_frees: Reg[plane],
        /// The word that was measured last.
        copied_word: Reg[word],
        /// The length of the measured word's lead.
        copied_lead: Reg[length],
        /// The measured word's lead is free, and is not the extent that the word loses.
        lead_stays_free: Reg<bool>,
        /// Does the searching and measuring.
        runs: Runs[config],
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        if self.search.val() {
            self.copied_live.d.next = self.live.val();
            self.copied_frees.d.next = self.frees.val();
        } else if self.measure.val() {
            self.copied_live.d.next = self.live.val();
            self.copied_frees.d.next = self.frees.val() & !self.at.spot.val();
            self.copied_word.d.next = self.at.position.val() >> self.place_bits.val();
            self.copied_lead.d.next = self.lead.val() >> 1;
            self.lead_stays_free.d.next = self.lead.val().get_bit(0) && !self.at.ends_lead.val();
        }
        self.runs.live.next = self.copied_live.q.val();
        self.runs.frees.next = self.copied_frees.q.val();
        self.runs.search.next = self.search.val();
        self.runs.wanted.next = self.wanted.val();
        self.runs.lead.next = self.lead.val() >> 1;
        self.runs.lead_is_free.next = self.lead.val().get_bit(0);
        self.runs.measure.next = self.measure.val();
        self.runs.leaving.next = 0.into();

        self.first_fit.next = self.runs.first.val();
        self.measured.next = self.copied_word.q.val();
        self.longest_within.next = self.runs.longest.val();
        self.free_lead.next = 0.into();
        if self.lead_stays_free.q.val() {
            self.free_lead.next = self.copied_lead.q.val();
        }
    }
}
