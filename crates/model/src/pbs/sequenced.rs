//! PBS taking one request at a time.

use hwalloc_spec::{Config, Inputs, Outputs, Response, Status};

use super::tree::{BlockRequest, Path, Plan, Tree};
use crate::{
    Clocked, Probe, Reading,
    decode::{Job, fitting_levels},
    front_end::FrontEnd,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
enum State {
    Boot,
    Idle,
    Seed,
    Find,
    ReadHead,
    ReadPath,
    Classify,
    Resolve,
    Write,
}

pub struct Sequenced {
    blocks: u32,
    state: State,
    fits: u32,
    index: u32,
    request: BlockRequest,
    path: Path,
    plan: Plan,
    tree: Tree,
    front: FrontEnd,
}

impl Sequenced {
    pub fn new(config: &Config) -> Self {
        Self {
            blocks: config.blocks(),
            state: State::Boot,
            fits: 0,
            index: 0,
            request: BlockRequest::Free,
            path: Path::default(),
            plan: Plan::Nothing,
            tree: Tree::new(config),
            front: FrontEnd::new(config, None),
        }
    }

    #[inline(always)]
    fn start(&mut self, job: Job) -> State {
        match job {
            Job::Alloc { blocks } => {
                self.fits = fitting_levels(blocks);
                State::Find
            }
            Job::Free { index, .. } => {
                (self.request, self.index) = (BlockRequest::Free, index);
                State::ReadPath
            }
            Job::Extension(job) => {
                (self.request, self.index) = BlockRequest::of(job);
                State::ReadPath
            }
            Job::Init { blocks } => {
                self.index = blocks;
                State::Seed
            }
        }
    }

    #[inline(always)]
    fn answer(&mut self, (plan, response): (Plan, Response), next: State) -> State {
        self.plan = plan;
        self.front.send(response);
        next
    }
}

impl Clocked for Sequenced {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let (outputs, job) = self.front.tick(inputs, self.state == State::Idle, false);
        self.state = match self.state {
            _ if inputs.rst => State::Boot,
            State::Idle => job.map_or(State::Idle, |job| self.start(job)),
            State::Boot => {
                self.tree.write(Plan::Seed { blocks: self.blocks });
                State::Idle
            }
            State::Seed => {
                self.tree.write(Plan::Seed { blocks: self.index });
                self.answer((Plan::Nothing, Status::Ok.into()), State::Idle)
            }
            State::Find => {
                let planned = self.tree.plan_alloc(self.fits);
                self.answer(planned, State::ReadHead)
            }
            // No RAM changes between a read edge and its use, so the tree looks the word up then.
            State::ReadHead => State::Write,
            State::ReadPath => State::Classify,
            State::Classify => {
                self.path = self.tree.classify(self.index);
                State::Resolve
            }
            State::Resolve => {
                let planned = self.tree.resolve(self.request, self.index, self.path);
                self.answer(planned, State::Write)
            }
            State::Write => {
                self.tree.write(self.plan);
                State::Idle
            }
        };
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(self.state.into()));
        probe("fits", Reading::Word(self.fits));
        probe("index", Reading::Word(self.index));
        self.tree.probe(self.plan, probe);
    }
}
