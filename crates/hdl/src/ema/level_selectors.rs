use hwalloc_spec::{Config, Fit};

use super::or_prefix;
use crate::kit::*;

module! {
    /// Selects the levels of the OR-prefix circuit whose shifts add up to the window less one.
    pub struct LevelSelectors(config: &Config) {
        let stages = or_prefix::stages(config.blocks(), config.fit());

        /// The levels that double the window.
        doublings: Param[config.blocks().ilog2()],
        /// Whether the window is the request's own length.
        exact: Param<bool>[config.fit() == Fit::Exact],
        /// This edge starts an alloc.
        pub search: In<bool>,
        /// The alloc's chunks, less one.
        pub span: In[config.levels()],
        /// High for the cycle after an alloc starts, unless no window of its length exists.
        pub active: Out<bool>,
        /// With active, one bit a level: the level is selected.
        pub selected: Out[stages],
        /// The window doubles up to this number's highest bit. For k chunks it is k itself, or 2(k - 1) to
        /// round k up.
        reach: Local[config.levels() + 1],
        /// The register that drives `active`.
        searching: Reg<bool>,
        /// The register that drives `selected`.
        lines: Reg[stages],
    }
}

impl Logic for LevelSelectors {
    #[hdl_gen]
    fn update(&mut self) {
        self.reach.next = self.span.val();
        if self.exact.val() {
            self.reach.next = self.reach.val() + 1;
        } else {
            self.reach.next = self.reach.val() << 1;
        }
        self.searching.d.next =
            self.search.val() && !(self.reach.val() >> (self.doublings.val() + 1)).any();
        self.lines.d.next = 0.into();
        for i in 0..self.doublings.val() {
            self.lines.d.next =
                self.lines.d.val().replace_bit(i, (self.reach.val() >> (i + 1)).any());
            if self.exact.val() {
                self.lines.d.next = self.lines.d.val().replace_bit(
                    self.doublings.val() + i,
                    self.reach.val().get_bit(i) && (self.reach.val() >> (i + 1)).any(),
                );
            }
        }
        self.active.next = self.searching.q.val();
        self.selected.next = self.lines.q.val();
    }
}
