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

use crate::{
    common::{Meter, MeterPort, RequestDecoder, RequestPort, Responder, ResponsePort, Status},
    kit::*,
};
use bit_vector::BitVector;
use chunk_counter::ChunkCounter;
use countdown::Countdown;
use inverters::Inverters;
use level_selectors::LevelSelectors;
use or_prefix::OrPrefix;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum State {
    Boot,
    Idle,
    BadRequest,
    BadAddress,
    Clear,
    Search,
    Countdown,
    Measure,
    Check,
    Invert,
}

#[derive(LogicBlock)]
pub struct Ema {
    about: About,
    heap_chunks: Const,
    longest_span: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req: RequestPort,
    pub rsp: ResponsePort,
    pub meter: Maybe<MeterPort>,
    decoder: RequestDecoder,
    gauge: Maybe<Meter>,
    counter: ChunkCounter,
    selectors: LevelSelectors,
    vector: BitVector,
    or_prefix: OrPrefix,
    countdown: Countdown,
    inverters: Inverters,
    responder: Responder,
    state: Reg<State>,
    start: Reg,
    span: Reg,
    limit: Reg,
    past_limit: Reg<bool>,
    last: Local,
}

impl Ema {
    pub fn new(config: &Config, metered: bool) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "ema",
                "A bit-vector allocator, after Cam, Abd-El-Barr and Sait, \"A High-Performance Hardware-Efficient\n\
                 Memory Allocation Technique and Design\". Chunks past the managed heap are marked as used.",
            ),
            heap_chunks: Const::new(config.blocks(), levels),
            longest_span: Const::new(u64::MAX, levels),
            clk: In::default(),
            rst: In::default(),
            req: RequestPort::default(),
            rsp: ResponsePort::default(),
            meter: Maybe::when(metered, || MeterPort::new(levels)),
            decoder: RequestDecoder::new(config),
            gauge: Maybe::when(metered, || Meter::new(levels)),
            counter: ChunkCounter::new(config),
            selectors: LevelSelectors::new(config),
            vector: BitVector::new(config.blocks()),
            or_prefix: OrPrefix::new(config.blocks(), config.fit()),
            countdown: Countdown::new(config.blocks()),
            inverters: Inverters::new(config),
            responder: Responder::new(config),
            state: Reg::default(),
            start: Reg::new(levels),
            span: Reg::new(levels),
            limit: Reg::new(levels),
            past_limit: Reg::default(),
            last: Local::new(levels + 1),
        }
    }
}

impl Logic for Ema {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, start, span, limit, past_limit);
        self.decoder.op.next = self.req.op.val();
        self.decoder.size.next = self.req.size.val();
        self.decoder.addr.next = self.req.addr.val();
        self.counter.size.next = self.req.size.val();
        self.counter.to_the_end.next = self.decoder.op_is_init.val();
        self.req.ready.next = self.state.q.val() == State::Idle && !self.responder.rsp.valid.val();

        self.selectors.clk.next = self.clk.val();
        self.selectors.search.next =
            self.req.valid.val() && self.req.ready.val() && self.decoder.alloc.val();
        self.selectors.span.next = self.counter.span.val();
        self.or_prefix.used.next = self.vector.used.val();
        self.or_prefix.active.next = self.selectors.active.val();
        self.or_prefix.selected.next = self.selectors.selected.val();
        self.countdown.clk.next = self.clk.val();
        self.countdown.load.next = self.state.q.val() == State::Search;
        self.countdown.candidates.next = self.or_prefix.free_window.val();

        self.inverters.clk.next = self.clk.val();
        self.inverters.first.next = self.start.q.val();
        if self.state.q.val() == State::Countdown {
            self.inverters.first.next = self.countdown.address.val();
        }
        self.last.next = self.inverters.first.val();
        self.last.next = self.last.val() + self.span.q.val();
        self.inverters.last.next = self.last.val();
        self.inverters.used.next = self.vector.used.val();
        self.past_limit.d.next = self.last.val() >= self.limit.q.val();

        self.vector.clk.next = self.clk.val();
        self.vector.clear.next =
            self.state.q.val() == State::Boot || self.state.q.val() == State::Clear;
        self.vector.write.next = self.state.q.val() == State::Invert;
        self.vector.inverted.next = self.inverters.inverted.val();

        self.responder.send.next = false;
        self.responder.status.next = Status::Ok;
        match self.state.q.val() {
            State::Idle => {
                self.start.d.next = self.decoder.index.val();
                self.span.d.next = self.counter.span.val();
                if self.req.valid.val() && self.req.ready.val() {
                    if self.decoder.alloc.val() {
                        self.state.d.next = State::Search;
                    } else if self.decoder.free.val() {
                        self.state.d.next = State::Measure;
                    } else if self.decoder.init.val() {
                        self.state.d.next = State::Clear;
                    } else if self.decoder.bad_request.val() {
                        self.state.d.next = State::BadRequest;
                    } else {
                        self.state.d.next = State::BadAddress;
                    }
                }
            }
            State::BadRequest => {
                self.responder.send.next = true;
                self.responder.status.next = Status::BadRequest;
                self.state.d.next = State::Idle;
            }
            State::BadAddress => {
                self.responder.send.next = true;
                self.responder.status.next = Status::BadAddress;
                self.state.d.next = State::Idle;
            }
            State::Boot => {
                self.limit.d.next = self.start.q.val();
                self.state.d.next = State::Invert;
            }
            State::Clear => {
                self.limit.d.next = self.start.q.val();
                self.responder.send.next = true;
                self.state.d.next = State::Invert;
            }
            State::Search => self.state.d.next = State::Countdown,
            State::Countdown => {
                if self.countdown.done.val() {
                    self.responder.send.next = true;
                    self.state.d.next = State::Invert;
                    if !self.countdown.found.val() {
                        self.responder.status.next = Status::OutOfMemory;
                        self.state.d.next = State::Idle;
                    }
                }
            }
            State::Measure => self.state.d.next = State::Check,
            State::Check => {
                self.responder.send.next = true;
                self.state.d.next = State::Invert;
                if self.past_limit.q.val() || self.inverters.holds_free.val() {
                    self.responder.status.next = Status::BadAddress;
                    self.state.d.next = State::Idle;
                }
            }
            State::Invert => self.state.d.next = State::Idle,
        }
        if self.rst.val() {
            self.state.d.next = State::Boot;
            self.start.d.next = self.heap_chunks.val();
            self.span.d.next = self.longest_span.val();
        }

        self.countdown.rst.next = self.rst.val();
        self.responder.clk.next = self.clk.val();
        self.responder.rst.next = self.rst.val();
        self.responder.allocating.next = self.state.q.val() == State::Countdown;
        self.responder.index.next = self.countdown.address.val();
        self.responder.rsp.ready.next = self.rsp.ready.val();
        self.rsp.valid.next = self.responder.rsp.valid.val();
        self.rsp.status.next = self.responder.rsp.status.val();
        self.rsp.addr.next = self.responder.rsp.addr.val();

        for i in 0..self.gauge.len() {
            self.gauge[i].clk.next = self.clk.val();
            self.gauge[i].rst.next = self.rst.val();
            self.gauge[i].succeeded.next = self.responder.send.val()
                && self.responder.status.val() == Status::Ok
                && self.state.q.val() != State::Clear;
            self.gauge[i].size.next = self.span.q.val() + 1;
            self.meter[i].valid.next = self.gauge[i].out.valid.val();
            self.meter[i].blocks.next = self.gauge[i].out.blocks.val();
        }
    }
}
