//! EFT with its books in block RAM.
//!
//! | the controller | job |
//! |---|---|
//! | [`state`], [`sequencer`] | the steps of each request, and their order |
//! | [`editor`] | where the cursor goes in each step, and how the marks change |
//! | [`search`] | the way down a tree |
//! | [`reporter`] | the answers |
//! | [`painter`] | for `collect`: the colours of the marks that are written |
//!
//! | the books | job |
//! |---|---|
//! | [`extents`] | the marks, as a list that is linked from word to word |
//! | [`tree`] | the longest free extent that ends in each word |
//! | [`colours`] | for `collect`: the colours of the live blocks in each word |

mod colours;
mod editor;
mod extents;
mod painter;
mod reporter;
mod search;
mod sequencer;
mod state;
mod tree;
mod walker;

use hwalloc_spec::{Config, Op};

use super::{Widths, parts::*};
use crate::{common::*, kit::*};
use colours::Colours;
use editor::Editor;
use extents::{Extents, Orders};
use painter::Painter;
use reporter::Reporter;
use search::{Descent, Search};
use sequencer::Sequencer;
use state::State;
use tree::Tree;

module! {
    /// Exact-Fit Tree: first fit, in a time that grows with log4 of the heap. Free and live extents
    /// tile the heap, each with a mark on its last block. A tree finds the word of marks in which the
    /// first free extent that fits ends. The block is carved from that extent's low end.
    pub struct Eft(config: &Config) {
        let Widths { place, position, length, .. } = Widths::of(config);
        let (counted, coloured) = (config.serves(Op::Retain), config.serves(Op::Mark));

        /// The bits of a place.
        place_bits: Param[place],
        /// The step from a mark to the block after it.
        one: Const[1u8, position],
        /// The core's ports.
        pins: CorePins[config],
        /// What the controller does in this cycle.
        state: Reg<State> => State::Boot,
        /// The first position of the block that is granted, resized or swept.
        start: Local[position],
        /// The resized block fits where it is.
        resize_fits: Local<bool> = Local::when(config.serves(Op::Resize)),
        /// The collector has not marked the block whose mark the cursor is on.
        unmarked: Local<bool> = Local::when(coloured),
        /// Takes requests, and gives responses.
        front: FrontEnd[config],
        /// Remembers which request is under way.
        request: HeldRequest[config],
        /// Holds the length that the request needs.
        sizer: Sizer[config],
        /// Says which state comes next.
        sequencer: Sequencer[config],
        /// Takes a search down a tree.
        search: Search[config],
        /// Checks the request's address, and finds the block's free neighbours.
        lookup: Lookup[config],
        /// Says whether a resized block fits where it is.
        fit: ResizeFit[length],
        /// Moves the cursor, and changes the marks.
        editor: Editor[config],
        /// Answers the request.
        reporter: Reporter[config],
        /// Keeps the marks.
        extents: Extents[config],
        /// Searches and measures the word in hand.
        runs: Runs[config],
        /// Keeps the longest free extent of each word.
        tree: Tree[config],
        /// Counts the references to each block.
        counts: Maybe<Counts> = Maybe::when(counted, || Counts::new(config)),
        /// Chooses the colour of each live mark that is written.
        painter: Maybe<Painter> = Maybe::when(coloured, || Painter::new(config)),
        /// Finds unmarked blocks.
        colours: Maybe<Colours> = Maybe::when(coloured, || Colours::new(config)),
    }
}

pinned!(Eft: CorePins);

