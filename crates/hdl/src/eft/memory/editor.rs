use hwalloc_spec::Config;

use super::{record::lanes, state::State};
use crate::{
    eft::{
        Widths,
        parts::{Findings, Padding, RequestKind, Sight, WordReader},
    },
    kit::*,
};

module! {
    /// Says, state by state, where the cursor goes and how the word in hand changes. It keeps the ends
    /// of the extents that it works on: a block lies between low and block_end, and a free extent may
    /// follow it up to free_end. Each word is visited once for all its edits, as a visit may be a miss.
    pub struct Editor(config: &Config) {
        let Widths { place, word, position, length, plane } = Widths::of(config);

        /// The bits of a place.
        place_bits: Param[place],
        /// The step from a mark to the block after it.
        one: Const[1u8, position],
        /// The position of the mark before the heap.
        outside: Const[u64::MAX, position],
        /// The controller's state.
        pub state: In<State>,
        /// The cache is ready, so the state acts in this cycle.
        pub acts: In<bool>,
        /// The state that follows needs a word, so the cursor goes to target.
        pub moves: In<bool>,
        /// The request that is under way.
        pub kind: RequestKind = RequestKind::new(config).flipped(),
        /// The minimum block at the address of the request that is on offer.
        pub addressed: In[config.index_bits()],
        /// The length of the block to carve, or of the heap that an init asks for.
        pub wanted: In[length],
        /// The word that the search of the tree has found.
        pub found: In[word],
        /// The place of the mark that the search of that word has found.
        pub first_fit: In[place],
        /// What the lookup has learnt about the block.
        pub block: Findings = Findings::new(config).flipped(),
        /// What an aligned block skips.
        pub padding: Padding = Padding::new(config).flipped(),
        /// By lane: the record in hand, which is the cursor's word in each state that looks at it.
        pub record: Vec<In> = lanes(config, In::new),
        /// A bit for each lane of the word in hand that this edge changes.
        pub amend: Out[4],
        /// By lane: what amend changes it to.
        pub amended: Vec<Out> = lanes(config, Out::new),
        /// What stands at the cursor.
        pub at: Sight[config],
        /// Where the cursor goes, if the state that follows needs a word.
        pub target: Out[position],
        /// The mark before the block, or before the joined extent.
        pub low_mark: Out[position],
        /// The length of the extent that ends at the cursor: what is left of the hole in EndRest, and else the one after low.
        pub span: Out[length],
        /// The word in which the hole, or the joined extent, ends.
        pub free_word: Out[word],
        /// The mark before the carved block lies in an earlier word than the block's end.
        pub block_crosses: Out<bool>,
        /// The mark before the joined extent lies in an earlier word than the extent's end.
        pub free_crosses: Out<bool>,
        /// The cursor.
        cursor: Reg[position],
        /// The mark before the block that is carved, or before the joined extent.
        low: Reg[position],
        /// The last position of the block that is being carved or freed.
        block_end: Reg[position],
        /// The last position of the hole that a block is carved from, or of the joined extent.
        free_end: Reg[position],
        /// The block's end lies in an earlier word than the hole's.
        rest_crosses: Local<bool>,
        /// The position of the first mark after the cursor.
        next_mark: Local[position],
        /// The link of the word in hand.
        link: Local[config.index_bits()],
        /// The mark before the extent that ends at the cursor.
        span_start: Local[position],
        /// One-hot: the cursor's place.
        spot: Local[plane],
        /// This state changes the mark at the cursor.
        marking: Local<bool>,
        /// The mark that this state makes is live.
        makes_live: Local<bool>,
        /// The mark that this state makes is free.
        makes_free: Local<bool>,
        /// This state changes the link of the word in hand.
        linking: Local<bool>,
        /// This state records the extent that ends at the cursor as the lead of the word in hand.
        leading: Local<bool>,
        /// Reads the cursor's word.
        reader: WordReader[config],
    }
}

