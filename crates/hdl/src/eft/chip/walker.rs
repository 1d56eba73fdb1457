use hwalloc_spec::EftShape;

use crate::kit::*;

module! {
    /// Walks a tree whose rows lie in one RAM, a level a cycle. With no command, it goes to the root.
    /// An entry is {row, lane}. A word's entry is its own number, and that of a row is {1, row}.
    pub struct Walker(shape: EftShape, lane_bits: u32) {
        let (word_bits, row_bits) = (shape.word_bits, shape.word_bits + 1 - lane_bits);

        /// The bits of a lane's number.
        lane_bits: Param[lane_bits],
        /// The bits of a word's number.
        word_bits: Param[word_bits],
        /// The number of the root, which is the highest row.
        root: Const[shape.rows(lane_bits) - 1, row_bits],
        /// What sets a row's entry apart from a word's.
        above_the_words: Const[1u32 << word_bits, word_bits + 1],
        /// Goes down to the row under the chosen lane.
        pub descend: In<bool>,
        /// The lane of the present row that a descent takes.
        pub chosen: In[lane_bits],
        /// Goes to the entry of word, where a climb starts.
        pub enter: In<bool>,
        /// The word whose entry enter goes to.
        pub word: In[word_bits],
        /// Goes up to the entry that stands for the present row.
        pub climb: In<bool>,
        /// A search may start on this edge, and needs the root.
        pub wake: In<bool>,
        /// This edge reads a row.
        pub fetches: Out<bool>,
        /// The row to read on this edge.
        pub fetch: Out[row_bits],
        /// The present row, which the last edge read.
        pub row: Out[row_bits],
        /// The lane of the present row that a climb has come to.
        pub lane: Out[lane_bits],
        /// The lane that a climb comes to on this edge.
        pub next_lane: Out[lane_bits],
        /// The present row is the root.
        pub at_root: Out<bool>,
        /// The present row's entries stand for words.
        pub at_leaf: Out<bool>,
        /// At a leaf: the word that the chosen lane stands for.
        pub found: Out[word_bits],
        /// The present entry, as {row, lane}.
        entry: Reg[word_bits + 1],
        /// The next entry unless this is a descent, whose lane is known only late in the cycle.
        early: Local = Local::kept(word_bits + 1),
    }
}

impl Logic for Walker {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = self.entry.q.val() >> self.lane_bits.val();
        self.lane.next = self.entry.q.val();
        self.at_root.next = self.row.val() == self.root.val();
        self.at_leaf.next = !self.entry.q.val().get_bit(self.word_bits.val());
        self.found.next = self.row.val() << self.lane_bits.val() | self.chosen.val();

        if self.enter.val() {
            self.early.next = self.word.val();
        } else if self.climb.val() {
            self.early.next = self.above_the_words.val() | self.row.val();
        } else {
            self.early.next = self.root.val() << self.lane_bits.val();
        }
        self.next_lane.next = self.early.val();
        if self.descend.val() {
            self.entry.d.next = self.found.val() << self.lane_bits.val();
        } else {
            self.entry.d.next = self.early.val();
        }
        self.fetches.next = self.wake.val()
            || self.enter.val()
            || self.climb.val()
            || (self.descend.val() && !self.at_leaf.val());
        self.fetch.next = self.entry.d.val() >> self.lane_bits.val();
    }
}
