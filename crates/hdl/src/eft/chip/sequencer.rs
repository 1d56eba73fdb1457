use hwalloc_spec::{Config, Op};

use super::state::State;
use crate::{eft::parts::RequestKind, kit::*};

module! {
    /// The controller's state chart: which state follows which.
    pub struct Sequencer(config: &Config) {
        let served = |op| In::when(config.serves(op));

        /// Whether aligned allocs are served.
        aligns: Param<bool>[config.serves(Op::Aligned)],
        /// The state of this cycle.
        pub state: In<State>,
        /// The state of the next cycle.
        pub following: Out<State>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// This edge accepts an alloc, or a step of a sweep.
        pub searches: In<bool>,
        /// This edge accepts a request about an address.
        pub looks_up: In<bool>,
        /// This edge accepts an aligned alloc.
        pub widens: In<bool> = served(Op::Aligned),
        /// This edge accepts a request for the longest free extent.
        pub surveys: In<bool> = served(Op::Largest),
        /// This edge accepts an init.
        pub inits: In<bool>,
        /// This cycle clears the last word.
        pub all_cleared: In<bool>,
        /// The search found nothing.
        pub missed: In<bool>,
        /// This step of the search reaches a word.
        pub arrives: In<bool>,
        /// The request's address is that of a live block.
        pub live: In<bool>,
        /// The block still has references after this free.
        pub still_owned: In<bool> = served(Op::Retain),
        /// The collector has not marked the block yet.
        pub unmarked: In<bool> = served(Op::Mark),
        /// The resized block fits where it is.
        pub resize_fits: In<bool> = served(Op::Resize),
        /// An aligned block's padding is yet to become a free extent.
        pub padding_is_due: In<bool> = served(Op::Aligned),
        /// The tree of longest runs has no update under way.
        pub tree_rests: In<bool>,
    }
}

impl Logic for Sequencer {
    // A state that only some requests reach is left only in those, so a core without them lacks it.
    #[hdl_gen]
    fn update(&mut self) {
        self.following.next = self.state.val();
        match self.state.val() {
            State::Idle => {
                if self.searches.val() {
                    self.following.next = State::Descend;
                } else if self.looks_up.val() {
                    self.following.next = State::Left;
                } else if self.widens.val() {
                    self.following.next = State::Widen;
                } else if self.surveys.val() {
                    self.following.next = State::Survey;
                } else if self.inits.val() {
                    self.following.next = State::Start;
                }
            }

            // Clearing, after which the whole heap is freed like one block.
            State::Boot => self.following.next = State::Clear,
            State::Start => self.following.next = State::Clear,
            State::Clear => {
                if self.all_cleared.val() {
                    self.following.next = State::Choose;
                }
            }

            // Searching for a hole, or for an unmarked block.
            State::Widen => {
                if self.aligns.val() {
                    self.following.next = State::Descend;
                }
            }
            State::Descend => {
                if self.missed.val() {
                    self.following.next = State::Idle;
                } else if self.arrives.val() {
                    self.following.next = State::Load;
                }
            }
            State::Load => {
                // A tree of one level shows its miss only now.
                if self.missed.val() {
                    self.following.next = State::Idle;
                } else {
                    self.following.next = State::Scan;
                }
            }
            State::Scan => self.following.next = State::Pick,
            State::Pick => self.following.next = State::Locate,
            State::Locate => {
                if self.kind.sweeping.val() {
                    self.following.next = State::Retreat;
                } else if self.kind.aligning.val() || self.kind.resizing.val() {
                    self.following.next = State::Align;
                } else {
                    self.following.next = State::Grant;
                }
            }
            State::Align => {
                if self.kind.aligning.val() || self.kind.resizing.val() {
                    self.following.next = State::Grant;
                }
            }
            State::Retreat => {
                if self.kind.sweeping.val() {
                    self.following.next = State::Left;
                }
            }

            State::Survey => {
                if self.kind.surveying.val() {
                    self.following.next = State::Tell;
                }
            }
            State::Tell => {
                if self.kind.surveying.val() {
                    self.following.next = State::Idle;
                }
            }

            // Carving a block from the hole.
            State::Grant => self.following.next = State::LinkBlock,
            State::LinkBlock => self.following.next = State::LinkRest,
            State::LinkRest => self.following.next = State::Mark,
            State::Mark => self.following.next = State::Write,
            State::Write => {
                if self.padding_is_due.val() {
                    self.following.next = State::Pad;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Pad => {
                if self.aligns.val() && self.tree_rests.val() {
                    self.following.next = State::Choose;
                }
            }

            // Looking up an address, and its neighbours.
            State::Left => self.following.next = State::Own,
            State::Own => {
                if self.live.val() && self.kind.marking.val() && self.unmarked.val() {
                    self.following.next = State::Mark;
                } else if self.live.val()
                    && (self.kind.resizing.val()
                        || (self.kind.freeing.val() && !self.still_owned.val()))
                {
                    self.following.next = State::Right;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Right => self.following.next = State::Choose,

            // Joining a block with its free neighbours. A resize then carves it again.
            State::Choose => {
                if !self.kind.resizing.val() {
                    self.following.next = State::Join;
                } else if self.resize_fits.val() {
                    self.following.next = State::Unmark;
                } else {
                    self.following.next = State::Idle;
                }
            }
            State::Unmark => {
                if self.kind.resizing.val() {
                    self.following.next = State::Settle;
                }
            }
            State::Settle => {
                if self.kind.resizing.val() {
                    self.following.next = State::Locate;
                }
            }
            State::Join => self.following.next = State::Release,
            State::Release => self.following.next = State::Write,
        }
    }
}
