use super::Less;
use crate::kit::*;

module! {
    /// Says whether a resized block fits where it is: in its own extent, or with the free one after it.
    pub struct ResizeFit(bits: u32) {
        /// The length from the block's start to the cursor.
        pub span: In[bits],
        /// The length that the block is to have.
        pub wanted: In[bits],
        /// The cursor is on the block's own mark.
        pub at_own_mark: In<bool>,
        /// The cursor is on the mark after the block's own.
        pub at_next_mark: In<bool>,
        /// The extent after the block is free.
        pub right_is_free: In<bool>,
        /// The block fits. This holds once the cursor has been on both marks.
        pub fits: Out<bool>,
        /// The block's own extent is long enough.
        fits_alone: Reg<bool>,
        /// The block's extent and the next are together long enough.
        fits_with_next: Reg<bool>,
        /// Says whether span is less than wanted.
        short: Less[bits],
    }
}

impl Logic for ResizeFit {
    #[hdl_gen]
    fn update(&mut self) {
        self.short.a.next = self.span.val();
        self.short.b.next = self.wanted.val();
        if self.at_own_mark.val() {
            self.fits_alone.d.next = !self.short.holds.val();
        }
        if self.at_next_mark.val() {
            self.fits_with_next.d.next = !self.short.holds.val();
        }
        self.fits.next =
            self.fits_alone.q.val() || (self.right_is_free.val() && self.fits_with_next.q.val());
    }
}
