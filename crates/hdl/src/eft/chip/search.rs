use hwalloc_spec::{Config, Op};

use crate::{eft::Widths, kit::*};

port! {
    /// A tree's side of a search, which goes down a level a cycle.
    pub struct Descent(config: &Config) {
        /// Goes down a level, into the first lane that has what is sought.
        step: In<bool>,
        /// Some lane of the present row has what is sought.
        fits: Out<bool>,
        /// This step reaches a word.
        arrives: Out<bool>,
        /// The word that this step reaches.
        found: Out[Widths::of(config).word],
    }
}

module! {
    /// Takes a search down one of the trees: that of longest runs, or for a sweep that of colours.
    pub struct Search(config: &Config) {
        let sweeps = config.serves(Op::Sweep);

        /// The controller is in the state that goes down a level.
        pub descending: In<bool>,
        /// The search is for an unmarked block, and not for a hole.
        pub sweeping: In<bool> = In::when(sweeps),
        /// The request needs more than a length can hold.
        pub oversize: In<bool>,
        /// To the tree of longest runs.
        pub runs: Descent = Descent::new(config).flipped(),
        /// To the tree of colours.
        pub colours: Maybe<Descent> = Maybe::when(sweeps, || Descent::new(config).flipped()),
        /// The last cycle's step found nothing. Only the step at the root can.
        pub failed: Out<bool>,
        /// This step reaches a word.
        pub arrives: Out<bool>,
        /// The word that this step reaches.
        pub found: Out[Widths::of(config).word],
        /// The last cycle's step found nothing. It is told a cycle late, to keep the comparators off the answer.
        missed: Reg<bool> => false,
        /// The search goes down a level, as it has not missed.
        stepping: Local<bool>,
    }
}

impl Logic for Search {
    #[hdl_gen]
    fn update(&mut self) {
        self.failed.next = self.missed.q.val();
        self.stepping.next = self.descending.val() && !self.missed.q.val();
        self.runs.step.next = self.stepping.val();
        if self.colours.any() {
            self.colours.step.next = self.stepping.val() && self.sweeping.val();
        }
        if self.sweeping.val() {
            self.missed.d.next = self.stepping.val() && !self.colours.fits.val();
            self.arrives.next = self.colours.arrives.val();
            self.found.next = self.colours.found.val();
        } else {
            self.missed.d.next =
                self.stepping.val() && (self.oversize.val() || !self.runs.fits.val());
            self.arrives.next = self.runs.arrives.val();
            self.found.next = self.runs.found.val();
        }
    }
}
