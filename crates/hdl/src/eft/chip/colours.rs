use hwalloc_spec::{Config, EftShape};

use super::{search::Descent, walker::Walker};
use crate::{
    eft::{
        Widths,
        parts::{Encoder, End},
    },
    kit::*,
};

module! {
    /// The collector's state. A live block has one of two colours, of which one means unmarked; the
    /// two swap meanings when a collection ends. A tree says which colours lie under each entry.
    pub struct Colours(config: &Config) {
        let (shape, Widths { word, plane, .. }) = (EftShape::of(config), Widths::of(config));
        let lane_bits = EftShape::COLOUR_LANE_BITS;
        let lanes = 1 << lane_bits;

        /// The entries in a row of this tree.
        lanes: Param[lanes],
        /// Lane 0, one-hot.
        first_lane: Const[1u8, lanes],
        /// No update of this tree is under way.
        pub rests: Out<bool>,
        /// A request is on offer to an idle controller, so the root is read.
        pub wake: In<bool>,
        /// The colour that means marked.
        pub marked: Out<bool>,
        /// The colour of a block that is granted now: marked during a collection, and otherwise unmarked.
        pub newborn: Out<bool>,
        /// Begins a collection, or goes on with one.
        pub collect: In<bool>,
        /// The search for the first word with an unmarked block. If it finds none, the collection ends.
        pub descent: Descent[config],
        /// By colour: the marks of the live blocks in the word in hand.
        pub live: Vec<In> = (0..2).map(|_| In::new(plane)).collect(),
        /// The marks of the unmarked blocks in the word in hand.
        pub garbage: Out[plane],
        /// This edge takes an edited word in hand, so its entries must be brought up to date.
        pub update: In<bool>,
        /// The word that update is about.
        pub updated: In[word],
        /// Empties a row, and ends any collection.
        pub clear: In<bool>,
        /// The row that clear empties.
        pub cleared: In[word],
        /// A collection is under way.
        collecting: Reg<bool>,
        /// The colour that means unmarked.
        white: Reg<bool> => false,
        /// An update is on its way up the tree.
        climbing: Reg<bool> => false,
        /// By colour: the row that was written last has that colour under it.
        carried: Vec<Reg<bool>> = (0..2).map(|_| Reg::default()).collect(),
        /// One-hot: the lane to update.
        own: Local[lanes],
        /// By colour: the lanes of the present row that have it under them.
        old: Vec<Local> = (0..2).map(|_| Local::new(lanes)).collect(),
        /// By colour: the lanes that have it under them after this step of the update.
        fresh: Vec<Local> = (0..2).map(|_| Local::new(lanes)).collect(),
        /// Says which row to read.
        walker: Walker[shape, lane_bits],
        /// Takes the first lane with an unmarked block.
        chooser: Encoder[lane_bits, End::Lowest],
        /// The tree's rows, each as {lanes with colour 1, lanes with colour 0}.
        rows: Ram[2 * lanes, shape.rows(lane_bits)],
    }
}

impl Logic for Colours {
    #[hdl_gen]
    fn update(&mut self) {
        self.rests.next = !self.climbing.q.val();
        self.marked.next = !self.white.q.val();
        self.newborn.next = self.white.q.val() != self.collecting.q.val();
        self.old[0].next = self.rows.read_data.val();
        self.old[1].next = self.rows.read_data.val() >> self.lanes.val();
        if self.white.q.val() {
            self.chooser.bits.next = self.old[1].val();
            self.garbage.next = self.live[1].val();
        } else {
            self.chooser.bits.next = self.old[0].val();
            self.garbage.next = self.live[0].val();
        }
        self.walker.wake.next = self.wake.val();
        self.walker.descend.next = self.descent.step.val();
        self.walker.chosen.next = self.chooser.place.val();
        self.descent.fits.next = self.chooser.any.val();
        self.descent.arrives.next = self.walker.at_leaf.val();
        self.descent.found.next = self.walker.found.val();

        if self.clear.val() {
            self.collecting.d.next = false;
        } else if self.descent.step.val() {
            self.collecting.d.next = self.descent.fits.val();
            self.white.d.next = self.white.q.val() == self.descent.fits.val();
        } else if self.collect.val() {
            self.collecting.d.next = true;
        }

        self.walker.enter.next = self.update.val();
        self.walker.word.next = self.updated.val();
        self.walker.climb.next = self.climbing.q.val();
        self.climbing.d.next =
            self.update.val() || (self.climbing.q.val() && !self.walker.at_root.val());
        self.own.next = self.first_lane.val() << self.walker.lane.val();
        for i in 0..2 {
            if (self.walker.at_leaf.val() && self.live[i].val().any())
                || (!self.walker.at_leaf.val() && self.carried[i].q.val())
            {
                self.fresh[i].next = self.old[i].val() | self.own.val();
            } else {
                self.fresh[i].next = self.old[i].val() & !self.own.val();
            }
            self.carried[i].d.next = self.fresh[i].val().any();
        }

        self.rows.read.next = self.walker.fetches.val();
        self.rows.read_address.next = self.walker.fetch.val();
        self.rows.write.next = self.clear.val() || self.climbing.q.val();
        if self.clear.val() {
            self.rows.write_address.next = self.cleared.val();
            self.rows.write_data.next = 0.into();
        } else {
            self.rows.write_address.next = self.walker.row.val();
            self.rows.write_data.next =
                self.fresh[1].val() << self.lanes.val() | self.fresh[0].val();
        }
    }
}
