//! Where a run's steps come from.

use std::iter;

use hwalloc_sim::{Error, Events, replayed_size};
use hwalloc_spec::Config;
use hwalloc_trace::{Event, TraceError};

use super::{Action, Step, random::RandomSteps};

pub type Steps<'a> = dyn Iterator<Item = Result<Step, Error>> + 'a;

/// Something to verify. It gives the same steps each time, so a mismatch can be shrunk afterwards.
pub enum Workload<'a> {
    /// A trace, after a few resets in mid-operation, and with bad requests among its own.
    Trace {
        /// Starts a pass over it.
        open: &'a (dyn Fn() -> Result<Box<Events<'a>>, TraceError> + Sync),
        /// Seeds the noise.
        seed: u64,
    },
    /// Random requests, good and bad, with inits and resets.
    Random {
        /// How many.
        requests: u64,
        /// Seeds them and the noise.
        seed: u64,
    },
    /// Exactly these steps.
    Steps(&'a [Step]),
}

impl<'a> Workload<'a> {
    /// The random requests of a run that is not told how many.
    pub const DEFAULT_REQUESTS: u64 = 10_000;

    pub(super) fn request_limit(&self) -> u64 {
        if let Self::Random { requests, .. } = self { *requests } else { u64::MAX }
    }

    pub(super) fn steps(&self, config: &Config) -> Result<Box<Steps<'a>>, Error> {
        Ok(match *self {
            Self::Steps(steps) => Box::new(steps.iter().copied().map(Ok)),
            Self::Random { seed, .. } => {
                let mut random = RandomSteps::new(config, seed);
                Box::new(iter::repeat_with(move || Ok(random.step())))
            }
            Self::Trace { open, seed } => trace_steps(open()?, RandomSteps::new(config, seed)),
        })
    }
}

fn trace_steps<'a>(mut events: Box<Events<'a>>, mut random: RandomSteps) -> Box<Steps<'a>> {
    const RESETS: usize = 4;
    const STEPS_A_RESET: usize = 8;
    let mut prelude = Vec::new();
    for _ in 0..RESETS {
        prelude.extend((0..STEPS_A_RESET).map(|_| random.step()));
        prelude.push(random.reset().into());
    }
    prelude.extend(random.first_init().map(Step::from));

    let mut just_freed = None;
    let trace = iter::from_fn(move || {
        let (action, extra) = match just_freed.take() {
            Some(slot) if random.one_in(200) => (Action::free(slot), true),
            _ if random.one_in(100) => (random.refused(), true),
            _ => match events.next()? {
                Ok(Event::Alloc { slot, size, .. }) => {
                    (Action::Alloc { slot, size: replayed_size(size) }, false)
                }
                Ok(Event::Free { slot, .. }) => (Action::free(*just_freed.insert(slot)), false),
                Err(error) => return Some(Err(error.into())),
            },
        };
        Some(Ok(Step { action, noise: random.noise(), extra }))
    });
    Box::new(prelude.into_iter().map(|step| Ok(Step { extra: true, ..step })).chain(trace))
}
