//! The owners of live blocks, who overwrite them at once and expect them to stay so.

use hwalloc_sim::{Fault, Memory};
use hwalloc_spec::{Config, Op, Request, Response, Status};
use rustc_hash::FxHashMap;

pub struct Payloads {
    /// The other cores cannot touch the heap.
    at_risk: bool,
    sizes: FxHashMap<u32, u32>,
}

impl Payloads {
    pub fn new(config: &Config) -> Self {
        Self { at_risk: config.description().has_headers(), sizes: FxHashMap::default() }
    }

    /// On the edge that accepts `request`, which the reference has given `answer`.
    pub fn accepted(
        &mut self,
        memory: &mut Memory,
        request: Request,
        answer: Response,
    ) -> Result<(), Fault> {
        match (request.op, answer.status) {
            (Op::Free, Status::Ok) => self
                .sizes
                .remove(&request.addr)
                .map_or(Ok(()), |size| memory.check_intact(request.addr, size)),
            (Op::Init, Status::Ok) => {
                memory.expect_init(request.addr);
                self.release_all(memory)
            }
            _ => Ok(()),
        }
    }

    /// On the first edge at which `answer` shows.
    pub fn answered(&mut self, memory: &mut Memory, request: Request, answer: Response) {
        if self.at_risk && request.op == Op::Alloc && answer.status == Status::Ok {
            memory.overwrite(answer.addr, request.size);
            self.sizes.insert(answer.addr, request.size);
        }
    }

    pub fn release_all(&mut self, memory: &mut Memory) -> Result<(), Fault> {
        self.sizes.drain().try_for_each(|(address, size)| memory.check_intact(address, size))
    }
}
