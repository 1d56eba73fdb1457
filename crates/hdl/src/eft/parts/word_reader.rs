use hwalloc_spec::{Config, Op};

use super::neighbours::Neighbours;
use crate::{eft::Widths, kit::*};

port! {
    /// What stands at the cursor.
    pub struct Sight(config: &Config) {
        /// The cursor's position.
        position: Out[Widths::of(config).position],
        /// One-hot: the cursor's place in its word.
        spot: Out[Widths::of(config).plane],
        /// The cursor is on a mark.
        marked: Out<bool>,
        /// The cursor is on the mark of a free extent.
        free: Out<bool>,
        /// The collector's colour of the live block whose mark the cursor is on.
        colour: Out<bool>,
        /// The mark before the one that the cursor is on.
        previous: Out[Widths::of(config).position],
        /// The mark that the cursor is on is its word's first, and so ends the lead.
        ends_lead: Out<bool>,
    }
}

module! {
    /// Reads the cursor's word: what stands at the cursor, and where the marks on either side are.
    pub struct WordReader(config: &Config) {
        let Widths { place, position, length, plane, .. } = Widths::of(config);

        /// The bits of a place.
        place_bits: Param[place],
        /// The bit that is set only in position -1.
        before_bit: Param[position - 1],
        /// Whether live blocks have colours.
        coloured: Param<bool>[config.serves(Op::Mark)],
        /// Place 0, one-hot.
        first_place: Const[1u8, plane],
        /// The cursor's position.
        pub cursor: In[position],
        /// The first plane of the cursor's word: its live marks.
        pub live: In[plane],
        /// The second plane: the word's free marks, and the colours of its live ones.
        pub second: In[plane],
        /// The length of the word's lead.
        pub lead_length: In[length],
        /// What stands at the cursor.
        pub at: Sight[config],
        /// The word has a mark after the cursor. If not, its link gives the next mark.
        pub has_following: Out<bool>,
        /// The position of the word's first mark after the cursor.
        pub following: Out[position],
        /// The cursor's place.
        place: Local[place],
        /// The position of place 0 in the cursor's word.
        word_start: Local[position],
        /// One-hot: the cursor's place.
        spot: Local = Local::kept(plane),
        /// The word has a live mark at the cursor's place.
        on_live: Local<bool>,
        /// The cursor is on the mark before the heap, which no word holds.
        outside: Local<bool>,
        /// Finds the word's marks on either side of the cursor.
        neighbours: Neighbours[place],
    }
}

impl Logic for WordReader {
    #[hdl_gen]
    fn update(&mut self) {
        self.place.next = self.cursor.val();
        self.word_start.next =
            (self.cursor.val() >> self.place_bits.val()) << self.place_bits.val();
        self.outside.next = self.cursor.val().get_bit(self.before_bit.val());
        self.spot.next = self.first_place.val() << self.place.val();
        self.on_live.next = (self.live.val() & self.spot.val()).any();

        self.at.position.next = self.cursor.val();
        self.at.spot.next = self.spot.val();
        self.at.colour.next = (self.second.val() & self.spot.val()).any();
        self.at.marked.next = self.outside.val() || self.on_live.val() || self.at.colour.val();
        self.at.free.next = !self.outside.val()
            && self.at.colour.val()
            && !(self.coloured.val() && self.on_live.val());

        self.neighbours.place.next = self.place.val();
        self.neighbours.marks.next = self.live.val() | self.second.val();
        self.has_following.next = self.neighbours.has_following.val();
        self.following.next = self.word_start.val() | self.neighbours.following.val();
        self.at.ends_lead.next = !self.neighbours.has_previous.val();
        if self.neighbours.has_previous.val() {
            self.at.previous.next = self.word_start.val() | self.neighbours.previous.val();
        } else {
            self.at.previous.next = self.cursor.val() - self.lead_length.val();
        }
    }
}
