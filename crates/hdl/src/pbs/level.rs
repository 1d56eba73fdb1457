use hwalloc_spec::Config;

use super::table::Table;
use crate::kit::*;

/// The sizes of one level's RAMs.
pub struct Shape {
    pairs: u32,
    pair_bits: u32,
}

impl Shape {
    pub fn of(config: &Config, level: u32) -> Self {
        // Init writes the pair at the heap's end. On a power of two that wraps to pair 0, harmlessly.
        let whole = config.blocks() >> (level + 1);
        let pairs = if config.blocks().is_power_of_two() { whole.max(1) } else { whole + 1 };
        Self { pairs, pair_bits: pairs.next_power_of_two().ilog2() }
    }

    /// `{pair, side, present}`.
    fn link_bits(&self) -> u32 {
        self.pair_bits + 2
    }

    /// A level of one pair has no list to link.
    fn linked(&self) -> bool {
        self.pairs > 1
    }

    pub fn ram_bits(&self) -> u64 {
        let links = if self.linked() { self.link_bits() + self.pair_bits } else { 0 };
        u64::from(self.pairs) * u64::from(4 + links)
    }
}

#[derive(LogicBlock)]
pub struct Level {
    about: About,
    level: Param,
    pipelined: Param<bool>,
    linked: Param<bool>,
    side_absent: Const,
    side_free: Const,
    side_busy: Const,
    side_split: Const,
    below: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub read: In<bool>,
    pub read_head: In<bool>,
    pub read_index: In,
    pub query: In,
    pub split: Out<bool>,
    pub live: Out<bool>,
    pub buddy_free: Out<bool>,
    pub stocked: Out<bool>,
    pub head_index: Out,
    pub block: In,
    pub seed: In<bool>,
    pub remove: In<bool>,
    pub insert: In<bool>,
    pub allocating: In<bool>,
    pub last: In<bool>,
    head: Reg,
    states: Table,
    nexts: Maybe<Table>,
    prevs: Maybe<Table>,
    read_pair: Local,
    query_pair: Local,
    pair: Local,
    left: Local,
    right: Local,
    own: Local,
    buddy: Local,
    taken: Local,
    at_head: Local<bool>,
    successor: Local,
    joined_from: Local,
    joined_to: Local,
}

impl Level {
    pub fn new(config: &Config, level: u32) -> Self {
        let shape = Shape::of(config, level);
        let (index_bits, pipelined) = (config.levels(), config.interval().is_some());
        let table = |width| Table::new(width, shape.pairs, pipelined);
        let links = |width| Maybe::when(shape.linked(), || table(width));
        Self {
            about: About::new(
                "level",
                "The blocks of one size: a doubly linked free list, and the state of both sides of each pair.\n\
                 At most one side is free, so a pair needs one next and one prev. A link is {pair, side, present}.\n\
                 After a read, split, live and buddy_free describe the node that holds query. Then seed, remove\n\
                 or insert updates the pair that holds block, with at most one write to each RAM.",
            ),
            level: level.into(),
            pipelined: pipelined.into(),
            linked: shape.linked().into(),
            side_absent: Const::new(0u8, 2),
            side_free: Const::new(1u8, 2),
            side_busy: Const::new(2u8, 2),
            side_split: Const::new(3u8, 2),
            below: Const::new((1u32 << level) - 1, level),
            clk: In::default(),
            rst: In::default(),
            read: In::default(),
            read_head: In::default(),
            read_index: In::new(index_bits),
            query: In::new(index_bits),
            split: Out::default(),
            live: Out::default(),
            buddy_free: Out::default(),
            stocked: Out::default(),
            head_index: Out::new(index_bits),
            block: In::new(index_bits),
            seed: In::default(),
            remove: In::default(),
            insert: In::default(),
            allocating: In::default(),
            last: In::default(),
            head: Reg::new(shape.link_bits()),
            states: table(4),
            nexts: links(shape.link_bits()),
            prevs: links(shape.pair_bits),
            read_pair: Local::new(shape.pair_bits),
            query_pair: Local::new(shape.pair_bits),
            pair: Local::new(shape.pair_bits),
            left: Local::new(2),
            right: Local::new(2),
            own: Local::new(2),
            buddy: Local::new(2),
            taken: Local::new(2),
            at_head: Local::default(),
            successor: Local::new(shape.link_bits()),
            joined_from: Local::new(shape.pair_bits),
            joined_to: Local::new(shape.link_bits()),
        }
    }
}

