//! Lockstep for a core behind several ports, streams or its heap's RAM: each pin, in every cycle.
//!
//! The reference answers the steps in order, so each goes to a port whose turn comes after that of the
//! step before. The other ports meanwhile make requests that are refused, and may overtake anything.

mod owners;
mod pins;

use std::collections::VecDeque;

use hwalloc_hdl::Interface;
use hwalloc_model::{Model, Shown};
use hwalloc_sim::{CompiledDesign, Error, Fault, Memory};
use hwalloc_spec::{Config, Inputs, Op, Outputs, Request, Status};

use super::Board;
use crate::{
    Outcome, Situation, Step,
    lockstep::{
        noise::Noise,
        payloads::Payloads,
        rams,
        run::{Exchange, Rig},
    },
};
use owners::Owners;
use pins::{MemoryPins, RequesterPins};

type Arbiter = hwalloc_model::Arbiter<Exchange>;
type Driven = hwalloc_model::Driven<Exchange>;

pub struct PortRig<'a> {
    config: &'a Config,
    board: Board<'a>,
    requesters: Vec<RequesterPins>,
    memory_pins: Option<MemoryPins>,
    owners: Option<Owners>,
    model: Model,
    arbiter: Option<Arbiter>,
    memory: Memory,
    mem_latency: u64,
    payloads: Payloads,
    /// The requests that the core has accepted, and whose answers it still holds.
    awaited: VecDeque<Exchange>,
    answer_seen: bool,
    /// The port at which the last step still waits for its turn.
    newest: Option<usize>,
    /// Whether the other ports make requests of their own.
    crowded: bool,
    patience: u64,
}

impl<'a> PortRig<'a> {
    pub fn new(design: &'a CompiledDesign, board: Board<'a>, mem_latency: u32) -> Self {
        let (config, interface) = (design.config(), design.interface());
        let (shared, has_ram) = (config.ports() > 1, interface == Interface::NativeWithRam);
        let requester = |port| {
            let prefix = if shared { format!("p{port}_") } else { String::new() };
            RequesterPins::new(&board, &prefix, interface == Interface::Axi4Stream)
        };
        Self {
            config,
            requesters: (0..config.ports()).map(requester).collect(),
            memory_pins: (config.has_memory_port() && !has_ram).then(|| MemoryPins::new(&board)),
            owners: has_ram.then(|| Owners::new(&board, config)),
            board,
            model: Model::new(config),
            arbiter: shared.then(|| Arbiter::new(config)),
            memory: Memory::new(config),
            mem_latency: mem_latency.into(),
            payloads: Payloads::new(config),
            awaited: VecDeque::new(),
            answer_seen: false,
            newest: None,
            crowded: false,
            patience: Noise::patience(config, mem_latency) * u64::from(config.ports()),
        }
    }

    fn choose_port(&mut self) -> usize {
        let Some(arbiter) = &self.arbiter else { return 0 };
        let too_early = |port: &usize| self.newest.is_some_and(|newest| newest != *port);
        let ports = Vec::from_iter(arbiter.rota().skip_while(too_early));
        ports[(1 + self.board.noise.below(ports.len() as u32) as usize) % ports.len()]
    }

    fn drive(&mut self, port: usize, step: Option<(usize, Exchange)>) -> Driven {
        let gust = self.board.noise.next();
        let [size, address, coin] = gust.garbage;
        let offer = match step {
            Some((chosen, exchange)) if chosen == port => (!gust.request_waits).then_some(exchange),
            _ => (self.crowded && coin & 1 == 1).then(|| Exchange {
                request: Request::new(Op::from_code(3), size, address),
                answer: Status::BadRequest.into(),
            }),
        };
        let driven = Driven { offer, takes: !gust.response_waits };
        self.requesters[port].drive(&mut self.board, driven);
        driven
    }

    /// One cycle. Says whether `step` was accepted at its port; without one, whether all is at rest.
    fn cycle(&mut self, step: Option<(usize, Exchange)>) -> Result<bool, Error> {
        self.board.scramble();
        let driven = Vec::from_iter((0..self.requesters.len()).map(|port| self.drive(port, step)));
        let turn = self.arbiter.as_ref().map(Arbiter::turn);
        let (offer, takes) = match turn {
            Some(turn) => (turn.map(|(_, exchange)| exchange), true),
            None => (driven[0].offer, driven[0].takes),
        };
        let pins = self.tick_core(offer, takes)?;

        let served = turn.flatten().filter(|_| pins.req_ready).map(|(port, _)| port);
        self.newest.take_if(|newest| served == Some(*newest));
        let shown = match &mut self.arbiter {
            Some(arbiter) => {
                let all_wait = || arbiter.rota().all(|port| arbiter.waits(port));
                self.board.outcome.situations.note(Situation::AllPortsWait, all_wait);
                arbiter.tick(&pins, &driven).to_vec()
            }
            None => {
                vec![Shown { ready: pins.req_ready, valid: pins.rsp_valid, response: pins.rsp }]
            }
        };
        for (pins, &shown) in self.requesters.iter().zip(&shown) {
            pins.check(&self.board, shown)?;
        }
        let stalls = |port: usize| shown[port].valid && !driven[port].takes;
        let seen = &mut self.board.outcome.situations;
        seen.note(Situation::ResponseWaits, || (0..shown.len()).any(stalls));
        seen.note(Situation::ServedPastAStall, || {
            served.is_some_and(|served| (0..shown.len()).any(|port| port != served && stalls(port)))
        });
        self.board.end_cycle();
        Ok(match step {
            Some((port, _)) => shown[port].ready && driven[port].offer.is_some(),
            None => pins.req_ready && !self.is_under_way(),
        })
    }

