use hwalloc_spec::{Config, Op};

use super::{Encoder, End, Less, windows::Windows};
use crate::{eft::Widths, kit::*};

module! {
    /// Answers two questions about one word. A search finds its first free extent of some length. A
    /// measurement finds the length of its longest, by a binary search with the same circuit. Both look
    /// for windows without a live mark: a free extent is as long as the window that its mark ends.
    pub struct Runs(config: &Config) {
        let Widths { place, plane, length, .. } = Widths::of(config);

        /// The places that can end the window of a measurement's first step, which is half a word long.
        upper_half: Const[u64::MAX << (plane / 2), plane],
        /// The bit of pairs that the binary search tries first.
        first_trial: Const[plane / 4, place - 1],
        /// The word's places that have a live mark.
        pub live: In[plane],
        /// The word's places that have a free mark.
        pub frees: In[plane],
        /// Starts a search. The planes must be there from the next cycle on.
        pub search: In<bool>,
        /// The length to search for. Some free extent that ends in the word is at least so long.
        pub wanted: In[length],
        /// The length of the word's lead, which may start in an earlier word.
        pub lead: In[length],
        /// The word's lead is free.
        pub lead_is_free: In<bool>,
        /// The search is for the first mark in garbage, and not for a free extent.
        pub sweeping: In<bool> = In::when(config.serves(Op::Sweep)),
        /// The marks of the blocks that a sweep frees.
        pub garbage: In[plane],
        /// From two cycles after search: the place of the first mark that was found.
        pub first: Out[place],
        /// Starts a measurement. The planes must be there from the next cycle on.
        pub measure: In<bool>,
        /// One-hot or 0: a free mark that a measurement ignores in its first step, as frees loses it a cycle late.
        pub leaving: In[plane],
        /// From five cycles after measure: the length of the longest free extent within the word.
        pub longest: Out[place],
        /// Half the length of the window to look for, rounded down.
        pairs: Reg[place - 1],
        /// The window to look for is one place longer than 2 * pairs.
        one_more: Reg<bool>,
        /// One-hot while measuring: the bit of pairs that is on trial.
        trial: Reg[place - 1],
        /// The window that a search looks for. It is 0 if the lead fits, which finds the first free mark.
        sought: Local[place],
        /// The free marks, less the one that is leaving.
        staying: Local[plane],
        /// The free marks that end a window of 2 * pairs.
        even: Local[plane],
        /// The free marks that end a window of 2 * pairs + 1.
        odd: Local[plane],
        /// Some free extent is at least 2 * pairs long.
        reaches_even: Local<bool>,
        /// The bit of pairs that is on trial, if no free extent is that long; otherwise 0.
        failed: Local[place - 1],
        /// What one_more becomes if this cycle's trial fails.
        fallback: Local<bool> = Local::kept(1),
        /// The marks that the search accepted a cycle ago.
        found: Reg[plane],
        /// Says whether the lead is shorter than wanted.
        short_lead: Less[length],
        /// Finds the windows without a live mark.
        windows: Windows[place],
        /// Takes the lowest mark that the search accepted.
        encoder: Encoder[place, End::Lowest],
    }
}

impl Logic for Runs {
    #[hdl_gen]
    fn update(&mut self) {
        self.short_lead.a.next = self.lead.val();
        self.short_lead.b.next = self.wanted.val();
        if self.lead_is_free.val() && !self.short_lead.holds.val() {
            self.sought.next = 0.into();
        } else {
            self.sought.next = self.wanted.val();
        }

        self.windows.live.next = self.live.val();
        self.windows.pairs.next = self.pairs.q.val();
        self.staying.next = self.frees.val() & !(self.leaving.val() & self.upper_half.val());
        self.even.next = self.staying.val() & self.windows.ends.val();
        self.odd.next = self.staying.val() & self.windows.ends.val() << 1;
        if self.sweeping.val() {
            self.found.d.next = self.garbage.val();
        } else if self.one_more.q.val() {
            self.found.d.next = self.odd.val();
        } else {
            self.found.d.next = self.even.val();
        }
        self.encoder.bits.next = self.found.q.val();
        self.first.next = self.encoder.place.val();

        self.trial.d.next = self.trial.q.val() >> 1;
        self.reaches_even.next = self.even.val().any();
        self.failed.next = 0.into();
        if !self.reaches_even.val() {
            self.failed.next = self.trial.q.val();
        }
        // The last trial that succeeds also tells whether there is a block more.
        if (self.pairs.q.val() & !self.trial.q.val()).any() {
            self.fallback.next = self.one_more.q.val();
        } else {
            self.fallback.next = self.frees.val().any();
        }
        if self.measure.val() {
            self.pairs.d.next = self.first_trial.val();
            self.trial.d.next = self.first_trial.val();
        } else if self.search.val() {
            self.pairs.d.next = self.sought.val() >> 1;
            self.one_more.d.next = self.sought.val().get_bit(0);
            self.trial.d.next = 0.into();
        } else {
            self.pairs.d.next = self.pairs.q.val() & !self.failed.val() | self.trial.q.val() >> 1;
            if self.trial.q.val().any() {
                self.one_more.d.next =
                    self.odd.val().any() || (!self.reaches_even.val() && self.fallback.val());
            }
        }
        self.longest.next = self.pairs.q.val() << 1 | self.one_more.q.val();
    }
}
