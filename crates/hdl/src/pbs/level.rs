use hwalloc_spec::Config;

use crate::{common::ForwardingRam, kit::*};

/// Init writes the pair at the heap's end. On a power of two that wraps to pair 0, harmlessly.
pub fn pairs(config: &Config, level: u32) -> u32 {
    let whole = config.blocks() >> (level + 1);
    if config.blocks().is_power_of_two() { whole.max(1) } else { whole + 1 }
}

module! {
    /// The blocks of one size: a doubly linked free list, and the state of both sides of each pair.
    /// At most one side is free, so a pair needs one next and one prev. A node is {pair, side}, and a
    /// link is {node, present}. A request reads a pair, and then writes each RAM at most once.
    pub struct Level(config: &Config, level: u32) {
        let (pairs, pipelined) = (pairs(config, level), config.interval().is_some());
        let pair_bits = pairs.next_power_of_two().ilog2();
        let link_bits = pair_bits + 2;
        let table = |width| match pipelined {
            true => Any::of(ForwardingRam::new(width, pairs)),
            false => Any::of(Ram::single_ported(width, pairs)),
        };

        /// log2 of the size of this level's blocks, in minimum blocks.
        level: Param[level],
        /// Whether an alloc reads before it knows its block.
        pipelined: Param<bool>[pipelined],
        /// The state of a side past the end of the managed heap.
        side_absent: Const[0u8, 2],
        /// The state of a side that is on the free list.
        side_free: Const[1u8, 2],
        /// The state of a side that is a live block.
        side_busy: Const[2u8, 2],
        /// The state of a side that is two nodes of the level below. Nothing below any other side is trusted.
        side_split: Const[3u8, 2],
        /// The bits of an index within a block.
        below: Const[(1u32 << level) - 1, level],
        /// Reads a pair on this edge.
        pub read: In<bool>,
        /// The pair to read is that of the list's head, as the list is after this edge.
        pub read_head: In<bool>,
        /// The pair to read, unless read_head is high.
        pub read_pair: In[pair_bits],
        /// A minimum block in the pair that was read.
        pub query: In[level + 1 + pair_bits],
        /// The node that holds query is split.
        pub split: Out<bool>,
        /// The node that holds query is a live block, and starts at query.
        pub live: Out<bool>,
        /// The buddy of the node that holds query is free.
        pub buddy_free: Out<bool>,
        /// The list is not empty.
        pub stocked: Out<bool>,
        /// The list's first node.
        pub head_node: Out[pair_bits + 1],
        /// The node to update, which is in the pair that was read.
        pub node: In[pair_bits + 1],
        /// Starts afresh, with the heap's end in the node to update.
        pub seed: In<bool>,
        /// Takes the pair's free side off the list.
        pub remove: In<bool>,
        /// Puts a side of the pair on the list.
        pub insert: In<bool>,
        /// The update is for an alloc, and not a free.
        pub allocating: In<bool>,
        /// The alloc's block is of this level, and is split no further.
        pub last: In<bool>,
        /// The link to the list's first node.
        head: Reg[link_bits] => 0,
        /// The pair whose state and next are read.
        fetched_pair: Local[pair_bits],
        /// The pair to update.
        pair: Local[pair_bits],
        /// The state of the lower side of the pair that was read.
        left: Local[2],
        /// The state of the upper side of the pair that was read.
        right: Local[2],
        /// The state of the side that holds query.
        own: Local[2],
        /// The state of the side that does not hold query.
        buddy: Local[2],
        /// The state that the updated node takes.
        taken: Local[2],
        /// The pair that was read is first on the list.
        at_head: Local<bool>,
        /// The link to the node after the pair that was read.
        successor: Local[link_bits],
        /// Inserting and removing each join two neighbours. This is the pair of the earlier.
        joined_from: Local[pair_bits],
        /// Inserting and removing each join two neighbours. This is the link to the later.
        joined_to: Local[link_bits],
        /// By pair: the states of its sides, as {right, left}.
        states: Any<RamPins> = table(4),
        /// By pair: the link to the next. A level of one pair has no list to link.
        nexts: Maybe<Any<RamPins>> = Maybe::when(pairs > 1, || table(link_bits)),
        /// By pair: the pair before it on the list. That of a head is never read.
        prevs: Maybe<Any<RamPins>> = Maybe::when(pairs > 1, || table(pair_bits)),
    }
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        self.stocked.next = self.head.q.val().get_bit(0);
        self.head_node.next = self.head.q.val() >> 1;
        self.pair.next = self.node.val() >> 1;
        self.successor.next = 0.into();
        if self.nexts.any() {
            self.successor.next = self.nexts.read_data.val();
        }

        self.left.next = self.states.read_data.val();
        self.right.next = self.states.read_data.val() >> 2;
        if self.query.val().get_bit(self.level.val()) {
            self.own.next = self.right.val();
            self.buddy.next = self.left.val();
        } else {
            self.own.next = self.left.val();
            self.buddy.next = self.right.val();
        }
        self.split.next = self.own.val() == self.side_split.val();
        self.live.next =
            self.own.val() == self.side_busy.val() && !(self.query.val() & self.below.val()).any();
        self.buddy_free.next = self.buddy.val() == self.side_free.val();

        // A split keeps the left half, so what an alloc inserts is the right one.
        self.at_head.next = self.allocating.val()
            || (self.head.q.val() >> 2) == (self.query.val() >> (self.level.val() + 1));
        if self.seed.val() {
            self.head.d.next = self.pair.val() << 2 | self.node.val().get_bit(0);
        } else if self.insert.val() {
            self.head.d.next = (self.node.val() | self.allocating.val()) << 1 | 1;
        } else if self.remove.val() && self.at_head.val() {
            self.head.d.next = self.successor.val();
        }

        self.fetched_pair.next = 0.into();
        if self.nexts.any() {
            self.fetched_pair.next = self.read_pair.val();
            if self.pipelined.val() && self.read_head.val() {
                self.fetched_pair.next = self.head.d.val() >> 2;
            }
        }

        // A merged pair needs no write: nothing below an unsplit node is trusted.
        self.states.read.next = self.read.val();
        self.states.read_address.next = self.fetched_pair.val();
        self.states.write.next =
            self.seed.val() || self.insert.val() || (self.remove.val() && self.allocating.val());
        self.states.write_address.next = self.pair.val();
        if !self.allocating.val() {
            self.taken.next = self.side_free.val();
        } else if self.last.val() {
            self.taken.next = self.side_busy.val();
        } else {
            self.taken.next = self.side_split.val();
        }
        if self.seed.val() {
            if self.node.val().get_bit(0) {
                self.states.write_data.next = self.side_split.val() << 2 | self.side_free.val();
            } else {
                self.states.write_data.next = self.side_absent.val() << 2 | self.side_split.val();
            }
        } else if self.node.val().get_bit(0) {
            self.states.write_data.next = self.taken.val() << 2 | self.left.val();
        } else if self.allocating.val() && self.insert.val() {
            self.states.write_data.next = self.side_free.val() << 2 | self.taken.val();
        } else {
            self.states.write_data.next = self.right.val() << 2 | self.taken.val();
        }

        self.joined_from.next = self.pair.val();
        self.joined_to.next =
            (self.head.q.val() >> 1) << 1 | (self.stocked.val() && !self.seed.val());
        if self.nexts.any() {
            if self.remove.val() {
                self.joined_from.next = self.prevs.read_data.val();
                self.joined_to.next = self.successor.val();
            }
            self.nexts.read.next = self.read.val();
            self.nexts.read_address.next = self.fetched_pair.val();
            self.nexts.write.next =
                self.seed.val() || self.insert.val() || (self.remove.val() && !self.at_head.val());
            self.nexts.write_address.next = self.joined_from.val();
            self.nexts.write_data.next = self.joined_to.val();
            self.prevs.read.next =
                self.read.val() && !(self.pipelined.val() && self.read_head.val());
            self.prevs.read_address.next = self.read_pair.val();
            self.prevs.write.next =
                (self.insert.val() || self.remove.val()) && self.joined_to.val().get_bit(0);
            self.prevs.write_address.next = self.joined_to.val() >> 2;
            self.prevs.write_data.next = self.joined_from.val();
        }
    }
}
