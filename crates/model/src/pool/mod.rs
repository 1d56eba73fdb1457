//! Pools of equal blocks, with a request in every cycle.
//!
//! The model works each answer out in one step, and its queue holds that back as long as the RTL's
//! stages do. So it has none of their forwarding, and checks all of it.

mod free_list;

use std::collections::VecDeque;

use hwalloc_spec::{Config, Inputs, Op, Outputs, Response, Status};

pub use free_list::{FreeList, FreeListInputs, FreeListOutputs};

use crate::{
    Clocked, Probe, Reading,
    counts::Counts,
    decode::Job,
    front_end::{FrontEnd, Queue},
};

/// One pool, in minimum blocks.
struct Ring {
    size: u32,
    start: u32,
    end: u32,
    /// The free blocks, oldest first.
    free: VecDeque<u32>,
}

impl Ring {
    /// Every pool of `config`, each still empty.
    fn all(config: &Config) -> Vec<Self> {
        let (pools, mut end) = (config.pools().expect("the core has pools"), 0);
        Vec::from_iter(pools.iter().map(|(bytes, count)| {
            let (size, start) = (bytes >> config.block_shift(), end);
            end += size * count;
            Self { size, start, end, free: VecDeque::with_capacity(count as usize) }
        }))
    }
}

pub struct Pool {
    base: u32,
    shift: u32,
    rings: Vec<Ring>,
    /// By minimum block: whether a live block starts there.
    live: Vec<bool>,
    counts: Counts,
    /// The cycles for which a reset or an init still keeps requests out.
    setting_up: u32,
    /// The rings must be filled before the next request.
    is_stale: bool,
    accepted: Option<Job>,
    front: FrontEnd<Queue>,
}

impl Pool {
    pub fn new(config: &Config) -> Self {
        Self {
            base: config.base(),
            shift: config.block_shift(),
            rings: Ring::all(config),
            live: vec![false; config.blocks() as usize],
            counts: Counts::new(config),
            setting_up: config.blocks() + 1,
            is_stale: true,
            accepted: None,
            front: FrontEnd::new(config, Queue::new(config)),
        }
    }

    fn restart(&mut self) {
        (self.setting_up, self.is_stale) = (self.live.len() as u32 + 1, true);
    }

    fn fill(&mut self) {
        self.live.fill(false);
        for Ring { size, start, end, free } in &mut self.rings {
            free.clear();
            free.extend((*start..*end).step_by(*size as usize));
        }
    }

    fn owner(&mut self, index: u32) -> &mut Ring {
        let place = self.rings.partition_point(|ring| ring.end <= index);
        &mut self.rings[place]
    }

    #[inline(always)]
    fn answer(&mut self, job: Job) -> Response {
        match job {
            Job::Init { .. } => Status::Ok.into(),
            Job::Alloc { blocks } => {
                let place = self.rings.partition_point(|ring| u64::from(ring.size) < blocks);
                let Some(index) = self.rings.get_mut(place).and_then(|ring| ring.free.pop_front())
                else {
                    return Status::OutOfMemory.into();
                };
                self.live[index as usize] = true;
                self.counts.grant(index);
                Response::granted(self.base + (index << self.shift))
            }
            Job::Free { index, .. } if self.live[index as usize] => {
                let left = self.counts.release(index);
                if left == 0 {
                    self.live[index as usize] = false;
                    self.owner(index).free.push_back(index);
                }
                Response::granted(left)
            }
            Job::Extension(job) if self.live[job.index as usize] => match job.op {
                Op::Size => Response::granted(self.owner(job.index).size << self.shift),
                Op::Retain => self.counts.retain(job.index, job.count),
                _ => unreachable!("this core serves no other request"),
            },
            Job::Free { .. } | Job::Extension(_) => Status::BadAddress.into(),
        }
    }
}

impl Clocked for Pool {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let (outputs, job) = self.front.tick(inputs, self.setting_up == 0, false);
        let earlier = std::mem::replace(&mut self.accepted, job);
        if inputs.rst {
            self.restart();
            return outputs;
        }
        if std::mem::take(&mut self.is_stale) {
            self.fill();
        }
        self.setting_up = self.setting_up.saturating_sub(1);
        if let Some(earlier) = earlier {
            let response = self.answer(earlier);
            self.front.send(response);
        }
        if let Some(Job::Init { .. }) = job {
            self.restart();
        }
        outputs
    }

    fn probe(&self, probe: &mut Probe<'_>) {
        probe("state", Reading::State(if self.setting_up == 0 { "Open" } else { "SetUp" }));
    }
}
