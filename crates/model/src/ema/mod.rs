//! EMA: a bit vector, searched by an OR-prefix circuit and a binary countdown, a word at a time.

mod countdown;
mod or_prefix;

use bitvec::prelude::*;
use hwalloc_spec::{Config, Fit, Inputs, Outputs, Response, Status};

use crate::{Clocked, Probe, Reading, decode::Job, front_end::FrontEnd};
use countdown::Countdown;

type Bits = BitVec<u64, Lsb0>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
enum State {
    Boot,
    Idle,
    Clear,
    Search,
    Countdown,
    Measure,
    Check,
    Invert,
}

pub struct Ema {
    chunks: usize,
    shift: u32,
    base: u32,
    fit: Fit,
    state: State,
    /// Padded to whole words with at least one used chunk, which stops windows at the heap's end.
    used: Bits,
    /// The range for the inverters.
    start: usize,
    length: usize,
    limit: usize,
    countdown: Countdown,
    front: FrontEnd,
}

impl Ema {
    pub fn new(config: &Config) -> Self {
        let chunks = config.blocks() as usize;
        let padded = (chunks + 1).next_multiple_of(64);
        Self {
            chunks,
            shift: config.block_shift(),
            base: config.base(),
            fit: config.fit(),
            state: State::Boot,
            used: Bits::repeat(true, padded),
            start: 0,
            length: 0,
            limit: 0,
            countdown: Countdown::new(padded, config.index_bits()),
            front: FrontEnd::new(config, None),
        }
    }

    #[inline(always)]
    fn start(&mut self, job: Job) -> State {
        let (state, start, length) = match job {
            Job::Alloc { blocks } => (State::Search, 0, blocks),
            Job::Free { index, blocks } => (State::Measure, index, blocks),
            Job::Init { blocks } => (State::Clear, blocks, 0),
            Job::Extension(_) => unreachable!("EMA takes no --ops"),
        };
        (self.start, self.length) = (start as usize, length as usize);
        state
    }

    /// Frees everything, and leaves the chunks past `limit` to the inverters.
    fn clear(&mut self, limit: usize) -> State {
        self.used[..self.chunks].fill(false);
        (self.limit, self.start, self.length) = (limit, limit, self.chunks - limit);
        State::Invert
    }

    /// The level selectors' choice.
    fn window(&self) -> usize {
        match self.fit {
            Fit::Exact => self.length,
            _ => self.length.next_power_of_two(),
        }
    }

    fn invert(&mut self) {
        let _ = !&mut self.used[self.start..][..self.length];
    }

    #[inline(always)]
    fn answer(&mut self, response: impl Into<Response>, next: State) -> State {
        self.front.send(response);
        next
    }
}

impl Clocked for Ema {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let (outputs, job) = self.front.tick(inputs, self.state == State::Idle, false);
        let end = self.start + self.length;
        self.state = match self.state {
            _ if inputs.rst => State::Boot,
            State::Idle => job.map_or(State::Idle, |job| self.start(job)),
            State::Boot => self.clear(self.chunks),
            State::Clear => {
                self.front.send(Status::Ok);
                self.clear(self.start)
            }
            State::Search => {
                let window = self.window();
                self.countdown.load(|enables| {
                    or_prefix::highest_windows(self.used.as_raw_slice(), window, enables)
                });
                State::Countdown
            }
            State::Countdown if !self.countdown.done() => {
                self.countdown.step();
                State::Countdown
            }
            State::Countdown => match self.countdown.winner() {
                Some(start) => {
                    self.start = start;
                    self.answer(
                        Response::granted(self.base + ((start as u32) << self.shift)),
                        State::Invert,
                    )
                }
                None => self.answer(Status::OutOfMemory, State::Idle),
            },
            State::Measure => State::Check,
            State::Check if end <= self.limit && self.used[self.start..end].all() => {
                self.answer(Status::Ok, State::Invert)
            }
            State::Check => self.answer(Status::BadAddress, State::Idle),
            State::Invert => {
                self.invert();
                State::Idle
            }
        };
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.state.into()));
        probe("start", Reading::Word(self.start as u32));
        probe("length", Reading::Word(self.length as u32));
        probe("limit", Reading::Word(self.limit as u32));
        probe(
            "vector.chunks",
            Reading::Vector { words: self.used.as_raw_slice(), width: self.chunks },
        );
        self.countdown.probe(probe);
    }
}
