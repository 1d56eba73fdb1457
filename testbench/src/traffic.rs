//! A random requester, and a memory, that go by a core's own answers. So they can go on with a core that
//! is wrong, where the lockstep stops.

use std::collections::VecDeque;

use hwalloc_sim::{Fault, Memory};
use hwalloc_spec::{Config, InAddr, Inputs, Op, Outputs, Request, Status, operands};
use rand::{Rng, SeedableRng, seq::IteratorRandom};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Traffic {
    config: Config,
    pub memory: Memory,
    random: Xoshiro256PlusPlus,
    /// Each block's address and size.
    live: Vec<(u32, u32)>,
    open: VecDeque<Request>,
    offer: Request,
    cycle: u64,
}

impl Traffic {
    pub fn new(config: &Config, seed: u64) -> Self {
        Self {
            config: *config,
            memory: Memory::new(config),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            live: Vec::new(),
            open: VecDeque::new(),
            offer: config.whole_init(0),
            cycle: 0,
        }
    }

    pub fn drive(&mut self) -> Inputs {
        let read = self.memory.read_data(self.cycle);
        // A core with headers must not get the free of a block that an init has taken.
        let may_ask = self.open.iter().all(|request| request.op != Op::Init)
            && (self.offer.op != Op::Init || self.open.is_empty());
        Inputs {
            rst: false,
            req_valid: may_ask && self.random.random_ratio(3, 4),
            req: self.offer,
            rsp_ready: self.random.random_ratio(3, 4),
            mem_ready: self.random.random_ratio(7, 8),
            mem_rvalid: read.is_some(),
            mem_rdata: read.unwrap_or(0),
        }
    }

    /// Takes the edge. Fails if the core makes an access where it must not.
    pub fn observe(&mut self, inputs: &Inputs, pins: &Outputs) -> Result<(), Fault> {
        if pins.rsp_valid
            && inputs.rsp_ready
            && let Some(asked) = self.open.pop_front()
        {
            match asked.op {
                _ if pins.rsp.status != Status::Ok => {}
                Op::Alloc | Op::Aligned => self.live.push((pins.rsp.addr, asked.size)),
                Op::Free if pins.rsp.addr != 0 => self.live.push((asked.addr, asked.size)),
                _ => {}
            }
        }
        if inputs.req_valid && pins.req_ready {
            if self.offer.op == Op::Init {
                self.live.clear();
                self.memory.expect_init(0);
            }
            self.open.push_back(self.offer);
            let starts_afresh = self.random.random_ratio(1, if pins.fault { 8 } else { 400 });
            self.offer = if starts_afresh { self.config.whole_init(0) } else { self.choose() };
        }
        self.cycle += 1;
        match pins.mem_valid && inputs.mem_ready {
            true => self.memory.accept(pins, self.cycle + self.random.random_range(0..2)),
            false => Ok(()),
        }
    }

    fn choose(&mut self) -> Request {
        let Self { config, random, live, .. } = self;
        let heap = config.heap().min(1 << 31) as u32;
        let ops = config.requests().filter(|&op| op != Op::Init).chain([Op::Alloc, Op::Free]);
        let op = ops.choose(random).expect("there are some");
        let most = heap >> random.random_range(0..=heap.ilog2().saturating_sub(3));
        let size = random.random_range(0..=most);
        let stray = config.base().wrapping_add(random.random_range(0..heap / 4 + 8) * 4);
        let may_stray = !config.description().has_headers();
        match operands(config, op).map(|it| it.addr) {
            Some(InAddr::Alignment) => Request::aligned(size, 1 << random.random_range(0..10)),
            Some(InAddr::Block) if may_stray && random.random_ratio(1, 8) => {
                Request::new(op, size, stray)
            }
            Some(InAddr::Block) if !live.is_empty() => {
                let place = random.random_range(0..live.len());
                match op {
                    Op::Free => {
                        let (address, size) = live.swap_remove(place);
                        Request::free(address, size)
                    }
                    Op::Retain => Request::retain(live[place].0, size % 3),
                    _ => Request::new(op, size, live[place].0),
                }
            }
            Some(InAddr::Nothing) => Request::new(op, size, stray),
            _ => Request::alloc(size),
        }
    }
}
