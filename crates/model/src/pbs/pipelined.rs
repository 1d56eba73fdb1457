//! PBS accepting a request every two cycles, or every one.

use std::collections::VecDeque;

use hwalloc_spec::{Config, Inputs, Outputs, Response, Status};

use super::tree::{Plan, Tree};
use crate::{
    Clocked, Probe, Reading,
    decode::{Decoder, Job, fitting_levels},
};

/// The request in the planning stage.
#[derive(Clone, Copy, strum::IntoStaticStr)]
enum State {
    Boot,
    Idle,
    Refuse(Status),
    Seed { blocks: u32 },
    Find { fits: u32 },
    Resolve { index: u32 },
}

pub struct Pipelined {
    blocks: u32,
    two_cycles: bool,
    slots: usize,
    decoder: Decoder,
    state: State,
    /// The writes that wait a cycle, at interval 2.
    plan: Plan,
    tree: Tree,
    responses: VecDeque<Response>,
}

impl Pipelined {
    pub fn new(config: &Config, interval: u32) -> Self {
        let slots = if interval == 2 { 2 } else { 3 };
        Self {
            blocks: config.blocks(),
            two_cycles: interval == 2,
            slots,
            decoder: Decoder::new(config),
            state: State::Boot,
            plan: Plan::Nothing,
            tree: Tree::new(config),
            responses: VecDeque::with_capacity(slots),
        }
    }

    /// Forwarding makes the RAMs' outputs include every earlier write, so the tree is up to date.
    #[inline(always)]
    fn plan(&mut self) -> Plan {
        let (plan, response) = match self.state {
            State::Boot => return Plan::Seed { blocks: self.blocks },
            State::Idle => return Plan::Nothing,
            State::Refuse(status) => (Plan::Nothing, status.into()),
            State::Seed { blocks } => (Plan::Seed { blocks }, Status::Ok.into()),
            State::Find { fits } => self.tree.plan_alloc(fits),
            State::Resolve { index } => Tree::plan_free(index, self.tree.classify(index)),
        };
        self.responses.push_back(response);
        plan
    }
}

impl Clocked for Pipelined {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let req_ready = match self.state {
            State::Boot => false,
            State::Idle => self.responses.len() < self.slots,
            _ => !self.two_cycles && self.responses.len() + 1 < self.slots,
        };
        let front = self.responses.front().copied();
        let outputs = Outputs {
            req_ready,
            rsp_valid: front.is_some(),
            rsp: front.unwrap_or_default(),
            ..Outputs::default()
        };
        if inputs.rst {
            (self.state, self.plan) = (State::Boot, Plan::Nothing);
            self.responses.clear();
            return outputs;
        }
        if inputs.rsp_ready {
            self.responses.pop_front();
        }

        let planned = self.plan();
        let held = std::mem::replace(&mut self.plan, planned);
        self.tree.write(if self.two_cycles { held } else { planned });

        self.state = match (req_ready && inputs.req_valid).then(|| self.decoder.decode(&inputs.req))
        {
            None => State::Idle,
            Some(Job::Alloc { blocks }) => State::Find { fits: fitting_levels(blocks) },
            Some(Job::Free { index, .. }) => State::Resolve { index },
            Some(Job::Init { blocks }) => State::Seed { blocks },
            Some(Job::Refuse(status)) => State::Refuse(status),
        };
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.state.into()));
        probe("queue.filled", Reading::Word(self.responses.len() as u32));
        self.tree.probe(self.plan, probe);
    }
}