impl Logic for Eft {
    #[hdl_gen]
    fn update(&mut self) {
        // Taking a request.
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.front.stall.next = false;
        Start::join(&mut self.front.start, &mut self.request.start);
        self.request.waiting.next = self.state.q.val() == State::Idle;
        self.request.books_rest.next =
            self.tree.rests.val() && (!self.colours.any() || self.colours.rests.val());
        self.sizer.open.next = self.state.q.val() == State::Idle;
        self.sizer.size.next = self.pins.req.size.val();
        self.sizer.alignment.next = self.pins.req.addr.val();
        self.sizer.widen.next = self.state.q.val() == State::Widen;
        self.sizer.place.next =
            self.state.q.val() == State::Align && self.request.kind.aligning.val();
        self.sizer.pad.next = self.state.q.val() == State::Pad;
        self.sizer.low.next = self.editor.orders.low.val();

        // Searching the tree, and then a word.
        self.search.descending.next = self.state.q.val() == State::Descend;
        self.search.sweeping.next = self.request.kind.sweeping.val();
        self.search.oversize.next = self.sizer.oversize.val();
        Descent::join(&mut self.search.runs, &mut self.tree.descent);
        self.tree.wake.next = self.state.q.val() == State::Idle && self.pins.req.valid.val();
        self.tree.wanted.next = self.sizer.wanted.val();
        self.tree.survey.next = self.state.q.val() == State::Survey;
        self.extents.found.next = self.search.found.val();
        self.runs.search.next = self.state.q.val() == State::Load;
        self.runs.sweeping.next = self.request.kind.sweeping.val();
        self.runs.wanted.next = self.sizer.wanted.val();
        self.runs.lead.next = self.extents.lead_length.val();
        self.runs.lead_is_free.next = self.extents.lead_is_free.val();
        self.runs.live.next = self.extents.held_live.val();
        self.runs.frees.next = self.extents.held_second.val();

        // Looking up an address.
        Sight::join(&mut self.extents.at, &mut self.lookup.at);
        self.lookup.at_heap_end.next = self.state.q.val() == State::Clear;
        self.lookup.at_origin.next = self.state.q.val() == State::Left;
        self.lookup.at_own_mark.next = self.state.q.val() == State::Own;
        self.lookup.at_next_mark.next = self.state.q.val() == State::Right;
        self.lookup.freeing.next = self.request.kind.freeing.val();
        self.lookup.inspecting.next = self.request.kind.inspecting.val();
        self.lookup.isolate.next = self.state.q.val() == State::Clear || self.sizer.pad.val();
        self.fit.span.next = self.extents.span.val();
        self.fit.wanted.next = self.sizer.wanted.val();
        self.fit.at_own_mark.next = self.state.q.val() == State::Own;
        self.fit.at_next_mark.next = self.state.q.val() == State::Right;
        self.fit.right_is_free.next = self.lookup.block.right_joins.val();
        self.resize_fits.next = self.fit.fits.val() && !self.sizer.oversize.val();

        // Editing the marks.
        self.editor.state.next = self.state.q.val();
        RequestKind::join(&mut self.request.kind, &mut self.editor.kind);
        Sight::join(&mut self.extents.at, &mut self.editor.at);
        Findings::join(&mut self.lookup.block, &mut self.editor.block);
        Padding::join(&mut self.sizer.padding, &mut self.editor.padding);
        self.editor.addressed.next = self.front.block.val();
        self.editor.offered.next = self.front.offers_address.val();
        self.editor.arrives.next = self.search.arrives.val() && !self.search.failed.val();
        self.editor.wanted.next = self.sizer.wanted.val();
        self.editor.first_fit.next = self.runs.first.val();
        Orders::join(&mut self.editor.orders, &mut self.extents.orders);
        self.start.next = self.editor.orders.low.val() + self.one.val();

        // Measuring the word that loses a free extent: the hole's, or the left neighbour's.
        self.runs.measure.next = self.state.q.val() == State::Pick
            || self.state.q.val() == State::Left
            || (self.state.q.val() == State::Locate && self.request.kind.resizing.val());
        self.runs.leaving.next = 0.into();
        if self.state.q.val() == State::Locate {
            self.runs.leaving.next = self.extents.at.spot.val();
        }
        self.tree.note_shrinking.next =
            self.state.q.val() == State::Locate || self.state.q.val() == State::Left;
        self.tree.cursor_word.next = self.extents.word.val();
        self.tree.lead.next = self.extents.lead_length.val();
        self.tree.lead_stays_free.next =
            self.extents.lead_is_free.val() && !self.extents.at.ends_lead.val();
        self.tree.longest_within.next = self.runs.longest.val();

        // Telling the tree. The cursor is at the joined extent's end in Right or in Choose.
        self.tree.refresh.next = self.state.q.val() == State::LinkBlock;
        self.tree.load.next = self.state.q.val() == State::LinkBlock
            || self.state.q.val() == State::Right
            || (self.state.q.val() == State::Choose && !self.lookup.block.right_joins.val());
        if self.state.q.val() == State::LinkBlock {
            self.tree.new_length.next = self.editor.remainder.val();
        } else {
            self.tree.new_length.next = self.extents.span.val();
        }
        self.tree.grow.next =
            self.state.q.val() == State::Choose && !self.request.kind.resizing.val();
        self.tree.grown_word.next = self.editor.joined_end.val() >> self.place_bits.val();
        self.tree.swallowed.next = self.lookup.block.left_joins.val();
        self.tree.start_clearing.next = self.editor.orders.start_clearing.val();
        self.tree.clear.next = self.editor.orders.clear.val();
        self.tree.cleared.next = self.extents.cleared.val();

        // With retain.
        if self.counts.any() {
            self.counts.read.next =
                self.state.q.val() == State::Idle && self.front.offers_address.val();
            self.counts.index.next = self.front.block.val();
            self.counts.adding.next = self.front.offers_retain.val();
            self.counts.added.next = self.pins.req.size.val();
            self.counts.update.next = self.state.q.val() == State::Own
                && self.lookup.block.live.val()
                && (self.request.kind.freeing.val()
                    || (self.request.kind.retaining.val() && !self.counts.overflows.val()));
            self.counts.grant.next =
                self.state.q.val() == State::Grant && !self.request.kind.resizing.val();
            self.counts.granted.next = self.start.val();
            self.sequencer.still_owned.next = self.counts.remains.val();
            self.reporter.count.next = self.counts.count.val();
            self.reporter.overflows.next = self.counts.overflows.val();
        }

        // With collect. The second plane then also holds the colours of the live marks.
        if self.colours.any() {
            self.painter.state.next = self.state.q.val();
            RequestKind::join(&mut self.request.kind, &mut self.painter.kind);
            self.painter.newborn.next = self.colours.newborn.val();
            self.painter.old_colour.next = self.extents.at.colour.val();
            self.painter.resize_fits.next = self.resize_fits.val();
            self.extents.paint.next = self.painter.new_colour.val();
            self.unmarked.next = self.extents.at.colour.val() != self.colours.marked.val();

            Descent::join(&mut self.search.colours, &mut self.colours.descent);
            self.colours.wake.next = self.tree.wake.val();
            self.colours.collect.next = self.state.q.val() == State::Own
                && self.request.kind.marking.val()
                && self.lookup.block.live.val();
            self.colours.live[0].next =
                self.extents.held_live.val() & !self.extents.held_second.val();
            self.colours.live[1].next =
                self.extents.held_live.val() & self.extents.held_second.val();
            self.runs.frees.next = self.extents.held_second.val() & !self.extents.held_live.val();
            self.runs.garbage.next = self.colours.garbage.val();
            self.colours.update.next = self.painter.recolours.val();
            self.colours.updated.next = self.extents.word.val();
            self.colours.clear.next = self.editor.orders.clear.val();
            self.colours.cleared.next = self.extents.cleared.val();
        }

        // Answering.
        self.reporter.state.next = self.state.q.val();
        RequestKind::join(&mut self.request.kind, &mut self.reporter.kind);
        Findings::join(&mut self.lookup.block, &mut self.reporter.block);
        self.reporter.missed.next = self.search.failed.val();
        self.reporter.start.next = self.start.val();
        self.reporter.span.next = self.extents.span.val();
        self.reporter.wanted.next = self.sizer.wanted.val();
        self.reporter.largest.next = self.tree.largest.val();
        self.reporter.resize_fits.next = self.resize_fits.val();
        self.reporter.unmarked.next = self.unmarked.val();
        Answer::join(&mut self.reporter.answer, &mut self.front.answer);
        MeterPort::link(&mut self.pins.meter, &mut self.reporter.meter);

        // Going on to the next state.
        self.sequencer.state.next = self.state.q.val();
        RequestKind::join(&mut self.request.kind, &mut self.sequencer.kind);
        self.sequencer.searches.next = self.request.searches.val();
        self.sequencer.looks_up.next = self.request.looks_up.val();
        self.sequencer.widens.next = self.front.start.aligned.val();
        self.sequencer.surveys.next = self.front.start.largest.val();
        self.sequencer.inits.next = self.front.start.init.val();
        self.sequencer.all_cleared.next = !self.extents.cleared.val().any();
        self.sequencer.missed.next = self.search.failed.val();
        self.sequencer.arrives.next = self.search.arrives.val();
        self.sequencer.live.next = self.lookup.block.live.val();
        self.sequencer.unmarked.next = self.unmarked.val();
        self.sequencer.resize_fits.next = self.resize_fits.val();
        self.sequencer.padding_is_due.next = self.sizer.padding.is_due.val();
        self.sequencer.tree_rests.next = self.tree.rests.val();
        self.state.d.next = self.sequencer.following.val();
    }
}
