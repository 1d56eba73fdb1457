//! EMA: a bit vector searched by an OR-prefix circuit and a binary countdown.

mod address_enables;
mod bit_vector;
mod chunk_counter;
mod countdown;
mod detect_first;
mod grid;
mod inverters;
mod level_selectors;
mod or_prefix;
mod thermometer;

use hwalloc_spec::Config;

use crate::{common::*, kit::*};
use bit_vector::BitVector;
use chunk_counter::ChunkCounter;
use countdown::Countdown;
use inverters::Inverters;
use level_selectors::LevelSelectors;
use or_prefix::OrPrefix;

states! {
    /// What this cycle does.
    enum State {
        /// Frees every chunk.
        Boot,
        /// Waits for a request.
        Idle,
        /// Frees every chunk, and answers an init.
        Clear,
        /// Finds the free windows.
        Search,
        /// Picks the highest free window, and answers.
        Countdown,
        /// Decodes the range to free.
        Measure,
        /// Answers whether all of the range to free is used.
        Check,
        /// Inverts the range that is granted or freed.
        Invert,
    }
}

module! {
    /// A bit-vector allocator, after Cam, Abd-El-Barr and Sait, "A High-Performance Hardware-Efficient
    /// Memory Allocation Technique and Design". Chunks past the managed heap are marked as used.
    pub struct Ema(config: &Config) {
        let (levels, chunks) = (config.levels(), config.blocks());

        /// The core's ports.
        pins: CorePins[config],
        /// What this cycle does.
        state: Reg<State> => State::Boot,
        /// The first chunk to free; in an init, the first past the managed heap.
        start: Reg[levels] => u64::from(chunks),
        /// The chunks to invert, less one.
        span: Reg[levels] => u64::MAX,
        /// The end of the managed heap.
        limit: Reg[levels],
        /// The range runs past the end of the managed heap.
        past_limit: Reg<bool>,
        /// The range's last chunk.
        last: Local[levels + 1],
        /// Takes requests, and gives responses.
        front: FrontEnd[config],
        /// Rounds a size up to chunks.
        counter: ChunkCounter[config],
        /// Sets the window's length.
        selectors: LevelSelectors[config],
        /// Which chunks are used.
        vector: BitVector[chunks],
        /// Finds the free windows.
        or_prefix: OrPrefix[chunks, config.fit()],
        /// Picks the highest free window.
        countdown: Countdown[chunks],
        /// Marks a block as used, or as free.
        inverters: Inverters[config],
    }
}

pinned!(Ema: CorePins);

impl Logic for Ema {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.front.stall.next = false;
        self.front.start.idle.next = self.state.q.val() == State::Idle;
        self.counter.size.next = self.pins.req.size.val();
        self.counter.to_the_end.next = self.front.offers_init.val();

        self.selectors.search.next = self.front.start.alloc.val();
        self.selectors.span.next = self.counter.span.val();
        self.or_prefix.used.next = self.vector.used.val();
        self.or_prefix.active.next = self.selectors.active.val();
        self.or_prefix.selected.next = self.selectors.selected.val();
        self.countdown.load.next = self.state.q.val() == State::Search;
        self.countdown.candidates.next = self.or_prefix.free_window.val();

        self.inverters.first.next = self.start.q.val();
        if self.state.q.val() == State::Countdown {
            self.inverters.first.next = self.countdown.address.val();
        }
        self.last.next = self.inverters.first.val();
        self.last.next = self.last.val() + self.span.q.val();
        self.inverters.last.next = self.last.val();
        self.inverters.used.next = self.vector.used.val();
        self.past_limit.d.next = self.last.val() >= self.limit.q.val();

        self.vector.clear.next =
            self.state.q.val() == State::Boot || self.state.q.val() == State::Clear;
        self.vector.write.next = self.state.q.val() == State::Invert;
        self.vector.inverted.next = self.inverters.inverted.val();

        self.front.answer.valid.next = false;
        self.front.answer.status.next = Status::Ok;
        match self.state.q.val() {
            State::Idle => {
                self.start.d.next = self.front.index.val();
                self.span.d.next = self.counter.span.val();
                if self.front.start.alloc.val() {
                    self.state.d.next = State::Search;
                } else if self.front.start.free.val() {
                    self.state.d.next = State::Measure;
                } else if self.front.start.init.val() {
                    self.state.d.next = State::Clear;
                }
            }
            State::Boot => {
                self.limit.d.next = self.start.q.val();
                self.state.d.next = State::Invert;
            }
            State::Clear => {
                self.limit.d.next = self.start.q.val();
                self.front.answer.valid.next = true;
                self.state.d.next = State::Invert;
            }
            State::Search => self.state.d.next = State::Countdown,
            State::Countdown => {
                if self.countdown.done.val() {
                    self.front.answer.valid.next = true;
                    self.state.d.next = State::Invert;
                    if !self.countdown.found.val() {
                        self.front.answer.status.next = Status::OutOfMemory;
                        self.state.d.next = State::Idle;
                    }
                }
            }
            State::Measure => self.state.d.next = State::Check,
            State::Check => {
                self.front.answer.valid.next = true;
                self.state.d.next = State::Invert;
                if self.past_limit.q.val() || self.inverters.holds_free.val() {
                    self.front.answer.status.next = Status::BadAddress;
                    self.state.d.next = State::Idle;
                }
            }
            State::Invert => self.state.d.next = State::Idle,
        }
        self.front.answer.has_address.next = self.state.q.val() == State::Countdown;
        self.front.answer.number.next = self.countdown.address.val();

        self.pins.meter.valid.next = self.state.q.val() == State::Invert;
        self.pins.meter.blocks.next = self.span.q.val() + 1;
    }
}