impl Logic for Editor {
    #[hdl_gen]
    fn update(&mut self) {
        self.reader.cursor.next = self.cursor.q.val();
        self.reader.live.next = self.record[0].val();
        self.reader.second.next = self.record[1].val();
        self.reader.lead_length.next = self.record[3].val() >> 1;
        Sight::link(&mut self.at, &mut self.reader.at);
        self.link.next = self.record[2].val();
        if self.reader.has_following.val() {
            self.next_mark.next = self.reader.following.val();
        } else {
            self.next_mark.next = self.link.val();
        }
        self.low_mark.next = self.low.q.val();
        self.free_word.next = self.free_end.q.val() >> self.place_bits.val();
        self.block_crosses.next = self.low.q.val() >> self.place_bits.val()
            != self.block_end.q.val() >> self.place_bits.val();
        self.rest_crosses.next = self.block_end.q.val() >> self.place_bits.val()
            != self.free_end.q.val() >> self.place_bits.val();
        self.free_crosses.next = self.low.q.val() >> self.place_bits.val()
            != self.free_end.q.val() >> self.place_bits.val();

        // The word that the next state works on.
        self.target.next = self.low.q.val();
        match self.state.val() {
            State::Seed => self.target.next = self.cursor.q.val(),
            State::EndRest => self.target.next = self.block_end.q.val(),
            State::Pad => {
                if self.kind.aligning.val() {
                    self.target.next = self.padding.end.val();
                }
            }
            State::Seek => self.target.next = self.cursor.q.val(),
            State::Left => self.target.next = self.next_mark.val(),
            State::Own => self.target.next = self.next_mark.val(),
            State::Choose => {
                if self.block.right_joins.val() && !self.kind.resizing.val() {
                    self.target.next = self.free_end.q.val();
                } else {
                    self.target.next = self.block_end.q.val();
                }
            }
            State::EndFree => {
                if self.block.right_joins.val() {
                    self.target.next = self.block_end.q.val();
                } else if self.block.left_joins.val() {
                    self.target.next = self.block.origin.val();
                }
            }
            State::Unmark => {
                if self.kind.resizing.val() {
                    self.target.next = self.free_end.q.val();
                } else if self.block.left_joins.val() {
                    self.target.next = self.block.origin.val();
                }
            }
            _ => {}
        }

        // The cursor, and the ends of the extents.
        if self.acts.val() {
            if self.moves.val() {
                self.cursor.d.next = self.target.val();
            }
            if self.state.val() == State::Idle {
                self.cursor.d.next = self.addressed.val() - self.one.val();
                self.low.d.next = self.outside.val();
            } else if self.state.val() == State::Start {
                self.cursor.d.next = self.low.q.val() + self.wanted.val();
            } else if self.state.val() == State::Seed || self.state.val() == State::Right {
                self.free_end.d.next = self.cursor.q.val();
            } else if self.state.val() == State::Descend {
                self.cursor.d.next = self.found.val() << self.place_bits.val();
            } else if self.state.val() == State::Pick {
                self.cursor.d.next = self.cursor.q.val() | self.first_fit.val();
            } else if self.state.val() == State::Locate {
                self.free_end.d.next = self.cursor.q.val();
                if !self.kind.resizing.val() {
                    self.low.d.next = self.reader.at.previous.val();
                }
            } else if self.kind.aligning.val() && self.state.val() == State::Align {
                self.low.d.next = self.padding.skipped_to.val();
            } else if self.state.val() == State::Grant {
                self.block_end.d.next = self.low.q.val() + self.wanted.val();
            } else if self.kind.aligning.val() && self.state.val() == State::Pad {
                self.low.d.next = self.padding.low.val();
                self.free_end.d.next = self.padding.end.val();
            } else if self.state.val() == State::Left {
                // Until Own knows better, a free takes its left neighbour for free.
                if self.kind.freeing.val() {
                    self.low.d.next = self.reader.at.previous.val();
                } else {
                    self.low.d.next = self.cursor.q.val();
                }
            } else if self.state.val() == State::Own {
                self.block_end.d.next = self.cursor.q.val();
                if !self.block.left_joins.val() {
                    self.low.d.next = self.block.origin.val();
                }
            } else if self.state.val() == State::Choose && !self.block.right_joins.val() {
                self.free_end.d.next = self.block_end.q.val();
            }
        }

        // The edits of the word in hand.
        self.makes_live.next = self.state.val() == State::EndBlock;
        self.makes_free.next = self.state.val() == State::EndFree
            || (self.state.val() == State::Unmark && !self.block.right_joins.val());
        self.marking.next = self.state.val() == State::EndBlock
            || self.state.val() == State::EndFree
            || self.state.val() == State::Unmark
            || self.state.val() == State::UnmarkLeft;
        self.linking.next = (self.state.val() == State::EndBlock && self.rest_crosses.val())
            || self.state.val() == State::LinkBlock
            || self.state.val() == State::LinkFree;
        self.leading.next = (self.state.val() == State::EndRest && self.rest_crosses.val())
            || (self.state.val() == State::EndBlock && self.block_crosses.val())
            || (self.state.val() == State::EndFree && self.free_crosses.val());
        self.amend.next = self.amend.val().replace_bit(0, self.marking.val());
        self.amend.next = self.amend.val().replace_bit(1, self.marking.val());
        self.amend.next = self.amend.val().replace_bit(2, self.linking.val());
        self.amend.next = self.amend.val().replace_bit(3, self.leading.val());

        self.spot.next = self.reader.at.spot.val();
        self.amended[0].next = self.reader.live.val() & !self.spot.val();
        if self.makes_live.val() {
            self.amended[0].next = self.reader.live.val() | self.spot.val();
        }
        self.amended[1].next = self.reader.second.val() & !self.spot.val();
        if self.makes_free.val() {
            self.amended[1].next = self.reader.second.val() | self.spot.val();
        }
        if self.state.val() == State::LinkBlock {
            self.amended[2].next = self.block_end.q.val();
        } else {
            self.amended[2].next = self.free_end.q.val();
        }
        if self.state.val() == State::EndRest {
            self.span_start.next = self.block_end.q.val();
        } else {
            self.span_start.next = self.low.q.val();
        }
        self.span.next = self.cursor.q.val() - self.span_start.val();
        self.amended[3].next = self.span.val() << 1 | !self.makes_live.val();
    }
}
