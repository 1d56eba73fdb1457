use hwalloc_spec::{BooksShape, Config, Op};

use super::{
    record::{RecordName, level_bits},
    state::State,
};
use crate::{
    eft::{
        Widths,
        parts::{Encoder, End, Less},
    },
    kit::*,
};

module! {
    /// Walks the tree of longest free extents, whose rows are records in the cache: down in a search,
    /// and up in an update, a level in two cycles. After a free, the entries above the joined extent
    /// can only rise, so a growth just raises them. When a word loses a free extent, a refresh works
    /// its entries out afresh. Either ends at the first entry that does not change.
    pub struct Tree(config: &Config) {
        let Widths { place, word, length, .. } = Widths::of(config);
        let lengths = |count| (0..count).map(move |_| length);

        /// The level of the root.
        root: Const[BooksShape::of(config).root(), level_bits(config)],
        /// The level of the rows whose entries stand for words.
        leaves: Const[1u8, level_bits(config)],
        /// Lane 0, one-hot.
        first_lane: Const[1u8, 4],
        /// The controller's state.
        pub state: In<State>,
        /// The cache is ready, so the state acts in this cycle.
        pub acts: In<bool>,
        /// By lane: the entries of the row in hand.
        pub entries: Vec<In> = lengths(4).map(In::new).collect(),
        /// The level of the row in hand.
        pub level: In[level_bits(config)],
        /// The number of the row in hand.
        pub row: In[word],
        /// The length that a search looks for.
        pub wanted: In[length],
        /// The request needs more than a length can hold.
        pub oversize: In<bool>,
        /// The length of the free extent that the request makes, in EndRest and in EndFree.
        pub new_length: In[length],
        /// The word in which the joined extent ends.
        pub grown_word: In[word],
        /// The word that has lost a free extent.
        pub shrunk_word: In[word],
        /// The length of the shrunk word's lead if that stays free, and otherwise 0.
        pub free_lead: In[length],
        /// The longest free extent that stays within the shrunk word.
        pub longest_within: In[place],
        /// Looks for the longest entry of the row in hand.
        pub survey: In<bool> = In::when(config.serves(Op::Largest)),
        /// A cycle after survey: that entry.
        pub largest: Out[length],
        /// The row in hand has an entry as long as the request needs.
        pub fits: Out<bool>,
        /// The row in hand stands right above the words.
        pub at_leaf: Out<bool>,
        /// The number of the record under the first entry that is long enough.
        pub found: Out[word],
        /// The update goes on to the level above.
        pub climbs: Out<bool>,
        /// The state asks the cache for a record of the tree, or for the word that a search has found.
        pub fetches: Out<bool>,
        /// The state is one that walks the tree.
        pub walks: Out<bool>,
        /// The record that the walk goes to.
        pub goal: RecordName = RecordName::new(config).flipped(),
        /// One-hot or 0: the lane of the row in hand that this edge changes.
        pub amend: Out[4],
        /// What amend changes that lane to.
        pub amended: Out[length],
        /// The longest free extent under the entry that is written next.
        longest: Reg[length],
        /// One-hot: the lane of that entry in its row.
        own: Reg[4],
        /// By pair of candidates: the longer one.
        winners: Vec<Reg> = lengths(2).map(Reg::new).collect(),
        /// This cycle takes the longer of the winners as longest.
        deciding: Reg<bool> => false,
        /// The last cycle was a growth's. The joined extent ends in another word, so a refresh ignores it.
        after_growth: Reg<bool>,
        /// What the entries are compared with: wanted in a search, and longest in a growth.
        yardstick: Local[length],
        /// The lanes whose entries are shorter than yardstick.
        short: Local[4],
        /// The lanes whose entries differ from longest.
        different: Local[4],
        /// The four lengths whose longest is the next entry of a refresh.
        candidates: Vec<Local> = lengths(4).map(Local::new).collect(),
        /// The word or row whose entry the update goes to.
        child: Local[word],
        /// The lane of the entry that the update goes to.
        child_lane: Local[2],
        /// By lane: says whether its entry is shorter than yardstick.
        shorter: Vec<Less> = lengths(4).map(Less::new).collect(),
        /// Takes the first lane that is long enough.
        chooser: Encoder[2, End::Lowest],
        /// By pair of candidates: says whether the first is shorter than the second.
        pairs: Vec<Less> = lengths(2).map(Less::new).collect(),
        /// Says whether the first winner is shorter than the second.
        last: Less[length],
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        // The row in hand.
        if self.state.val() == State::Descend {
            self.yardstick.next = self.wanted.val();
        } else {
            self.yardstick.next = self.longest.q.val();
        }
        for i in 0..4 {
            self.shorter[i].a.next = self.entries[i].val();
            self.shorter[i].b.next = self.yardstick.val();
            self.short.next = self.short.val().replace_bit(i, self.shorter[i].holds.val());
            self.different.next =
                self.different.val().replace_bit(i, self.entries[i].val() != self.longest.q.val());
        }
        self.chooser.bits.next = !self.short.val();
        self.fits.next = self.chooser.any.val() && !self.oversize.val();
        self.at_leaf.next = self.level.val() == self.leaves.val();
        self.found.next = self.row.val() << 2 | self.chooser.place.val();

        self.amend.next = 0.into();
        if self.state.val() == State::Grow {
            self.amend.next = self.own.q.val() & self.short.val();
        } else if self.state.val() == State::Refresh {
            self.amend.next = self.own.q.val() & self.different.val();
        }
        self.amended.next = self.longest.q.val();
        self.climbs.next = self.amend.val().any() && self.level.val() != self.root.val();

        // The next record of the walk.
        if self.state.val() == State::Rise {
            self.child.next = self.grown_word.val();
        } else if self.state.val() == State::Measure {
            self.child.next = self.shrunk_word.val();
        } else {
            self.child.next = self.row.val();
        }
        self.child_lane.next = self.child.val();
        if self.acts.val() {
            self.own.d.next = self.first_lane.val() << self.child_lane.val();
        }
        self.walks.next = true;
        self.fetches.next = true;
        self.goal.level.next = self.level.val() + 1;
        self.goal.index.next = self.child.val() >> 2;
        match self.state.val() {
            State::Root => {
                self.goal.level.next = self.root.val();
                self.goal.index.next = 0.into();
            }
            State::Descend => {
                self.fetches.next = self.fits.val();
                self.goal.level.next = self.level.val() - 1;
                self.goal.index.next = self.found.val();
            }
            State::Rise => self.goal.level.next = self.leaves.val(),
            State::Measure => self.goal.level.next = self.leaves.val(),
            State::Grow => self.fetches.next = self.climbs.val(),
            State::Refresh => self.fetches.next = self.climbs.val(),
            _ => {
                self.walks.next = false;
                self.fetches.next = false;
            }
        }

        // The entry that a refresh writes next. It takes two cycles, as the cache does to give its row.
        for i in 0..4 {
            if !self.survey.val() && self.own.q.val().get_bit(i) {
                self.candidates[i].next = self.longest.q.val();
            } else {
                self.candidates[i].next = self.entries[i].val();
            }
        }
        if self.state.val() == State::Measure {
            self.candidates[0].next = self.longest.q.val();
            if self.after_growth.q.val() {
                self.candidates[0].next = 0.into();
            }
            self.candidates[1].next = self.free_lead.val();
            self.candidates[2].next = self.longest_within.val();
            self.candidates[3].next = 0.into();
        }
        for i in 0..2 {
            self.pairs[i].a.next = self.candidates[i + i].val();
            self.pairs[i].b.next = self.candidates[i + i + 1].val();
            if self.pairs[i].holds.val() {
                self.winners[i].d.next = self.candidates[i + i + 1].val();
            } else {
                self.winners[i].d.next = self.candidates[i + i].val();
            }
        }
        self.after_growth.d.next = self.state.val() == State::Grow;
        self.last.a.next = self.winners[0].q.val();
        self.last.b.next = self.winners[1].q.val();
        if self.last.holds.val() {
            self.largest.next = self.winners[1].q.val();
        } else {
            self.largest.next = self.winners[0].q.val();
        }
        self.deciding.d.next = self.acts.val()
            && (self.state.val() == State::Measure || self.state.val() == State::Refresh);
        if self.deciding.q.val() && self.last.holds.val() {
            self.longest.d.next = self.winners[1].q.val();
        } else if self.deciding.q.val() {
            self.longest.d.next = self.winners[0].q.val();
        } else if self.state.val() == State::EndRest || self.state.val() == State::EndFree {
            self.longest.d.next = self.new_length.val();
        }
    }
}
