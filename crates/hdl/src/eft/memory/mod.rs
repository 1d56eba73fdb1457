//! EFT with its books in outside memory, behind a cache: `--books memory`.
//!
//! | the controller | job |
//! |---|---|
//! | [`state`], [`sequencer`] | the steps of each request, and their order |
//! | [`editor`] | where the cursor goes in each step, and how its word changes |
//! | [`gauge`] | searches and measures one word |
//! | [`tree`] | walks the tree, down and up |
//!
//! | the books | job |
//! |---|---|
//! | [`record`], [`shelves`] | what a record holds, and where it lies |
//! | [`cache`] | puts one record at a time in the controller's hand |
//! | [`courier`] | moves records to and from memory |

mod cache;
mod courier;
mod editor;
mod gauge;
mod record;
mod sequencer;
mod shelves;
mod state;
mod tree;

use hwalloc_spec::{BooksShape, Config, Op};

use super::{Widths, parts::*};
use crate::{common::*, kit::*};
use cache::Cache;
use editor::Editor;
use gauge::Gauge;
use record::level_bits;
use sequencer::Sequencer;
use state::State;
use tree::Tree;

module! {
    /// Exact-Fit Tree with its books in outside memory: first fit, in a time that grows with log4 of
    /// the heap. Free and live extents tile the heap, each with a mark on its last block. A tree finds
    /// the word of marks in which the first free extent that fits ends. Words and rows of the tree are
    /// records of 16 bytes, behind a cache. It manages nothing until an init says where they lie.
    pub struct CachedEft(config: &Config) {
        let Widths { place, position, length, .. } = Widths::of(config);

        /// The bits of a place.
        place_bits: Param[place],
        /// The bit that is set only in position -1.
        before_bit: Param[position - 1],
        /// The step from a mark to the block after it.
        one: Const[1u8, position],
        /// The level that stands for the mark before the heap.
        outside_level: Const[BooksShape::of(config).root() + 1, level_bits(config)],
        /// The core's ports.
        pins: CorePins[config],
        /// What the controller does next, as soon as the cache is ready.
        state: Reg<State> => State::Idle,
        /// An init has given the core a heap and books since the last reset.
        managing: Reg<bool> => false,
        /// The cache is ready, so the state acts in this cycle.
        acts: Local<bool>,
        /// The resized block fits where it is.
        resize_fits: Local<bool> = Local::when(config.serves(Op::Resize)),
        /// Takes requests, and gives responses.
        front: FrontEnd[config],
        /// Remembers which request is under way.
        request: HeldRequest[config],
        /// Holds the length that the request needs.
        sizer: Sizer[config],
        /// Holds the records.
        cache: Cache[config],
        /// Moves the cursor, and changes its word.
        editor: Editor[config],
        /// Checks the request's address, and finds the block's free neighbours.
        lookup: Lookup[config],
        /// Says whether a resized block fits where it is.
        fit: ResizeFit[length],
        /// Searches and measures a word.
        gauge: Gauge[config],
        /// Walks the tree of longest free extents.
        tree: Tree[config],
        /// Says which state comes next.
        sequencer: Sequencer[config],
    }
}

pinned!(CachedEft: CorePins);

