use super::Sklansky;
use crate::kit::*;

module! {
    /// Finds the smallest non-empty list that fits, in one cycle and O(log levels) gates.
    /// With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.
    pub struct FastFind(levels: u32) {
        /// The highest level.
        top: Param[levels - 1],
        /// The levels whose blocks are large enough.
        pub fits: In[levels],
        /// The levels that have a free block.
        pub stocked: In[levels],
        /// Some level both fits and has a free block.
        pub found: Out<bool>,
        /// One-hot: the lowest level that fits and has a free block, or 0 if there is none.
        pub level: Out[levels],
        /// The levels that fit but lie below the one found, and so are empty.
        pub skipped: Out[levels],
        /// Finds the lowest level that fits and has a free block.
        detector: Sklansky[levels],
    }
}

impl Logic for FastFind {
    #[hdl_gen]
    fn update(&mut self) {
        self.detector.flags.next = !(self.fits.val() & self.stocked.val());
        self.found.next = self.detector.seen.val().get_bit(self.top.val());
        self.level.next = self.detector.first.val();
        self.skipped.next = self.fits.val() & !self.detector.seen.val();
    }
}