impl Logic for Level {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, head);
        self.stocked.next = self.head.q.val().get_bit(0);
        self.head_index.next = (self.head.q.val() >> 1) << self.level.val();
        self.query_pair.next = 0.into();
        self.pair.next = 0.into();
        self.successor.next = 0.into();
        for i in 0..self.nexts.len() {
            self.query_pair.next = self.query.val() >> (self.level.val() + 1);
            self.pair.next = self.block.val() >> (self.level.val() + 1);
            self.successor.next = self.nexts[i].read_data.val();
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
        self.at_head.next =
            self.allocating.val() || (self.head.q.val() >> 2) == self.query_pair.val();
        if self.seed.val() {
            self.head.d.next = self.pair.val() << 2 | self.block.val().get_bit(self.level.val());
        } else if self.insert.val() {
            self.head.d.next = (self.pair.val() << 1
                | (self.allocating.val() || self.block.val().get_bit(self.level.val())))
                << 1
                | 1;
        } else if self.remove.val() && self.at_head.val() {
            self.head.d.next = self.successor.val();
        }
        if self.rst.val() {
            self.head.d.next = 0.into();
        }

        // A pipelined alloc does not know its block yet, so every level fetches its own head.
        self.read_pair.next = 0.into();
        if self.linked.val() {
            self.read_pair.next = self.read_index.val() >> (self.level.val() + 1);
            if self.pipelined.val() && self.read_head.val() {
                self.read_pair.next = self.head.d.val() >> 2;
            }
        }

        // A merged pair needs no write: nothing below an unsplit node is trusted.
        self.states.clk.next = self.clk.val();
        self.states.read.next = self.read.val();
        self.states.read_pair.next = self.read_pair.val();
        self.states.write.next =
            self.seed.val() || self.insert.val() || (self.remove.val() && self.allocating.val());
        self.states.write_pair.next = self.pair.val();
        if !self.allocating.val() {
            self.taken.next = self.side_free.val();
        } else if self.last.val() {
            self.taken.next = self.side_busy.val();
        } else {
            self.taken.next = self.side_split.val();
        }
        if self.seed.val() {
            if self.block.val().get_bit(self.level.val()) {
                self.states.write_data.next = self.side_split.val() << 2 | self.side_free.val();
            } else {
                self.states.write_data.next = self.side_absent.val() << 2 | self.side_split.val();
            }
        } else if self.block.val().get_bit(self.level.val()) {
            self.states.write_data.next = self.taken.val() << 2 | self.left.val();
        } else if self.allocating.val() && self.insert.val() {
            self.states.write_data.next = self.side_free.val() << 2 | self.taken.val();
        } else {
            self.states.write_data.next = self.right.val() << 2 | self.taken.val();
        }

        // Both inserting and removing join two neighbours. The prev of a head is never read.
        self.joined_from.next = self.pair.val();
        self.joined_to.next =
            (self.head.q.val() >> 1) << 1 | (self.stocked.val() && !self.seed.val());
        for i in 0..self.nexts.len() {
            if self.remove.val() {
                self.joined_from.next = self.prevs[i].read_data.val();
                self.joined_to.next = self.successor.val();
            }
            self.nexts[i].clk.next = self.clk.val();
            self.nexts[i].read.next = self.read.val();
            self.nexts[i].read_pair.next = self.read_pair.val();
            self.nexts[i].write.next =
                self.seed.val() || self.insert.val() || (self.remove.val() && !self.at_head.val());
            self.nexts[i].write_pair.next = self.joined_from.val();
            self.nexts[i].write_data.next = self.joined_to.val();
            self.prevs[i].clk.next = self.clk.val();
            self.prevs[i].read.next = self.read.val();
            self.prevs[i].read_pair.next = self.read_index.val() >> (self.level.val() + 1);
            self.prevs[i].write.next =
                (self.insert.val() || self.remove.val()) && self.joined_to.val().get_bit(0);
            self.prevs[i].write_pair.next = self.joined_to.val() >> 2;
            self.prevs[i].write_data.next = self.joined_from.val();
        }
    }
}
