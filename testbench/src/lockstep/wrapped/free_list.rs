//! Lockstep for `--bus free-list`: each pin in every cycle, and each grant and refusal by the reference.
//!
//! It has no requests, so it takes a workload's steps loosely. An alloc takes the next grant, with a
//! count from the noise. Frees queue up and go out meanwhile, so the two streams often meet on one edge.

use std::collections::VecDeque;

use hwalloc_hdl::Interface;
use hwalloc_model::{FreeList, FreeListInputs};
use hwalloc_policy::Reference;
use hwalloc_sim::{Error, Fault};
use hwalloc_spec::{Config, Op, Request, Response, Status};

use super::board::{Board, In, Out};
use crate::{
    Action, Coverage, Mismatch, Outcome, Situation, Step, Workload,
    lockstep::{noise::Noise, rams, run::Exchange},
};

/// The edges from a free to its `bad_free`.
const VERDICT_DELAY: usize = 4;
/// The cycles after a free by which its block is on offer, if no other is.
const SETTLING: u32 = 6;

pub struct FreeListRig<'a> {
    config: &'a Config,
    board: Board<'a>,
    inputs: [In; 3],
    count_pin: Option<In>,
    outputs: [Out; 5],
    model: FreeList,
    reference: Reference,
    /// The bytes of a block, and how many there are.
    pool: (u32, u32),
    /// By slot: the last block granted there, and its references that no free is queued for.
    slots: Vec<Option<(u32, u32)>>,
    /// The addresses that wait to be freed.
    frees: VecDeque<u32>,
    /// Whether the reference refused a free, on each of the last edges.
    refusals: VecDeque<bool>,
    live: u32,
    /// The blocks that the last edge granted and freed.
    just_granted: Option<u32>,
    just_freed: Option<u32>,
    steps: usize,
}

impl<'a> FreeListRig<'a> {
    pub fn new(config: &'a Config, mut board: Board<'a>) -> Self {
        board.outcome.situations = Coverage::new(config, Interface::FreeList);
        Self {
            config,
            inputs: ["alloc_ready", "free_valid", "free_addr"].map(|pin| board.input(pin)),
            count_pin: config.serves(Op::Retain).then(|| board.input("alloc_count")),
            outputs: ["alloc_valid", "alloc_addr", "free_ready", "bad_free", "free_blocks"]
                .map(|pin| board.output(pin)),
            board,
            model: FreeList::new(config),
            reference: Reference::new(config),
            pool: config.pools().and_then(|it| it.iter().next()).expect("it has one pool"),
            slots: Vec::new(),
            frees: VecDeque::new(),
            refusals: [false; VERDICT_DELAY].into(),
            live: 0,
            just_granted: None,
            just_freed: None,
            steps: 0,
        }
    }

    pub fn through(
        mut self,
        workload: &Workload<'_>,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Outcome, Error> {
        let (mut steps, limit) = (workload.steps(self.config)?, workload.request_limit());
        let mut take_all = || {
            while self.board.outcome.requests < limit
                && let Some(step) = steps.next().transpose()?
            {
                self.steps += 1;
                self.take(step)?;
                if self.steps.is_multiple_of(256) {
                    progress(self.board.outcome.requests);
                }
            }
            self.settle()
        };
        match take_all() {
            Err(Error::Fault(fault)) => {
                let cycle = self.board.outcome.cycles;
                self.board.outcome.mismatch = Some(Mismatch { cycle, fault, steps: self.steps })
            }
            other => other?,
        }
        Ok(self.board.outcome)
    }

    fn take(&mut self, step: Step) -> Result<(), Error> {
        self.board.noise = Noise::new(step.noise);
        let status = match step.action {
            Action::Reset { after } => return self.reset(after),
            Action::Raw(request) if request == self.config.whole_init(0) => return self.reset(0),
            Action::Alloc { slot, size } => self.alloc(slot, size)?,
            Action::Free { slot, offset, .. } => {
                let Some(Some((address, held))) = self.slots.get_mut(slot as usize) else {
                    return Ok(());
                };
                let owned = if offset == 0 { std::mem::take(held) } else { 0 };
                // A count too high to free is left for the next reset.
                let frees = owned.clamp(1, 64) as usize;
                self.frees.extend([address.wrapping_add_signed(offset)].repeat(frees));
                if owned > 0 { Status::Ok } else { Status::BadAddress }
            }
            Action::Raw(Request { op: Op::Free, addr, .. }) => {
                self.frees.push_back(addr);
                Status::BadAddress
            }
            _ => return Ok(()),
        };
        while self.frees.len() > self.board.noise.below(6) as usize + 1 {
            self.cycle(None)?;
        }
        self.board.request += u64::from(!step.extra);
        self.board.outcome.count(step, status);
        Ok(())
    }

    fn alloc(&mut self, slot: u32, size: u32) -> Result<Status, Error> {
        self.slots.resize(self.slots.len().max(slot as usize + 1), None);
        self.slots[slot as usize] = None;
        let (noise, highest) = (&mut self.board.noise, self.config.highest_count());
        let count = match noise.below(16) {
            1 => highest - noise.below(highest.min(2)),
            2 => noise.draw() as u32 & highest,
            small => (small % 4).min(highest),
        };
        for _ in 0..Noise::patience(self.config, 1) {
            if size > self.pool.0 {
                return Ok(Status::OutOfMemory);
            } else if self.live == self.pool.1 && self.frees.is_empty() {
                // Nothing is free, so a consumer that is ready must get nothing.
                self.cycle(Some(count))?;
                return Ok(Status::OutOfMemory);
            } else if let Some(address) = self.cycle(Some(count))? {
                let is_prompt = self.board.noise.chance(8);
                is_prompt.then(|| self.frees.push_front(address));
                self.slots[slot as usize] = Some((address, count.max(1) - u32::from(is_prompt)));
                return Ok(Status::Ok);
            }
        }
        Err(Fault::Stuck("a block is free, but none comes on offer".into()).into())
    }

