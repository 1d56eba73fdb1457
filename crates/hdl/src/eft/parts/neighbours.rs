use super::encoder::{Encoder, End};
use crate::kit::*;

module! {
    /// Finds the marks on either side of a place in a word.
    pub struct Neighbours(place_bits: u32) {
        let width = 1 << place_bits;

        /// A plane with every place set.
        all: Const[u64::MAX, width],
        /// The places that have a mark.
        pub marks: In[width],
        /// The place to look from.
        pub place: In[place_bits],
        /// The word has a mark above the place.
        pub has_following: Out<bool>,
        /// The place of the nearest mark above.
        pub following: Out[place_bits],
        /// The word has a mark below the place.
        pub has_previous: Out<bool>,
        /// The place of the nearest mark below.
        pub previous: Out[place_bits],
        /// A plane with the place set, and all places above it.
        upwards: Local = Local::kept(width),
        /// Finds the nearest mark above.
        above: Encoder[place_bits, End::Lowest],
        /// Finds the nearest mark below.
        below: Encoder[place_bits, End::Highest],
    }
}

impl Logic for Neighbours {
    #[hdl_gen]
    fn update(&mut self) {
        self.upwards.next = self.all.val() << self.place.val();
        self.above.bits.next = self.marks.val() & self.upwards.val() << 1;
        self.below.bits.next = self.marks.val() & !self.upwards.val();
        self.has_following.next = self.above.any.val();
        self.following.next = self.above.place.val();
        self.has_previous.next = self.below.any.val();
        self.previous.next = self.below.place.val();
    }
}
