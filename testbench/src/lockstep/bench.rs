//! The cycle-by-cycle loop and its checks.

use std::collections::VecDeque;

use hwalloc_model::Model;
use hwalloc_sim::{CompiledDesign, Error, Fault, Memory, RunningCore, Waveform};
use hwalloc_spec::{Config, Inputs, Op, Outputs, Pin, Request, Response, Status};

use super::{
    Outcome, Situation, Step,
    noise::Noise,
    payloads::Payloads,
    rams,
    run::{Exchange, Rig},
};

pub struct Bench<'a> {
    model: Model,
    rtl: Box<dyn RunningCore + 'a>,
    waveform: Option<&'a mut Waveform>,
    memory: Memory,
    mem_latency: u64,
    /// The bits that `req_op` has.
    op_mask: u32,
    pins: Vec<Pin>,
    payloads: Payloads,
    noise: Noise,
    /// Accepted requests whose answers have not been taken, each with the reference's.
    awaited: VecDeque<Exchange>,
    answer_seen: bool,
    patience: u64,
    config: &'a Config,
    /// The address that the last request freed, and the cycle that accepted it.
    last_free: Option<(u32, u64)>,
    /// The address that the last request was granted, and the cycle that accepted it.
    last_grant: Option<(u32, u64)>,
    /// The cycles on end in which the core was ready, and had no request.
    idle: u32,
    outcome: Outcome,
}

#[derive(Clone, Copy)]
enum Drive {
    Idle,
    Offer { request: Request, extra: bool },
    Reset,
}

impl<'a> Bench<'a> {
    pub fn new(
        design: &'a CompiledDesign,
        mem_latency: u32,
        waveform: Option<&'a mut Waveform>,
    ) -> Result<Self, Error> {
        let config = design.config();
        Ok(Self {
            model: Model::new(config),
            rtl: design.power_up()?,
            waveform,
            memory: Memory::new(config),
            mem_latency: mem_latency.into(),
            op_mask: (1 << config.op_bits()) - 1,
            pins: Outputs::pins(config),
            payloads: Payloads::new(config),
            noise: Noise::new(0),
            awaited: VecDeque::new(),
            answer_seen: false,
            patience: Noise::patience(config, mem_latency),
            config,
            last_free: None,
            last_grant: None,
            idle: 0,
            outcome: Outcome::default(),
        })
    }

    fn until(&mut self, drive: Drive, done: impl Fn(&Self, bool) -> bool) -> Result<(), Error> {
        for _ in 0..self.patience {
            let ready = self.cycle(drive)?;
            if done(self, ready) {
                return Ok(());
            }
        }
        Err(Fault::Stuck(format!("the core finished no request in {} cycles", self.patience))
            .into())
    }

    /// One cycle. Says whether the core was ready and, if a request is on offer, accepted it.
    fn cycle(&mut self, drive: Drive) -> Result<bool, Error> {
        let cycle = self.outcome.cycles;
        let gust = self.noise.next();
        let [first, second, third] = gust.garbage;
        let garbage = Request::new(Op::from_code(third & self.op_mask), first, second);
        let read = self.memory.read_data(cycle);
        let mut inputs = Inputs {
            rst: false,
            req_valid: false,
            req: garbage,
            rsp_ready: !gust.response_waits,
            mem_ready: !gust.memory_stalls,
            mem_rvalid: read.is_some(),
            mem_rdata: read.unwrap_or(third),
        };
        match drive {
            Drive::Offer { request, .. } if !gust.request_waits => {
                (inputs.req_valid, inputs.req) = (true, request)
            }
            Drive::Reset => {
                (inputs.rst, inputs.req_valid, inputs.req.size) =
                    (true, first & 1 == 1, first >> 27)
            }
            _ => {}
        }

        let pins = self.compare(
            &inputs,
            inputs.req_valid && matches!(drive, Drive::Offer { extra: false, .. }),
        )?;
        let is_idle = pins.req_ready && !inputs.req_valid && self.awaited.is_empty();
        self.idle = if is_idle { self.idle + 1 } else { 0 };
        if !inputs.rst {
            rams::watch(&mut self.outcome.rams, self.rtl.ram_accesses(), self.idle)?;
            let seen = &mut self.outcome.situations;
            seen.note(Situation::ResponseWaits, || pins.rsp_valid && !inputs.rsp_ready);
            seen.note(Situation::MemoryStalls, || pins.mem_valid && !inputs.mem_ready);
            if pins.rsp_valid {
                self.check_answer(pins.rsp, inputs.rsp_ready)?;
            }
            if pins.mem_valid && inputs.mem_ready {
                self.memory.accept(&pins, cycle + self.mem_latency + gust.extra_latency)?;
            }
        }
        self.outcome.cycles += 1;
        Ok(pins.req_ready && (inputs.req_valid || matches!(drive, Drive::Idle)))
    }

