//! The direct window, as a program and its interrupt handlers use it.

use hwalloc_regmap::{DIRECT_STRIDE_BITS, register};
use hwalloc_sim::Error;
use hwalloc_spec::{Op, Request, Status};

use super::{Cpu, bus::Access, require_read};
use crate::{Situation, lockstep::run::Exchange};

impl Cpu<'_> {
    /// The offset of the direct window, if there is one.
    pub(super) fn window(&self) -> Option<u32> {
        register("DIRECT").constant(self.config).filter(|_| self.config.is_direct())
    }

    /// Makes a request in one access. Returns false if it does not go that way.
    pub(super) fn send_directly(&mut self, exchange: Exchange) -> Result<bool, Error> {
        let Some(window) = self.window().filter(|_| !self.board.noise.chance(2)) else {
            return Ok(false);
        };
        let Request { op, size, addr, .. } = exchange.request;
        let blocks = size.div_ceil(self.config.min_block());
        match op {
            Op::Free => self.write(window, addr)?,
            Op::Alloc if blocks < window >> DIRECT_STRIDE_BITS => {
                self.alloc_directly(window, blocks, exchange.answer.addr)?;
                self.board.outcome.situations.note(Situation::DirectAlloc, || true);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn alloc_directly(&mut self, window: u32, blocks: u32, expected: u32) -> Result<(), Error> {
        let offset = window + (blocks << DIRECT_STRIDE_BITS);
        if self.posts() && self.board.noise.chance(2) {
            // Another CPU's write meets the read. It is refused, so either may reach the core first.
            self.post_read(offset, "the direct window", expected)?;
            self.free_nothing(window)?;
            return self.read(register("ID"), true).map(drop);
        }
        let read = self.access(Access::read(offset))?.data;
        let name = format!("the direct window, asked for {blocks} minimum blocks,");
        Ok(require_read(&name, read, expected)?)
    }

    /// A direct free of an address at which no block can start.
    fn free_nothing(&mut self, window: u32) -> Result<(), Error> {
        let request = Request::free(self.config.base() + 1, 0);
        self.expected.count(Exchange { request, answer: Status::BadAddress.into() });
        self.write(window, request.addr)
    }

    /// A direct alloc of the most that the window can ask for, or of nothing if the heap has so much.
    pub(super) fn ask_for_too_much(&mut self, window: u32) -> Result<(), Error> {
        let most = (window >> DIRECT_STRIDE_BITS) - 1;
        if most <= self.config.blocks() {
            return self.alloc_directly(window, 0, 0);
        }
        let request = Request::alloc(u32::MAX);
        self.expected.count(Exchange { request, answer: Status::OutOfMemory.into() });
        self.alloc_directly(window, most, 0)
    }

    /// At times, a handler's direct requests. They are refused, so the reference need not hear of them.
    pub(super) fn interrupt_at_times(&mut self) -> Result<(), Error> {
        if self.has_instructions() && self.board.noise.chance(4) {
            return self.instruct_in_vain();
        }
        match self.window().filter(|_| self.board.noise.chance(4)) {
            Some(window) if self.board.noise.chance(2) => self.free_nothing(window),
            Some(window) => self.alloc_directly(window, 0, 0),
            None => Ok(()),
        }
    }
}
