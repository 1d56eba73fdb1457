use hwalloc_spec::Config;

use super::{
    extents::{Edit, Orders},
    state::State,
};
use crate::{
    eft::{
        Widths,
        parts::{Findings, Padding, RequestKind, Sight},
    },
    kit::*,
};

module! {
    /// Says, state by state, where the cursor goes and how the marks change. It keeps the ends of the
    /// extents that it works on: a block lies between low and block_end, and a free extent may follow
    /// it up to free_end.
    pub struct Editor(config: &Config) {
        let Widths { place, position, length, .. } = Widths::of(config);

        /// The bits of a place.
        place_bits: Param[place],
        /// The step from a mark to the block after it.
        one: Const[1u8, position],
        /// The position of the mark before the heap.
        outside: Const[u64::MAX, position],
        /// The controller's state.
        pub state: In<State>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// The minimum block at the address of the request that is on offer.
        pub addressed: In[config.index_bits()],
        /// A request about an address is on offer.
        pub offered: In<bool>,
        /// This step of the search reaches a word, and none before it has missed.
        pub arrives: In<bool>,
        /// The length of the block to carve, or of the heap that an init asks for.
        pub wanted: In[length],
        /// The place of the mark that the search of a word found.
        pub first_fit: In[place],
        /// What stands at the cursor.
        pub at: Sight = Sight::new(config).flipped(),
        /// What the lookup has learnt about the block.
        pub block: Findings = Findings::new(config).flipped(),
        /// What an aligned block skips.
        pub padding: Padding = Padding::new(config).flipped(),
        /// To the marks.
        pub orders: Orders = Orders::new(config).flipped(),
        /// While the block is being linked: the length that is left of the hole.
        pub remainder: Out[length],
        /// While a free is being told to the tree: the last position of the joined extent.
        pub joined_end: Out[position],
        /// The mark before the extent that is linked next.
        low: Reg[position],
        /// The last position of the block that is being carved or freed.
        block_end: Reg[position],
        /// The end of the hole that a block is carved from, or of the extent after a block that is freed.
        free_end: Reg[position],
    }
}

impl Logic for Editor {
    #[hdl_gen]
    fn update(&mut self) {
        self.orders.low.next = self.low.q.val();
        self.remainder.next = self.free_end.q.val() - self.at.position.val();
        if self.block.right_joins.val() {
            self.joined_end.next = self.free_end.q.val();
        } else {
            self.joined_end.next = self.at.position.val();
        }

        self.orders.advance.next = false;
        self.orders.target.next = self.at.position.val();
        self.orders.sum.next = 0.into();
        self.orders.blind.next = false;
        self.orders.take.next = false;
        self.orders.edit.next = Edit::Remove;
        self.orders.write.next = false;
        match self.state.val() {
            // The word before the address is read at once, in case the request is about one.
            State::Idle => {
                self.orders.target.next = 0.into();
                self.orders.sum.next = self.addressed.val() - self.one.val();
                self.orders.blind.next = !self.offered.val();
                self.low.d.next = self.outside.val();
            }
            State::Boot => {
                self.orders.blind.next = true;
                self.low.d.next = self.outside.val();
            }
            State::Start => {
                self.orders.target.next = 0.into();
                self.orders.sum.next = self.low.q.val() + self.wanted.val();
                self.orders.blind.next = true;
            }
            State::Clear => {
                self.orders.blind.next = true;
                self.block_end.d.next = self.at.position.val();
            }
            State::Widen => self.orders.blind.next = true,
            State::Survey => self.orders.blind.next = true,
            State::Tell => self.orders.blind.next = true,
            State::Descend => self.orders.blind.next = !self.arrives.val(),

            // The search has brought the cursor to a word with a hole that fits.
            State::Load => {
                self.orders.take.next = true;
                self.orders.edit.next = Edit::Keep;
                self.orders.blind.next = true;
            }
            State::Scan => self.orders.blind.next = true,
            State::Pick => {
                self.orders.target.next = (self.at.position.val() >> self.place_bits.val())
                    << self.place_bits.val()
                    | self.first_fit.val();
            }
            // The word in hand loses the hole's mark, so that its other extents can be measured.
            State::Locate => {
                self.orders.take.next = true;
                self.free_end.d.next = self.at.position.val();
                if !self.kind.resizing.val() {
                    self.low.d.next = self.at.previous.val();
                }
            }
            State::Align => {
                if self.kind.aligning.val() {
                    self.low.d.next = self.padding.skipped_to.val();
                }
            }
            State::Retreat => {
                if self.kind.sweeping.val() {
                    self.orders.target.next = self.low.q.val();
                }
            }

            // The hole's mark stays. If the block fills the hole, Mark makes that mark live.
            State::Grant => {
                self.orders.target.next = 0.into();
                self.orders.sum.next = self.low.q.val() + self.wanted.val();
            }
            State::LinkBlock => {
                self.block_end.d.next = self.at.position.val();
                self.low.d.next = self.at.position.val();
                self.orders.target.next = self.free_end.q.val();
            }
            State::LinkRest => self.orders.target.next = self.block_end.q.val(),
            State::Mark => {
                self.orders.take.next = true;
                self.orders.edit.next = Edit::Live;
            }
            State::Write => {
                self.orders.write.next = true;
                self.orders.blind.next = true;
            }
            State::Pad => {
                if self.kind.aligning.val() {
                    self.low.d.next = self.padding.low.val();
                    self.orders.target.next = self.padding.end.val();
                }
            }

            // Until Own knows better, the left neighbour is taken for free: the word in hand loses
            // its mark, and low goes to the mark before it.
            State::Left => {
                self.orders.take.next = true;
                self.orders.advance.next = true;
                if self.kind.freeing.val() {
                    self.low.d.next = self.at.previous.val();
                } else {
                    self.low.d.next = self.at.position.val();
                }
            }
            State::Own => {
                self.block_end.d.next = self.at.position.val();
                self.orders.advance.next = !self.kind.marking.val();
                if !self.block.left_joins.val() {
                    self.low.d.next = self.block.origin.val();
                }
            }
            State::Right => {
                self.free_end.d.next = self.at.position.val();
                self.orders.write.next = self.block.left_joins.val();
                self.orders.target.next = self.block_end.q.val();
            }

            // A resize frees the block here, and carves it again from the hole that this makes.
            // An aligned alloc comes here with the cursor at the end of its padding, to free that.
            State::Choose => {
                if self.kind.aligning.val() {
                    self.block_end.d.next = self.at.position.val();
                }
                if self.block.right_joins.val() {
                    self.orders.target.next = self.free_end.q.val();
                }
                if self.kind.resizing.val() {
                    self.orders.take.next = true;
                    if !self.block.right_joins.val() {
                        self.orders.edit.next = Edit::Free;
                    }
                }
            }
            State::Unmark => self.orders.write.next = self.kind.resizing.val(),
            State::Join => self.orders.target.next = self.block_end.q.val(),
            State::Release => {
                self.orders.take.next = true;
                if !self.block.right_joins.val() {
                    self.orders.edit.next = Edit::Free;
                }
            }
            _ => {}
        }

        self.orders.jump.next = self.state.val() == State::Descend;
        self.orders.link.next = self.state.val() == State::LinkBlock
            || self.state.val() == State::LinkRest
            || self.state.val() == State::Join;
        self.orders.link_is_free.next = self.state.val() != State::LinkBlock;
        self.orders.start_clearing.next =
            self.state.val() == State::Boot || self.state.val() == State::Start;
        self.orders.clear.next = self.state.val() == State::Clear;
    }
}