    /// `counts` says that one of the workload's own requests is on offer.
    fn compare(&mut self, inputs: &Inputs, counts: bool) -> Result<Outputs, Error> {
        let model = self.model.tick(inputs);
        let rtl = match &mut self.waveform {
            Some(waveform) => {
                let requests = [self.outcome.requests, self.outcome.requests + u64::from(counts)];
                waveform.tick(&mut *self.rtl, self.outcome.cycles, requests, inputs, Some(&model))
            }
            None => self.rtl.tick(inputs, None),
        }?;
        if rtl == model {
            return Ok(model);
        }
        let (model, rtl) = (model.values(), rtl.values());
        let differs = |pin: &&Pin| model[pin.slot] != rtl[pin.slot];
        let &Pin { name, slot, .. } = self.pins.iter().find(differs).expect("the outputs differ");
        Err(Fault::Pin { pin: name.into(), model: model[slot], rtl: rtl[slot] }.into())
    }

    fn check_answer(&mut self, core: Response, taken: bool) -> Result<(), Fault> {
        let exchange = *self.awaited.front().ok_or(Fault::Unasked)?;
        exchange.check(core)?;
        if !self.answer_seen {
            self.payloads.answered(&mut self.memory, exchange.request, exchange.answer);
        }
        self.answer_seen = !taken;
        if taken {
            self.awaited.pop_front();
        }
        Ok(())
    }
}

impl Rig for Bench<'_> {
    fn outcome(&mut self) -> &mut Outcome {
        &mut self.outcome
    }

    fn send(&mut self, exchange: Exchange, step: Step) -> Result<(), Error> {
        let Exchange { request, answer } = exchange;
        self.until(Drive::Offer { request, extra: step.extra }, |_, accepted| accepted)?;
        self.noise = Noise::new(step.noise);
        self.payloads.accepted(&mut self.memory, request, answer)?;
        self.awaited.push_back(exchange);

        let succeeds = |op| request.op == op && answer.status == Status::Ok;
        let (seen, now) = (&mut self.outcome.situations, self.outcome.cycles);
        seen.note(Situation::PipelineFull, || self.awaited.len() as u32 == self.config.under_way());
        seen.note(Situation::PromptReuse, || {
            let then = now.saturating_sub(self.config.interval().unwrap_or(0).into());
            succeeds(Op::Alloc) && self.last_free == Some((answer.addr, then))
        });
        seen.note(Situation::PromptFree, || {
            succeeds(Op::Free) && self.last_grant == Some((request.addr, now - 1))
        });
        self.last_grant = succeeds(Op::Alloc).then_some((answer.addr, now));
        self.last_free = succeeds(Op::Free).then_some((request.addr, now));
        Ok(())
    }

    fn reset(&mut self, after: u32, noise: u64) -> Result<(), Error> {
        for _ in 0..after {
            self.cycle(Drive::Idle)?;
        }
        self.outcome.situations.note(Situation::ResetUnderWay, || !self.awaited.is_empty());
        self.payloads.release_all(&mut self.memory)?;
        self.noise = Noise::new(noise);
        for _ in 0..2 {
            self.cycle(Drive::Reset)?;
        }
        self.memory.reset();
        self.awaited.clear();
        self.answer_seen = false;
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.until(Drive::Idle, |bench, _| bench.idle > 2 * rams::SETTLING)?;
        Ok(self.payloads.release_all(&mut self.memory)?)
    }
}
