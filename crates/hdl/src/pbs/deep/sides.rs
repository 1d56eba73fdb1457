use hwalloc_spec::Config;

use super::{
    late_ram::LateRam,
    level_view::{LevelView, pair_bits},
};
use crate::{kit::*, pbs::level::pairs};

module! {
    /// The state of both sides of a level's pairs. It reads a request's pair a cycle before that is
    /// planned, and patches its flags with what the request before it does meanwhile.
    pub struct Sides(config: &Config, level: u32) {
        let pair_bits = pair_bits(config, level);

        /// The state of a side past the end of the managed heap.
        side_absent: Const[0u8, 2],
        /// The state of a side that is on the free list.
        side_free: Const[1u8, 2],
        /// The state of a side that is a live block.
        side_busy: Const[2u8, 2],
        /// The state of a side that is two nodes of the level below. Nothing below any other side is trusted.
        side_split: Const[3u8, 2],
        /// The requests in hand.
        pub step: LevelView[config, level],
        /// The request on offer is about an address.
        pub looks_up: In<bool>,
        /// The node of the request on offer.
        pub offered: In[pair_bits + 1],
        /// The following request's address is the start of its node.
        pub aligned: In<bool>,
        /// The following request's address is the block that the request being planned grants.
        pub undoes: In<bool>,
        /// The list's first node.
        pub head: In[pair_bits + 1],
        /// The buddy of the list's first node is split, and not live.
        pub head_buddy_split: In<bool>,
        /// The following request's address is the start of the list's first node.
        pub at_head: Out<bool>,
        /// The node of the request being planned is split.
        pub split: Out<bool>,
        /// The node of the request being planned is a live block, and starts at the request's address.
        pub live: Out<bool>,
        /// The buddy of the node being planned is free.
        pub buddy_free: Out<bool>,
        /// The buddy of the node being planned is split.
        pub buddy_split: Out<bool>,
        /// The register that drives `split`.
        is_split: Reg<bool>,
        /// The register that drives `live`.
        is_live: Reg<bool>,
        /// The register that drives `buddy_free`.
        has_free_buddy: Reg<bool>,
        /// The register that drives `buddy_split`.
        has_split_buddy: Reg<bool>,
        /// The state of the following request's own side, before the request being planned acts.
        own: Local[2],
        /// The state of the other side of the following request's pair.
        buddy: Local[2],
        /// The following request's pair is the one that this edge may change, on a level that holds the whole
        /// block.
        meets: Local<bool>,
        /// The node that changes in the pair that this edge may change.
        changed: Local[pair_bits + 1],
        /// This edge changes the following request's own node.
        own_changes: Local<bool>,
        /// This edge changes the buddy of the following request's node.
        buddy_changes: Local<bool>,
        /// This edge makes the following request's node, as the left half of a split.
        is_made: Local<bool>,
        /// The state that the changed node takes.
        taken: Local[2],
        /// The state of the changed node's buddy.
        beside: Local[2],
        /// By pair: the states of its sides, as {right, left}.
        states: LateRam[4, pairs(config, level)],
    }
}

impl Logic for Sides {
    #[hdl_gen]
    fn update(&mut self) {
        self.split.next = self.is_split.q.val();
        self.live.next = self.is_live.q.val();
        self.buddy_free.next = self.has_free_buddy.q.val();
        self.buddy_split.next = self.has_split_buddy.q.val();
        self.at_head.next = self.aligned.val() && self.step.following.val() == self.head.val();

        self.states.read.next = self.looks_up.val();
        self.states.reads_written.next = false;
        self.states.read_address.next = self.offered.val() >> 1;
        if self.step.following.val().get_bit(0) {
            self.own.next = self.states.read_data.val() >> 2;
            self.buddy.next = self.states.read_data.val();
        } else {
            self.own.next = self.states.read_data.val();
            self.buddy.next = self.states.read_data.val() >> 2;
        }

        // An address inside the block just granted may go on seeing that as free: it is refused either way.
        if self.step.allocating.val() {
            self.changed.next = self.head.val();
        } else {
            self.changed.next = self.step.own.val();
        }
        self.meets.next = self.step.allocating.val() == self.step.removing.val()
            && self.changed.val() >> 1 == self.step.following.val() >> 1;
        self.own_changes.next = self.step.touched.val()
            && self.meets.val()
            && self.changed.val().get_bit(0) == self.step.following.val().get_bit(0)
            && (self.aligned.val() || !self.step.allocating.val());
        self.buddy_changes.next = self.step.touched.val()
            && self.meets.val()
            && self.changed.val().get_bit(0) != self.step.following.val().get_bit(0);
        self.is_made.next =
            self.step.touched.val() && !self.step.removing.val() && self.undoes.val();
        if self.own_changes.val() || self.is_made.val() {
            self.is_split.d.next = self.step.allocating.val() && self.step.splits.val();
            self.is_live.d.next = self.step.allocating.val() && !self.step.splits.val();
        } else {
            self.is_split.d.next = self.own.val() == self.side_split.val();
            self.is_live.d.next = self.own.val() == self.side_busy.val() && self.aligned.val();
        }
        if self.buddy_changes.val() {
            self.has_free_buddy.d.next = !self.step.allocating.val();
            self.has_split_buddy.d.next = self.step.splits.val();
        } else {
            self.has_free_buddy.d.next =
                self.is_made.val() || self.buddy.val() == self.side_free.val();
            self.has_split_buddy.d.next = self.buddy.val().get_bit(0);
        }

        // A merged pair needs no write: nothing below an unsplit node is trusted.
        self.states.write.next = self.step.seed.val()
            || (self.step.touched.val()
                && (self.step.allocating.val() || !self.step.removing.val()));
        if !self.step.allocating.val() {
            self.taken.next = self.side_free.val();
            self.beside.next = self.side_busy.val() | self.has_split_buddy.q.val();
        } else if self.step.removing.val() {
            self.taken.next = self.side_busy.val() | self.step.splits.val();
            self.beside.next = self.side_busy.val() | self.head_buddy_split.val();
        } else {
            self.taken.next = self.side_busy.val() | self.step.splits.val();
            self.beside.next = self.side_free.val();
        }
        if self.step.seed.val() && self.step.following.val().get_bit(0) {
            self.states.write_data.next = self.side_split.val() << 2 | self.side_free.val();
        } else if self.step.seed.val() {
            self.states.write_data.next = self.side_absent.val() << 2 | self.side_split.val();
        } else if self.changed.val().get_bit(0)
            && self.step.allocating.val() == self.step.removing.val()
        {
            self.states.write_data.next = self.taken.val() << 2 | self.beside.val();
        } else {
            self.states.write_data.next = self.beside.val() << 2 | self.taken.val();
        }
        if self.step.seed.val() {
            self.states.write_address.next = self.step.following.val() >> 1;
        } else if self.step.allocating.val() {
            self.states.write_address.next = self.step.granted.val();
        } else {
            self.states.write_address.next = self.step.own.val() >> 1;
        }
    }
}
