use hwalloc_spec::{Config, EftShape, Op};

use super::{search::Descent, walker::Walker};
use crate::{
    eft::{
        Widths,
        parts::{Encoder, End, Less, Siblings},
    },
    kit::*,
};

states! {
    /// What the tree does by itself, while the controller goes on.
    enum Phase {
        /// Nothing, so it can be searched.
        Rest,
        /// Raises an entry on the path of a grown extent to that extent's length, if it is lower.
        Grow,
        /// Begins a refresh: takes the shrunk word's lead into longest.
        Lead,
        /// Takes the shrunk word's other extents into longest, and writes the word's entry.
        Leaf,
        /// Takes the siblings of the entry just written into longest, and writes their parent.
        Climb,
    }
}

module! {
    /// For each word, the longest free extent that ends in it; above that, the longest under each
    /// of four children. A search goes down a level a cycle, and an update goes up as fast. There are
    /// two updates. After a free, the entries above the joined extent can only rise, so a growth just
    /// raises them. When a word loses a free extent, a refresh works its entries out afresh.
    pub struct Tree(config: &Config) {
        let (shape, Widths { place, word, length, .. }) = (EftShape::of(config), Widths::of(config));
        let lane_bits = EftShape::RUN_LANE_BITS;
        let surveys = config.serves(Op::Largest);
        let lanes = || 0..1 << lane_bits;

        /// Lane 0, one-hot.
        first_lane: Const[1u8, 1 << lane_bits],
        /// The number of the root, which is the highest row.
        root: Const[shape.rows(lane_bits) - 1, word + 1 - lane_bits],
        /// No update is under way.
        pub rests: Out<bool>,
        /// A request is on offer to an idle controller, so the root is read.
        pub wake: In<bool>,
        /// The length that a search looks for.
        pub wanted: In[length],
        /// The search for the first word with a free extent of that length.
        pub descent: Descent[config],
        /// Looks for the longest entry of the root, which is the present row while the tree rests.
        pub survey: In<bool> = In::when(surveys),
        /// A cycle after survey: the length of the heap's longest free extent.
        pub largest: Out[length],
        /// The cursor's word may lose a free extent, so its number and its lead are noted for a refresh.
        pub note_shrinking: In<bool>,
        /// The number of the cursor's word.
        pub cursor_word: In[word],
        /// The length of the lead of the cursor's word.
        pub lead: In[length],
        /// The lead of the cursor's word is free, and is not the extent that the word loses.
        pub lead_stays_free: In<bool>,
        /// The longest free extent that stays within the shrunk word. It is read in the phase Leaf.
        pub longest_within: In[place],
        /// Takes new_length as the length of the free extent that the request makes. No update may be under way.
        pub load: In<bool>,
        /// The length of a joined extent, or of what an alloc leaves of its hole.
        pub new_length: In[length],
        /// Starts a refresh of the shrunk word, in which the new free extent ends.
        pub refresh: In<bool>,
        /// Starts a growth, for the new free extent.
        pub grow: In<bool>,
        /// With grow: the word in which the new free extent ends.
        pub grown_word: In[word],
        /// With grow: the new extent has swallowed one of the shrunk word's, so a refresh may have to follow.
        pub swallowed: In<bool>,
        /// Prepares for clear, by making longest 0.
        pub start_clearing: In<bool>,
        /// Sets each entry of one row to 0.
        pub clear: In<bool>,
        /// The row that clear is about.
        pub cleared: In[word],
        /// What the tree does by itself.
        phase: Reg<Phase> => Phase::Rest,
        /// The longest free extent known so far under the entry that is written next.
        longest: Reg[length],
        /// The next length that a refresh takes into longest.
        candidate: Reg[length],
        /// The word that loses a free extent.
        shrunk: Reg[word],
        /// A refresh follows the growth. The new extent ends in another word, so the refresh ignores it.
        after_growth: Reg<bool>,
        /// The lead that candidate has just taken does not count.
        discarding: Reg<bool>,
        /// The row that a refresh writes. The reads are a cycle ahead of it.
        trailing: Reg[word + 1 - lane_bits],
        /// One-hot or 0: the lane that a growth writes, if its entry is short.
        growing: Reg[1 << lane_bits] => 0,
        /// One-hot or 0: the lane that a refresh writes.
        refreshing: Reg[1 << lane_bits] => 0,
        /// What the present row's entries are compared with: wanted in a search, and longest in a growth.
        yardstick: Local[length],
        /// The lanes of the present row whose entries are shorter than yardstick.
        short: Local[1 << lane_bits],
        /// The length that this cycle of a refresh takes into longest.
        rival: Local[length],
        /// What this cycle writes: longest, with rival taken in.
        best: Local[length],
        /// The row that this cycle writes.
        target: Local[word + 1 - lane_bits],
        /// The lanes that this cycle writes.
        strobes: Local[1 << lane_bits],
        /// Says which row to read.
        walker: Walker[shape, lane_bits],
        /// The entries, in one RAM for each lane.
        lanes: Vec<Ram> = lanes().map(|_| Ram::new(length, shape.rows(lane_bits))).collect(),
        /// By lane: says whether its entry is shorter than yardstick.
        shorter: Vec<Less> = lanes().map(|_| Less::new(length)).collect(),
        /// Takes the first lane that is long enough.
        chooser: Encoder[lane_bits, End::Lowest],
        /// Finds the longest entry beside the path of a refresh.
        siblings: Siblings[length, surveys],
        /// Says whether longest is shorter than rival.
        beaten: Less[length],
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        // The present row, and the search's way through it.
        self.rests.next = self.phase.q.val() == Phase::Rest;
        if self.rests.val() {
            self.yardstick.next = self.wanted.val();
        } else {
            self.yardstick.next = self.longest.q.val();
        }
        for i in 0..self.lanes.len() {
            self.shorter[i].a.next = self.lanes[i].read_data.val();
            self.shorter[i].b.next = self.yardstick.val();
            self.short.next = self.short.val().replace_bit(i, self.shorter[i].holds.val());
            self.siblings.lanes[i].next = self.lanes[i].read_data.val();
        }
        self.siblings.own.next = self.walker.lane.val();
        self.siblings.all.next = self.survey.val();
        self.largest.next = self.siblings.longest.val();
        self.chooser.bits.next = !self.short.val();
        self.walker.chosen.next = self.chooser.place.val();
        self.walker.wake.next = self.wake.val();
        self.walker.descend.next = self.descent.step.val();
        self.descent.fits.next = self.chooser.any.val();
        self.descent.arrives.next = self.walker.at_leaf.val();
        self.descent.found.next = self.walker.found.val();

        // A refresh's running maximum: of the new extent, the lead, the word's other extents, and
        // then the siblings on each level.
        self.discarding.d.next = self.note_shrinking.val() && !self.lead_stays_free.val();
        if self.note_shrinking.val() {
            self.shrunk.d.next = self.cursor_word.val();
        }
        if self.discarding.q.val() {
            self.candidate.d.next = 0.into();
        } else if self.note_shrinking.val() {
            self.candidate.d.next = self.lead.val();
        } else if self.phase.q.val() == Phase::Leaf || self.phase.q.val() == Phase::Climb {
            self.candidate.d.next = self.siblings.longest.val();
        }
        if self.phase.q.val() == Phase::Leaf {
            self.rival.next = self.longest_within.val();
        } else {
            self.rival.next = self.candidate.q.val();
        }
        self.beaten.a.next = self.longest.q.val();
        self.beaten.b.next = self.rival.val();
        if !self.rests.val()
            && self.phase.q.val() != Phase::Grow
            && (self.beaten.holds.val()
                || (self.phase.q.val() == Phase::Lead && self.after_growth.q.val()))
        {
            self.best.next = self.rival.val();
        } else {
            self.best.next = self.longest.q.val();
        }
        if self.start_clearing.val() {
            self.longest.d.next = 0.into();
        } else if self.load.val() {
            self.longest.d.next = self.new_length.val();
        } else {
            self.longest.d.next = self.best.val();
        }

        // An update's way up.
        self.trailing.d.next = self.walker.row.val();
        self.target.next = self.trailing.q.val();
        self.walker.climb.next = !self.rests.val();
        self.walker.enter.next = false;
        self.walker.word.next = self.shrunk.q.val();
        match self.phase.q.val() {
            Phase::Rest => {
                self.target.next = self.cleared.val();
                self.walker.enter.next = self.grow.val() || self.refresh.val();
                self.after_growth.d.next = self.grow.val()
                    && self.swallowed.val()
                    && self.grown_word.val() != self.shrunk.q.val();
                if self.grow.val() {
                    self.walker.word.next = self.grown_word.val();
                    self.phase.d.next = Phase::Grow;
                } else if self.refresh.val() {
                    self.phase.d.next = Phase::Lead;
                }
            }
            Phase::Grow => {
                self.target.next = self.walker.row.val();
                self.walker.enter.next = self.walker.at_root.val() && self.after_growth.q.val();
                if self.walker.enter.val() {
                    self.phase.d.next = Phase::Lead;
                } else if self.walker.at_root.val() {
                    self.phase.d.next = Phase::Rest;
                }
            }
            Phase::Lead => self.phase.d.next = Phase::Leaf,
            Phase::Leaf => self.phase.d.next = Phase::Climb,
            Phase::Climb => {
                if self.trailing.q.val() == self.root.val() {
                    self.phase.d.next = Phase::Rest;
                }
            }
        }

        // Its writes.
        self.growing.d.next = 0.into();
        self.refreshing.d.next = 0.into();
        if self.phase.d.val() == Phase::Grow {
            self.growing.d.next = self.first_lane.val() << self.walker.next_lane.val();
        } else if self.phase.d.val() == Phase::Leaf || self.phase.d.val() == Phase::Climb {
            self.refreshing.d.next = self.first_lane.val() << self.walker.lane.val();
        }
        self.strobes.next = self.refreshing.q.val() | self.growing.q.val() & self.short.val();
        for i in 0..self.lanes.len() {
            self.lanes[i].read.next = self.walker.fetches.val();
            self.lanes[i].read_address.next = self.walker.fetch.val();
            self.lanes[i].write.next = self.strobes.val().get_bit(i) || self.clear.val();
            self.lanes[i].write_address.next = self.target.val();
            self.lanes[i].write_data.next = self.best.val();
        }
    }
}
