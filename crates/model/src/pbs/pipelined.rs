//! PBS accepting a request every two cycles, or every one.
//!
//! At the pins, `--latency 4` differs only in that each answer comes two cycles later.

use hwalloc_spec::{Config, Inputs, Outputs, Status};

use super::tree::{BlockRequest, Plan, Tree};
use crate::{
    Clocked, Probe, Reading,
    decode::{Job, fitting_levels},
    front_end::{FrontEnd, Queue},
};

/// The request in the planning stage.
#[derive(Clone, Copy, strum::IntoStaticStr)]
enum State {
    Boot,
    Idle,
    Seed { blocks: u32 },
    Find { fits: u32 },
    Resolve { request: BlockRequest, index: u32 },
}

pub struct Pipelined {
    blocks: u32,
    two_cycles: bool,
    state: State,
    /// The writes that wait a cycle, at interval 2.
    plan: Plan,
    tree: Tree,
    front: FrontEnd<Queue>,
}

impl Pipelined {
    pub fn new(config: &Config, interval: u32) -> Self {
        Self {
            blocks: config.blocks(),
            two_cycles: interval == 2,
            state: State::Boot,
            plan: Plan::Nothing,
            tree: Tree::new(config),
            front: FrontEnd::new(config, Queue::new(config)),
        }
    }

    /// Forwarding makes the RAMs' outputs include every earlier write, so the tree is up to date.
    #[inline(always)]
    fn plan(&mut self) -> Plan {
        let (plan, response) = match self.state {
            State::Boot => return Plan::Seed { blocks: self.blocks },
            State::Idle => return Plan::Nothing,
            State::Seed { blocks } => (Plan::Seed { blocks }, Status::Ok.into()),
            State::Find { fits } => self.tree.plan_alloc(fits),
            State::Resolve { request, index } => {
                self.tree.resolve(request, index, self.tree.classify(index))
            }
        };
        self.front.send(response);
        plan
    }
}

impl Clocked for Pipelined {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let idle = match self.state {
            State::Boot => false,
            State::Idle => true,
            _ => !self.two_cycles,
        };
        let (outputs, job) = self.front.tick(inputs, idle, false);
        if inputs.rst {
            (self.state, self.plan) = (State::Boot, Plan::Nothing);
            return outputs;
        }

        let planned = self.plan();
        let held = std::mem::replace(&mut self.plan, planned);
        self.tree.write(if self.two_cycles { held } else { planned });

        self.state = match job {
            None => State::Idle,
            Some(Job::Alloc { blocks }) => State::Find { fits: fitting_levels(blocks) },
            Some(Job::Free { index, .. }) => State::Resolve { request: BlockRequest::Free, index },
            Some(Job::Extension(job)) => {
                let (request, index) = BlockRequest::of(job);
                State::Resolve { request, index }
            }
            Some(Job::Init { blocks }) => State::Seed { blocks },
        };
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.state.into()));
        self.tree.probe(self.plan, probe);
    }
}
