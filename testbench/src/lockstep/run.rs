//! Takes a workload's steps one by one, and keeps the count.

use std::iter;

use hwalloc_sim::{CompiledDesign, Error, Fault};
use hwalloc_spec::{Config, Op, Request, Response, Status};

use super::{
    Action, Coverage, Mismatch, Outcome, Step, Workload, requester::Requester, situations::Watch,
};

/// A request, and what the reference answers.
#[derive(Clone, Copy)]
pub struct Exchange {
    pub request: Request,
    pub answer: Response,
}

impl Exchange {
    /// Holds the core's answer to the reference's.
    pub fn check(self, core: Response) -> Result<(), Fault> {
        let Self { request, answer: reference } = self;
        if core == reference { Ok(()) } else { Err(Fault::Answer { request, core, reference }) }
    }
}

/// All that surrounds a design and checks it.
pub trait Rig {
    /// The run so far. The rig counts the cycles, and notes the situations that show only at the pins.
    fn outcome(&mut self) -> &mut Outcome;

    /// Whether the design's ports have a way to make `request`.
    fn can_send(&self, _request: Request) -> bool {
        true
    }

    /// Runs until the design has taken the request. Its answer may be checked later.
    fn send(&mut self, exchange: Exchange, step: Step) -> Result<(), Error>;

    /// Whether to go on from this step of a sweep to the collection's end, with [`Self::sweep_all`].
    fn would_sweep_all(&self, _step: Step) -> bool {
        false
    }

    /// Has the design make all these steps of a sweep. The last is the one that finds no garbage.
    fn sweep_all(&mut self, sweeps: &[Exchange], step: Step) -> Result<(), Error> {
        sweeps.iter().try_for_each(|&exchange| self.send(exchange, step))
    }

    /// Waits for `after` cycles, and resets the design.
    fn reset(&mut self, after: u32, noise: u64) -> Result<(), Error>;

    /// Checks all that is still to be checked.
    fn finish(&mut self) -> Result<(), Error>;
}

pub struct Run<'a, R> {
    config: &'a Config,
    rig: R,
    requester: Requester,
    watch: Watch,
    steps: usize,
    /// The workload's coming steps of a sweep that a whole sweep has made needless.
    swept_ahead: usize,
}

impl<'a, R: Rig> Run<'a, R> {
    pub fn new(design: &'a CompiledDesign, mut rig: R) -> Self {
        let config = design.config();
        rig.outcome().situations = Coverage::new(config, design.interface());
        Self {
            config,
            rig,
            requester: Requester::new(config),
            watch: Watch::new(config),
            steps: 0,
            swept_ahead: 0,
        }
    }

    pub fn through(
        mut self,
        workload: &Workload<'_>,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Outcome, Error> {
        match self.take_all(workload, progress) {
            Err(Error::Fault(fault)) => {
                self.rig.outcome().mismatch =
                    Some(Mismatch { cycle: self.rig.outcome().cycles, fault, steps: self.steps })
            }
            other => other?,
        }
        Ok(std::mem::take(self.rig.outcome()))
    }

    fn take_all(
        &mut self,
        workload: &Workload<'_>,
        progress: &mut dyn FnMut(u64),
    ) -> Result<(), Error> {
        let (mut steps, limit) = (workload.steps(self.config)?, workload.request_limit());
        while self.rig.outcome().requests < limit
            && let Some(step) = steps.next().transpose()?
        {
            self.steps += 1;
            self.take(step)?;
            if self.steps.is_multiple_of(256) {
                progress(self.rig.outcome().requests);
            }
        }
        self.rig.finish()?;
        Ok(self.requester.check()?)
    }

    fn take(&mut self, step: Step) -> Result<(), Error> {
        if let Action::Reset { after } = step.action {
            self.rig.reset(after, step.noise)?;
            self.requester.reset();
            self.swept_ahead = 0;
            self.watch = Watch::new(self.config);
            self.rig.outcome().resets += 1;
            return Ok(());
        }
        if step.action == sweep() && self.swept_ahead > 0 {
            self.swept_ahead -= 1;
            return Ok(());
        }
        let exchange = self.requester.resolve(step.action);
        let Some(exchange) = exchange.filter(|it| self.rig.can_send(it.request)) else {
            return Ok(());
        };
        self.requester.check_at_times()?;
        if exchange.request.op == Op::Sweep && self.rig.would_sweep_all(step) {
            self.sweep_all(exchange, step)?;
        } else {
            self.rig.send(exchange, step)?;
            self.note_situations(exchange);
        }
        self.rig.outcome().count(step, exchange.answer.status);
        Ok(())
    }

    fn sweep_all(&mut self, first: Exchange, step: Step) -> Result<(), Error> {
        let next = |last: &Exchange| {
            (last.answer.status == Status::Ok).then(|| self.requester.resolve(sweep())).flatten()
        };
        let sweeps = Vec::from_iter(iter::successors(Some(first), next));
        self.rig.sweep_all(&sweeps, step)?;
        self.swept_ahead = sweeps.len() - 1;
        sweeps.into_iter().for_each(|exchange| self.note_situations(exchange));
        Ok(())
    }

    fn note_situations(&mut self, Exchange { request, answer }: Exchange) {
        if !self.rig.outcome().situations.is_complete() {
            self.watch.see(request, answer, &mut self.rig.outcome().situations);
        }
    }
}

fn sweep() -> Action {
    Action::Raw(Request::sweep())
}