    fn is_under_way(&self) -> bool {
        !self.awaited.is_empty() || self.arbiter.as_ref().is_some_and(|it| !it.is_empty())
    }

    /// Runs the RTL and the core's model for a cycle, with the memory and the payloads' owners.
    fn tick_core(&mut self, offer: Option<Exchange>, takes: bool) -> Result<Outputs, Error> {
        let cycle = self.board.outcome.cycles;
        // A RAM inside neither stalls nor is late.
        let gust =
            if self.owners.is_some() { Noise::new(0).next() } else { self.board.noise.next() };
        let read = self.memory.read_data(cycle);
        let inputs = Inputs {
            rst: false,
            req_valid: offer.is_some(),
            req: offer.map(|exchange| exchange.request).unwrap_or_default(),
            rsp_ready: takes,
            mem_ready: !gust.memory_stalls,
            mem_rvalid: read.is_some(),
            mem_rdata: read.unwrap_or(gust.garbage[0]),
        };
        self.memory_pins.iter().for_each(|pins| pins.drive(&mut self.board, &inputs));
        self.owners.iter_mut().for_each(|owners| owners.drive(&mut self.board));
        self.board.tick()?;
        let pins = self.model.tick(&inputs);
        self.memory_pins.iter().try_for_each(|own| own.check(&self.board, &pins))?;
        self.owners.iter_mut().try_for_each(|own| own.check(&mut self.board, !pins.mem_valid))?;

        if pins.rsp_valid {
            self.check_answer(&pins, takes)?;
        }
        if pins.mem_valid && inputs.mem_ready {
            self.memory.accept(&pins, cycle + self.mem_latency + gust.extra_latency)?;
        }
        let stalls = || pins.mem_valid && !inputs.mem_ready;
        self.board.outcome.situations.note(Situation::MemoryStalls, stalls);
        if let Some(exchange) = offer.filter(|_| pins.req_ready) {
            self.payloads.accepted(&mut self.memory, exchange.request, exchange.answer)?;
            self.owners.iter_mut().for_each(|owners| owners.accepted(exchange));
            self.awaited.push_back(exchange);
        }
        Ok(pins)
    }

    fn check_answer(&mut self, pins: &Outputs, taken: bool) -> Result<(), Fault> {
        let exchange = *self.awaited.front().ok_or(Fault::Unasked)?;
        exchange.check(pins.rsp)?;
        if !self.answer_seen {
            self.payloads.answered(&mut self.memory, exchange.request, exchange.answer);
            self.owners.iter_mut().for_each(|owners| owners.answered(exchange));
        }
        self.answer_seen = !taken;
        if taken {
            self.awaited.pop_front();
        }
        Ok(())
    }

    fn until_done(&mut self, step: Option<(usize, Exchange)>) -> Result<(), Error> {
        for _ in 0..self.patience {
            if self.cycle(step)? {
                return Ok(());
            }
        }
        Err(Fault::Stuck(format!("the core finished no request in {} cycles", self.patience))
            .into())
    }
}

impl Rig for PortRig<'_> {
    fn outcome(&mut self) -> &mut Outcome {
        &mut self.board.outcome
    }

    fn send(&mut self, exchange: Exchange, step: Step) -> Result<(), Error> {
        let port = self.choose_port();
        self.until_done(Some((port, exchange)))?;
        self.board.request += u64::from(!step.extra);
        self.newest = self.arbiter.is_some().then_some(port);
        self.board.noise = Noise::new(step.noise);
        self.crowded = self.arbiter.is_some() && self.board.noise.chance(6);
        Ok(())
    }

    fn reset(&mut self, after: u32, noise: u64) -> Result<(), Error> {
        for _ in 0..after {
            self.cycle(None)?;
        }
        let cut_short = self.is_under_way();
        self.board.outcome.situations.note(Situation::ResetUnderWay, || cut_short);
        self.payloads.release_all(&mut self.memory)?;
        self.board.noise = Noise::new(noise);
        self.board.reset()?;
        (0..2).for_each(|_| _ = self.model.tick(&Inputs { rst: true, ..Inputs::default() }));
        self.arbiter = self.arbiter.take().map(|_| Arbiter::new(self.config));
        self.owners.iter_mut().for_each(Owners::reset);
        self.memory.reset();
        self.awaited.clear();
        (self.answer_seen, self.newest) = (false, None);
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.crowded = false;
        let has_no_owners = self.owners.is_none();
        self.until_done(None)?;
        // Owners go on using a RAM inside.
        for idle in (1..=2 * rams::SETTLING).filter(|_| has_no_owners) {
            self.board.idle = idle;
            self.cycle(None)?;
        }
        Ok(self.payloads.release_all(&mut self.memory)?)
    }
}
