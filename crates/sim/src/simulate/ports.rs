//! Several requesters that each replay a trace on one core's model.

use std::collections::VecDeque;

use hwalloc_model::{Arbiter, Driven, Model};
use hwalloc_spec::{Config, Inputs, Op, Outputs, Request, Response, Status};
use hwalloc_trace::Event;

use super::{Histogram, Pace};
use crate::{Error, Events, Memory, replayed_size};

/// What one port went through.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct PortReport {
    /// Its allocs and frees. The free of a block that was refused is skipped.
    pub requests: u64,
    /// Its allocs that were refused.
    pub failed: u64,
    /// The cycles from the start to its last answer.
    pub cycles: u64,
    /// For each request, the cycles for which it waited at the port until the core took it.
    pub wait: Histogram,
    /// For each request, the cycles from its acceptance at the port to its answer there.
    pub answer: Histogram,
}

#[derive(Clone, Copy)]
struct Flight {
    request: Request,
    slot: usize,
    accepted_at: u64,
}

struct Requester<'a> {
    events: Box<Events<'a>>,
    next: Option<Event>,
    /// By slot: the block's address, unless it was refused.
    blocks: Vec<Option<u32>>,
    open: VecDeque<Flight>,
    rests_until: u64,
    report: PortReport,
}

impl Requester<'_> {
    /// A request waits for the answer to its own block's alloc; with a gap, for every answer.
    fn offer(&mut self, cycle: u64, pace: Pace) -> Result<Option<Flight>, Error> {
        while let Some(event) = self.next {
            let (Event::Alloc { slot, size, .. } | Event::Free { slot, size, .. }) = event;
            let (slot, size) = (slot as usize, replayed_size(size));
            let holds_it_up = |it: &Flight| it.slot == slot && it.request.op == Op::Alloc;
            if cycle < self.rests_until
                || self.open.iter().any(|it| pace.gap.is_some() || holds_it_up(it))
            {
                break;
            }
            self.blocks.resize(self.blocks.len().max(slot + 1), None);
            let request = match event {
                Event::Alloc { .. } => Some(Request::alloc(size)),
                Event::Free { .. } => self.blocks[slot].map(|address| Request::free(address, size)),
            };
            if let Some(request) = request {
                return Ok(Some(Flight { request, slot, accepted_at: cycle }));
            }
            self.next = self.events.next().transpose()?;
        }
        Ok(None)
    }

    fn take(&mut self, response: Response, cycle: u64, pace: Pace) {
        let Some(Flight { request, slot, accepted_at }) = self.open.pop_front() else { return };
        if request.op == Op::Alloc {
            self.blocks[slot] = (response.status == Status::Ok).then_some(response.addr);
            self.report.failed += u64::from(response.status != Status::Ok);
        }
        self.report.requests += 1;
        self.report.cycles = cycle;
        self.report.answer.add(cycle - accepted_at);
        self.rests_until = pace.gap.map_or(0, |gap| cycle + 1 + u64::from(gap));
    }
}

struct Core {
    model: Model,
    memory: Memory,
    latency: u64,
    cycle: u64,
}

impl Core {
    fn tick(&mut self, offer: Option<Request>) -> Result<Outputs, Error> {
        let read = self.memory.read_data(self.cycle);
        let pins = self.model.tick(&Inputs {
            rst: false,
            req_valid: offer.is_some(),
            req: offer.unwrap_or_default(),
            rsp_ready: true,
            mem_ready: true,
            mem_rvalid: read.is_some(),
            mem_rdata: read.unwrap_or(0),
        });
        if pins.mem_valid {
            self.memory.accept(&pins, self.cycle + self.latency)?;
        }
        self.cycle += 1;
        Ok(pins)
    }
}

/// Replays one trace on each of the ports of `config`, all from the same cycle on.
pub fn simulate_ports(
    config: &Config,
    pace: Pace,
    traces: Vec<Box<Events>>,
) -> Result<Vec<PortReport>, Error> {
    let (model, memory) = (Model::new(config), Memory::new(config));
    let mut core = Core { model, memory, latency: pace.mem_latency.into(), cycle: 0 };
    let mut init = config.description().books_in_memory.then(|| config.whole_init(0));
    core.memory.expect_init(0);
    while !core.tick(init)?.req_ready || init.take().is_some() {}

    let mut requesters = Vec::new();
    for mut events in traces {
        let (next, report) = (events.next().transpose()?, PortReport::default());
        let (blocks, open) = Default::default();
        requesters.push(Requester { events, next, blocks, open, rests_until: 0, report });
    }
    let (mut arbiter, mut driven) = (Arbiter::<Flight>::new(config), Vec::new());
    for cycle in 0.. {
        if requesters.iter().all(|it| it.next.is_none() && it.open.is_empty()) {
            break;
        }
        driven.clear();
        for requester in &mut requesters {
            driven.push(Driven { offer: requester.offer(cycle, pace)?, takes: true });
        }
        let turn = arbiter.turn();
        let pins = core.tick(turn.map(|(_, flight)| flight.request))?;
        if let Some((port, flight)) = turn.filter(|_| pins.req_ready) {
            requesters[port].report.wait.add(cycle - flight.accepted_at - 1);
        }
        let shown = arbiter.tick(&pins, &driven);
        for ((requester, shown), driven) in requesters.iter_mut().zip(shown).zip(&driven) {
            if shown.valid {
                requester.take(shown.response, cycle, pace);
            }
            if let Some(flight) = driven.offer.filter(|_| shown.ready) {
                requester.open.push_back(flight);
                requester.next = requester.events.next().transpose()?;
            }
        }
    }
    Ok(requesters.into_iter().map(|requester| requester.report).collect())
}