    /// One cycle, in which a block may be taken with `count` references. Gives its address.
    fn cycle(&mut self, count: Option<u32>) -> Result<Option<u32>, Error> {
        let (pins, gust) = (self.model.outputs(), self.board.noise.next());
        let count = count.filter(|_| !gust.response_waits);
        let free = if !pins.free_ready {
            self.board.noise.chance(2).then_some(self.config.base())
        } else if pins.alloc_valid && self.board.noise.chance(32) {
            Some(pins.alloc_addr)
        } else {
            // Out of order, the frees of one block come one, two and three cycles apart.
            let place = self.board.noise.below(3) as usize % self.frees.len().max(1);
            (!gust.request_waits).then(|| self.frees.remove(place)).flatten()
        };
        let inputs = FreeListInputs {
            rst: false,
            alloc_ready: count.is_some(),
            alloc_count: count.unwrap_or(gust.garbage[0]),
            free_valid: free.is_some(),
            free_addr: free.unwrap_or(gust.garbage[1]),
        };
        let values = [inputs.alloc_ready.into(), inputs.free_valid.into(), inputs.free_addr];
        self.inputs.into_iter().zip(values).for_each(|(pin, value)| self.board.set(pin, value));
        self.count_pin.into_iter().for_each(|pin| self.board.set(pin, inputs.alloc_count));
        self.board.tick()?;
        self.model.tick(&inputs);
        let expected = [
            pins.alloc_valid.into(),
            pins.alloc_addr,
            pins.free_ready.into(),
            pins.bad_free.into(),
            pins.free_blocks,
        ];
        (self.outputs.into_iter().zip(expected))
            .try_for_each(|(pin, value)| self.board.expect(pin, value))?;

        let grant = count.filter(|_| pins.alloc_valid).map(|count| (pins.alloc_addr, count));
        self.judge(free.filter(|_| pins.free_ready), grant, pins.bad_free)?;
        self.board.end_cycle();
        Ok(grant.map(|(address, _)| address))
    }

    /// Tells the reference of one edge. Its free comes first, as its grant is not live before it.
    fn judge(
        &mut self,
        free: Option<u32>,
        grant: Option<(u32, u32)>,
        bad_free: bool,
    ) -> Result<(), Fault> {
        let answer = free.map(|address| self.reference.answer(Request::free(address, 0)));
        let is_refused = answer.is_some_and(|answer| answer.status != Status::Ok);
        let freed = free.filter(|_| answer == Some(Response::granted(0)));
        self.refusals.push_back(is_refused);
        if self.refusals.pop_front() != Some(bad_free) {
            return Err(Fault::Rule("bad_free differs from the reference's verdict".into()));
        }
        let granted = grant.map(|(address, _)| address);
        if let Some((address, count)) = grant {
            let request = Request::alloc(1);
            Exchange { request, answer: self.reference.answer(request) }
                .check(Response::granted(address))?;
            self.reference.answer(Request::retain(address, count.saturating_sub(1)));
        }
        self.live = self.live + u32::from(grant.is_some()) - u32::from(freed.is_some());

        let seen = &mut self.board.outcome.situations;
        seen.note(Situation::Full, || self.live == self.pool.1);
        seen.note(Situation::DoubleFree, || is_refused && free == self.just_freed);
        seen.note(Situation::StillReferenced, || answer.is_some_and(|answer| answer.addr > 0));
        seen.note(Situation::PromptFree, || freed.is_some() && freed == self.just_granted);
        seen.note(Situation::GrantMeetsFree, || freed.is_some() && granted.is_some());
        seen.note(Situation::FreeTooEarly, || is_refused && free == granted);
        (self.just_granted, self.just_freed) = (granted, freed);
        Ok(())
    }

    /// Lets every free take effect, and holds `free_blocks` to the reference's count.
    fn settle(&mut self) -> Result<(), Error> {
        self.board.noise = Noise::new(0);
        while !self.frees.is_empty() || !self.model.outputs().free_ready {
            self.cycle(None)?;
        }
        (0..SETTLING).try_for_each(|_| self.cycle(None).map(drop))?;
        for idle in 1..=2 * rams::SETTLING {
            self.board.idle = idle;
            self.cycle(None)?;
        }
        self.board.idle = 0;
        self.board.expect(self.outputs[4], self.pool.1 - self.live)?;
        Ok(self.reference.check().map_err(|fault| Fault::Reference(fault.to_string()))?)
    }

    fn reset(&mut self, after: u32) -> Result<(), Error> {
        match after {
            0..8 => (0..after).try_for_each(|_| self.cycle(None).map(drop))?,
            _ => self.settle()?,
        }
        self.board.outcome.situations.note(Situation::ResetUnderWay, || self.just_freed.is_some());
        self.board.reset()?;
        self.model.tick(&FreeListInputs { rst: true, ..FreeListInputs::default() });
        (self.reference, self.refusals) =
            (Reference::new(self.config), [false; VERDICT_DELAY].into());
        self.slots.iter_mut().flatten().for_each(|(_, held)| *held = 0);
        self.frees.clear();
        self.live = 0;
        self.board.outcome.resets += 1;
        Ok(())
    }
}
