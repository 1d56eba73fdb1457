use hwalloc_spec::Config;

use super::{
    late_ram::LateRam,
    level_view::{LevelView, pair_bits},
};
use crate::{kit::*, pbs::level::pairs};

module! {
    /// A level's free list. A link is {node, buddy is split, present}: a free block's buddy cannot
    /// change, so an alloc need not read it. Every choice here is made early, but for whether to write.
    pub struct List(config: &Config, level: u32) {
        let (pairs, pair_bits) = (pairs(config, level), pair_bits(config, level));
        let link_bits = pair_bits + 3;
        let table = |width| Maybe::when(pairs > 1, || LateRam::new(width, pairs));

        /// The requests in hand.
        pub step: LevelView[config, level],
        /// The request that follows is an alloc, so it needs the link behind the head.
        pub pops_next: In<bool>,
        /// The request that follows is about an address, and may need that block's links.
        pub frees_next: In<bool>,
        /// The buddy of a freed node is split.
        pub buddy_split: In<bool>,
        /// The list is not empty.
        pub stocked: Out<bool>,
        /// The list's first node.
        pub head: Out[pair_bits + 1],
        /// The buddy of the list's first node is split.
        pub head_buddy_split: Out<bool>,
        /// The link to the first node.
        first: Reg[link_bits] => 0,
        /// The pair of the first node.
        head_pair: Local[pair_bits],
        /// The pair of the request that follows.
        following_pair: Local[pair_bits],
        /// The link behind the node that may be removed.
        successor: Local[link_bits],
        /// The node that may be removed is the list's first.
        pops: Local<bool>,
        /// If the level is touched, the list gets another head.
        moves: Local<bool> = Local::kept(1),
        /// The link to the list's new head.
        new_first: Local[link_bits],
        /// Inserting and removing each join two neighbours. In a free, this is the pair of the earlier.
        joined_from: Local[pair_bits],
        /// Inserting and removing each join two neighbours. This is the link to the later.
        joined_to: Local[link_bits],
        /// If the level is touched, the following alloc needs the link behind successor.
        skips: Local<bool> = Local::kept(1),
        /// The pair whose link the following request needs, unless it skips.
        wanted: Local = Local::kept(pair_bits),
        /// This edge joins two neighbours on the list.
        joins: Local<bool>,
        /// By pair: the link to the next. A level of one pair has no list to link.
        nexts: Maybe<LateRam> = table(link_bits),
        /// By pair: the pair before it on the list. That of a head is never read.
        prevs: Maybe<LateRam> = table(pair_bits),
    }
}

impl Logic for List {
    #[hdl_gen]
    fn update(&mut self) {
        self.stocked.next = self.first.q.val().get_bit(0);
        self.head_buddy_split.next = self.first.q.val().get_bit(1);
        self.head.next = self.first.q.val() >> 2;
        self.head_pair.next = self.head.val() >> 1;
        self.following_pair.next = self.step.following.val() >> 1;
        self.successor.next = 0.into();
        if self.nexts.any() {
            self.successor.next = self.nexts.read_data.val();
        }
        self.pops.next = self.step.removing.val()
            && (self.step.allocating.val() || self.head_pair.val() == self.step.own.val() >> 1);

        // A split keeps the left half, so what an alloc inserts is the right one.
        if self.step.seed.val() {
            self.new_first.next =
                self.following_pair.val() << 3 | 2 | self.step.following.val().get_bit(0);
        } else if self.step.removing.val() {
            self.new_first.next = self.successor.val();
        } else if self.step.allocating.val() {
            self.new_first.next =
                ((self.step.granted.val() << 1 | 1) << 1 | self.step.splits.val()) << 1 | 1;
        } else {
            self.new_first.next = (self.step.own.val() << 1 | self.buddy_split.val()) << 1 | 1;
        }
        self.moves.next = self.pops.val() || !self.step.removing.val();
        if self.step.seed.val() || (self.step.touched.val() && self.moves.val()) {
            self.first.d.next = self.new_first.val();
        }

        if self.nexts.any() {
            if self.step.removing.val() && !self.step.seed.val() {
                self.joined_from.next = self.prevs.read_data.val();
                self.joined_to.next = self.successor.val();
            } else {
                self.joined_from.next = self.step.own.val() >> 1;
                self.joined_to.next =
                    (self.first.q.val() >> 1) << 1 | (self.stocked.val() && !self.step.seed.val());
            }
            self.joins.next = self.step.touched.val() && !self.pops.val();

            self.nexts.write.next = self.step.seed.val() || self.joins.val();
            if self.step.seed.val() {
                self.nexts.write_address.next = self.following_pair.val();
            } else if self.step.allocating.val() {
                self.nexts.write_address.next = self.step.granted.val();
            } else {
                self.nexts.write_address.next = self.joined_from.val();
            }
            self.nexts.write_data.next = self.joined_to.val();
            self.skips.next = self.pops_next.val() && self.pops.val();
            if self.pops_next.val() {
                self.wanted.next = self.head_pair.val();
            } else {
                self.wanted.next = self.following_pair.val();
            }
            if self.step.touched.val() && self.skips.val() {
                self.nexts.read_address.next = self.successor.val() >> 3;
            } else {
                self.nexts.read_address.next = self.wanted.val();
            }
            self.nexts.read.next = self.pops_next.val() || self.frees_next.val();
            self.nexts.reads_written.next =
                self.pops_next.val() && self.step.touched.val() && !self.step.removing.val();

            self.prevs.read.next = self.frees_next.val();
            self.prevs.reads_written.next = false;
            self.prevs.write.next = self.joins.val() && self.joined_to.val().get_bit(0);
            self.prevs.write_address.next = self.joined_to.val() >> 3;
            self.prevs.write_data.next = self.joined_from.val();
            self.prevs.read_address.next = self.following_pair.val();
        }
    }
}