impl Logic for CachedEft {
    #[hdl_gen]
    fn update(&mut self) {
        // Taking a request. The cache is always ready in Idle.
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        MemoryPort::link(&mut self.pins.mem, &mut self.cache.mem);
        self.acts.next = self.cache.ready.val();
        self.front.stall.next = false;
        Start::join(&mut self.front.start, &mut self.request.start);
        self.request.waiting.next = self.state.q.val() == State::Idle;
        self.request.books_rest.next = true;
        self.sizer.open.next = self.state.q.val() == State::Idle;
        self.sizer.size.next = self.pins.req.size.val();
        self.sizer.alignment.next = self.pins.req.addr.val();
        self.sizer.widen.next =
            self.state.q.val() == State::Root && self.request.kind.aligning.val();
        self.sizer.place.next = self.state.q.val() == State::Align;
        self.sizer.pad.next = self.state.q.val() == State::Pad;
        self.sizer.low.next = self.editor.low_mark.val();
        self.cache.place_books.next = self.front.start.init.val();
        self.cache.books_address.next = self.pins.req.addr.val();
        self.cache.clear.next = self.state.q.val() == State::Start;
        self.managing.d.next = self.managing.q.val() || self.state.q.val() == State::Start;

        // Working on a word.
        self.editor.state.next = self.state.q.val();
        self.editor.acts.next = self.acts.val();
        self.editor.moves.next = self.sequencer.needs_word.val();
        RequestKind::join(&mut self.request.kind, &mut self.editor.kind);
        Findings::join(&mut self.lookup.block, &mut self.editor.block);
        Padding::join(&mut self.sizer.padding, &mut self.editor.padding);
        self.editor.addressed.next = self.front.block.val();
        self.editor.wanted.next = self.sizer.wanted.val();
        self.editor.found.next = self.tree.found.val();
        self.editor.first_fit.next = self.gauge.first_fit.val();
        Sight::join(&mut self.editor.at, &mut self.gauge.at);
        self.gauge.live.next = self.cache.record[0].val();
        self.gauge.frees.next = self.cache.record[1].val();
        self.gauge.lead.next = self.cache.record[3].val();
        self.gauge.wanted.next = self.sizer.wanted.val();
        self.gauge.search.next = self.state.q.val() == State::Load;
        self.gauge.measure.next =
            self.state.q.val() == State::Locate || self.state.q.val() == State::Left;

        // Looking up an address. While the cache is not ready, this and the gauge take garbage, and
        // the cycle that acts puts it right.
        Sight::join(&mut self.editor.at, &mut self.lookup.at);
        self.lookup.at_heap_end.next = self.state.q.val() == State::Seed;
        self.lookup.at_origin.next = self.state.q.val() == State::Left;
        self.lookup.at_own_mark.next = self.state.q.val() == State::Own;
        self.lookup.at_next_mark.next = self.state.q.val() == State::Right;
        self.lookup.freeing.next = self.request.kind.freeing.val();
        self.lookup.inspecting.next = self.request.kind.inspecting.val();
        self.lookup.isolate.next = self.state.q.val() == State::Seed || self.sizer.pad.val();
        self.fit.span.next = self.editor.span.val();
        self.fit.wanted.next = self.sizer.wanted.val();
        self.fit.at_own_mark.next = self.state.q.val() == State::Own;
        self.fit.at_next_mark.next = self.state.q.val() == State::Right;
        self.fit.right_is_free.next = self.lookup.block.right_joins.val();
        self.resize_fits.next = self.fit.fits.val() && !self.sizer.oversize.val();

        // Working on a row of the tree.
        self.tree.state.next = self.state.q.val();
        self.tree.acts.next = self.acts.val();
        self.tree.survey.next = self.state.q.val() == State::Survey;
        self.tree.level.next = self.cache.level.val();
        self.tree.row.next = self.cache.index.val();
        self.tree.wanted.next = self.sizer.wanted.val();
        self.tree.oversize.next = self.sizer.oversize.val();
        self.tree.new_length.next = self.editor.span.val();
        self.tree.grown_word.next = self.editor.free_word.val();
        self.tree.shrunk_word.next = self.gauge.measured.val();
        self.tree.free_lead.next = self.gauge.free_lead.val();
        self.tree.longest_within.next = self.gauge.longest_within.val();

        // The editor and the tree take turns at the cache.
        self.cache.amend.next = 0.into();
        if self.acts.val() {
            self.cache.amend.next = self.editor.amend.val() | self.tree.amend.val();
        }
        for i in 0..4 {
            self.editor.record[i].next = self.cache.record[i].val();
            self.tree.entries[i].next = self.cache.record[i].val();
            if self.tree.walks.val() {
                self.cache.amended[i].next = self.tree.amended.val();
            } else {
                self.cache.amended[i].next = self.editor.amended[i].val();
            }
        }
        self.cache.fetch.next = self.acts.val()
            && self.managing.q.val()
            && (self.tree.fetches.val() || self.sequencer.needs_word.val());
        self.cache.wanted.level.next = 0.into();
        self.cache.wanted.index.next = self.editor.target.val() >> self.place_bits.val();
        if self.tree.walks.val() {
            self.cache.wanted.level.next = self.tree.goal.level.val();
            self.cache.wanted.index.next = self.tree.goal.index.val();
        } else if self.editor.target.val().get_bit(self.before_bit.val()) {
            self.cache.wanted.level.next = self.outside_level.val();
        }

        // Answering.
        self.front.answer.valid.next = false;
        self.front.answer.status.next = Status::Ok;
        self.front.answer.has_address.next = false;
        self.front.answer.has_bytes.next = false;
        self.front.answer.says_live.next = false;
        self.front.answer.number.next = self.editor.low_mark.val() + self.one.val();
        match self.state.q.val() {
            State::Start => self.front.answer.valid.next = true,
            State::Miss => {
                self.front.answer.valid.next = true;
                if !self.request.kind.surveying.val() {
                    self.front.answer.status.next = Status::OutOfMemory;
                }
            }
            State::Tell => {
                if self.request.kind.surveying.val() {
                    self.front.answer.valid.next = true;
                    self.front.answer.has_bytes.next = true;
                    self.front.answer.number.next = self.tree.largest.val();
                }
            }
            // A resize has answered already, in Choose.
            State::Grant => {
                self.front.answer.valid.next = !self.request.kind.resizing.val();
                self.front.answer.has_address.next = true;
            }
            State::Seek => {
                self.front.answer.valid.next = !self.managing.q.val();
                self.front.answer.status.next = Status::BadAddress;
            }
            // A resize of a live block has yet to see its neighbour.
            State::Own => {
                self.front.answer.valid.next = self.acts.val()
                    && !(self.request.kind.resizing.val() && self.lookup.block.live.val());
                if !(self.lookup.block.live.val() || self.lookup.block.vacant.val()) {
                    self.front.answer.status.next = Status::BadAddress;
                }
                self.front.answer.says_live.next =
                    self.request.kind.inspecting.val() && self.lookup.block.live.val();
                if self.request.kind.sizing.val() {
                    self.front.answer.has_bytes.next = true;
                    self.front.answer.number.next = self.editor.span.val();
                }
            }
            State::Choose => {
                if self.request.kind.resizing.val() {
                    self.front.answer.valid.next = true;
                    self.front.answer.has_address.next = true;
                    if !self.resize_fits.val() {
                        self.front.answer.status.next = Status::OutOfMemory;
                    }
                }
            }
            _ => {}
        }
        self.pins.meter.valid.next = self.state.q.val() == State::Grant
            || (self.state.q.val() == State::Choose && self.request.kind.freeing.val());
        if self.state.q.val() == State::Choose {
            self.pins.meter.blocks.next = self.lookup.block.old_length.val();
        } else if self.request.kind.resizing.val() {
            self.pins.meter.blocks.next =
                self.sizer.wanted.val() - self.lookup.block.old_length.val();
        } else {
            self.pins.meter.blocks.next = self.sizer.wanted.val();
        }

        // Going on to the next state.
        self.sequencer.state.next = self.state.q.val();
        RequestKind::join(&mut self.request.kind, &mut self.sequencer.kind);
        Findings::join(&mut self.lookup.block, &mut self.sequencer.block);
        self.sequencer.searches.next = self.request.searches.val()
            || self.front.start.aligned.val()
            || self.front.start.largest.val();
        self.sequencer.looks_up.next = self.request.looks_up.val();
        self.sequencer.inits.next = self.front.start.init.val();
        self.sequencer.managing.next = self.managing.q.val();
        self.sequencer.fits.next = self.tree.fits.val();
        self.sequencer.at_leaf.next = self.tree.at_leaf.val();
        self.sequencer.climbs.next = self.tree.climbs.val();
        self.sequencer.resize_fits.next = self.resize_fits.val();
        self.sequencer.padding_is_due.next = self.sizer.padding.is_due.val();
        self.sequencer.block_crosses.next = self.editor.block_crosses.val();
        self.sequencer.free_crosses.next = self.editor.free_crosses.val();
        self.sequencer.left_word_shrinks.next =
            self.gauge.measured.val() != self.editor.free_word.val();
        if self.acts.val() {
            self.state.d.next = self.sequencer.following.val();
        }
    }
}
