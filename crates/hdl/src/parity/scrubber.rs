use hwalloc_spec::Config;

use crate::kit::*;

module! {
    /// Steps through the words of the RAMs, after reset and whenever it is started.
    pub struct Scrubber(config: &Config) {
        let bits = config.scrubbing_cycles().ilog2();

        /// The last word.
        last: Const[config.scrubbing_cycles() - 1, bits],
        /// Starts a scrub on this edge.
        pub start: In<bool>,
        /// This edge clears a word.
        pub scrub: Out<bool>,
        /// Which word.
        pub address: Out[bits],
        /// A scrub is under way.
        active: Reg<bool> => true,
        /// The word that it is at.
        word: Reg[bits] => 0,
    }
}

impl Logic for Scrubber {
    #[hdl_gen]
    fn update(&mut self) {
        self.scrub.next = self.active.q.val();
        self.address.next = self.word.q.val();
        self.active.d.next = self.start.val();
        if self.active.q.val() {
            self.word.d.next = self.word.q.val() + 1;
            self.active.d.next = self.word.q.val() != self.last.val();
        }
    }
}
