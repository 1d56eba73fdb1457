use hwalloc_spec::{Config, Op};

use super::state::State;
use crate::{
    eft::parts::{Findings, RequestKind},
    kit::*,
};

module! {
    /// The controller's state chart: which state follows which, and what it asks the cache for on the way.
    pub struct Sequencer(config: &Config) {
        let served = |op| In::when(config.serves(op));

        /// The state that acts in this cycle, if the cache is ready.
        pub state: In<State>,
        /// The state that follows it.
        pub following: Out<State>,
        /// The state that follows needs the word that the cursor goes to.
        pub needs_word: Out<bool>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// What the lookup has learnt about the block.
        pub block: Findings = Findings::new(config).flipped(),
        /// This edge accepts an alloc, aligned or not, or a request for the longest free extent.
        pub searches: In<bool>,
        /// This edge accepts a request about an address.
        pub looks_up: In<bool>,
        /// This edge accepts an init.
        pub inits: In<bool>,
        /// An init has given the core a heap and books since the last reset.
        pub managing: In<bool>,
        /// The row in hand has an entry as long as the request needs.
        pub fits: In<bool>,
        /// The row in hand stands right above the words.
        pub at_leaf: In<bool>,
        /// The update of the tree goes on to the level above.
        pub climbs: In<bool>,
        /// The resized block fits where it is.
        pub resize_fits: In<bool> = served(Op::Resize),
        /// An aligned block's padding is yet to become a free extent.
        pub padding_is_due: In<bool> = served(Op::Aligned),
        /// The mark before the carved block lies in an earlier word than the block's end.
        pub block_crosses: In<bool>,
        /// The mark before the joined extent lies in an earlier word than the extent's end.
        pub free_crosses: In<bool>,
        /// The extent before the block ended in an earlier word than the joined extent does.
        pub left_word_shrinks: In<bool>,
    }
}

impl Logic for Sequencer {
    // A state that only some requests reach is left only in those, so a core without them lacks it.
    #[hdl_gen]
    fn update(&mut self) {
        self.following.next = self.state.val();
        self.needs_word.next = false;
        match self.state.val() {
            State::Idle => {
                if self.searches.val() {
                    self.following.next = State::Root;
                } else if self.looks_up.val() {
                    self.following.next = State::Seek;
                } else if self.inits.val() {
                    self.following.next = State::Start;
                }
            }
            State::Start => self.following.next = State::Seed,
            State::Seed => {
                self.following.next = State::EndFree;
                self.needs_word.next = true;
            }

            // Searching for a hole.
            State::Root => {
                if self.managing.val() && self.kind.surveying.val() {
                    self.following.next = State::Survey;
                } else if self.managing.val() {
                    self.following.next = State::Descend;
                } else {
                    self.following.next = State::Miss;
                }
            }
            State::Descend => {
                if !self.fits.val() {
                    self.following.next = State::Miss;
                } else if self.at_leaf.val() {
                    self.following.next = State::Load;
                }
            }
            State::Miss => self.following.next = State::Idle,
            State::Load => self.following.next = State::Scan,
            State::Scan => self.following.next = State::Pick,
            State::Pick => self.following.next = State::Locate,
            State::Locate => {
                if self.kind.aligning.val() {
                    self.following.next = State::Align;
                } else {
                    self.following.next = State::Grant;
                }
            }
            State::Align => {
                if self.kind.aligning.val() {
                    self.following.next = State::Grant;
                }
            }

            // Carving a block from the hole.
            State::Grant => self.following.next = State::EndRest,
            State::EndRest => {
                self.following.next = State::EndBlock;
                self.needs_word.next = true;
            }
            State::EndBlock => {
                if self.block_crosses.val() {
                    self.following.next = State::LinkBlock;
                    self.needs_word.next = true;
                } else {
                    self.following.next = State::Measure;
                }
            }
            State::LinkBlock => self.following.next = State::Measure,
            State::Measure => self.following.next = State::Refresh,
            State::Refresh => {
                if self.climbs.val() {
                    self.following.next = State::Refresh;
                } else if self.padding_is_due.val() {
                    self.following.next = State::Pad;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Pad => {
                if self.kind.aligning.val() {
                    self.following.next = State::EndFree;
                    self.needs_word.next = true;
                }
            }

            // Looking up an address, and its neighbours.
            State::Seek => {
                if self.managing.val() {
                    self.following.next = State::Left;
                    self.needs_word.next = true;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Left => {
                self.following.next = State::Own;
                self.needs_word.next = true;
            }
            State::Own => {
                if self.block.live.val() && !self.kind.sizing.val() {
                    self.following.next = State::Right;
                    self.needs_word.next = true;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Right => self.following.next = State::Choose,
            State::Choose => {
                if !self.kind.resizing.val() {
                    self.following.next = State::EndFree;
                    self.needs_word.next = true;
                } else if self.resize_fits.val() {
                    self.following.next = State::Unmark;
                    self.needs_word.next = true;
                } else {
                    self.following.next = State::Idle;
                }
            }

            // Joining a block with its free neighbours, from the highest word down. A resize then
            // carves the block again.
            State::Rise => self.following.next = State::Grow,
            State::Grow => {
                if self.climbs.val() {
                    self.following.next = State::Grow;
                } else if self.block.left_joins.val() && self.left_word_shrinks.val() {
                    self.following.next = State::Measure;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::LinkFree => self.following.next = State::Rise,
            // EndFree, Unmark and UnmarkLeft, of which each goes on to the next edit that is needed.
            _ => {
                self.needs_word.next = true;
                if self.kind.resizing.val() {
                    self.following.next = State::Locate;
                } else if self.state.val() == State::EndFree && self.block.right_joins.val() {
                    self.following.next = State::Unmark;
                } else if self.state.val() != State::UnmarkLeft && self.block.left_joins.val() {
                    self.following.next = State::UnmarkLeft;
                } else if self.free_crosses.val() {
                    self.following.next = State::LinkFree;
                } else {
                    self.following.next = State::Rise;
                    self.needs_word.next = false;
                }
            }
        }

        // As arms of the match, these two would stay in a core that lacks them.
        if self.kind.surveying.val() && self.state.val() == State::Survey {
            self.following.next = State::Tell;
            self.needs_word.next = false;
        } else if self.kind.surveying.val() && self.state.val() == State::Tell {
            self.following.next = State::Idle;
            self.needs_word.next = false;
        }
    }
}
