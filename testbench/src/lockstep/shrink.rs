//! Cuts a failing run down to the few steps that matter.

use std::time::{Duration, Instant};

use hwalloc_sim::{CompiledDesign, Error};

use super::{Action, Case, Mismatch, Step, Workload, verify};

/// After this, the shortest case so far will do.
const BUDGET: Duration = Duration::from_secs(30);

/// A short case that still shows a mismatch, given the one that `workload` met.
pub fn shrink(
    design: &CompiledDesign,
    workload: &Workload<'_>,
    mem_latency: u32,
    mismatch: &Mismatch,
) -> Result<Case, Error> {
    let history = || Ok::<_, Error>(workload.steps(design.config())?.take(mismatch.steps));
    let mut shrinker =
        Shrinker { design, mem_latency, deadline: Instant::now() + BUDGET, best: Vec::new() };

    // What came before the last two resets rarely matters, and may not fit in memory.
    let (mut earlier, mut later) = (Vec::new(), Vec::new());
    for step in history()? {
        let step = step?;
        later.push(step);
        if let Action::Reset { .. } = step.action {
            earlier = std::mem::take(&mut later);
        }
    }
    if !shrinker.attempt([earlier, later].concat())? {
        shrinker.best = history()?.collect::<Result<_, _>>()?;
    }

    shrinker.attempt(shrinker.best.iter().map(|step| step.action.into()).collect())?;
    loop {
        let before = shrinker.best.len();
        shrinker.drop_chunks()?;
        if shrinker.best.len() == before {
            break;
        }
    }
    shrinker.calm_each()?;
    Ok(Case {
        mem_latency,
        steps: shrinker.best.into_iter().map(|step| Step { extra: false, ..step }).collect(),
    })
}

struct Shrinker<'a> {
    design: &'a CompiledDesign,
    mem_latency: u32,
    deadline: Instant,
    best: Vec<Step>,
}

impl Shrinker<'_> {
    fn has_time(&self) -> bool {
        Instant::now() < self.deadline
    }

    /// Keeps `steps`, up to their mismatch, if they have one.
    fn attempt(&mut self, mut steps: Vec<Step>) -> Result<bool, Error> {
        let outcome =
            verify(self.design, &Workload::Steps(&steps), self.mem_latency, None, &mut |_| {})?;
        let Some(mismatch) = outcome.mismatch else { return Ok(false) };
        steps.truncate(mismatch.steps);
        self.best = steps;
        Ok(true)
    }

    fn drop_chunks(&mut self) -> Result<(), Error> {
        let mut chunk = self.best.len().div_ceil(2);
        while chunk > 0 {
            let mut start = 0;
            while start < self.best.len() && self.has_time() {
                let rest = self.best.get(start + chunk..).unwrap_or_default();
                if !self.attempt([&self.best[..start], rest].concat())? {
                    start += chunk;
                }
            }
            chunk /= 2;
        }
        Ok(())
    }

    fn calm_each(&mut self) -> Result<(), Error> {
        for index in 0..self.best.len() {
            if self.has_time() && self.best.get(index).is_some_and(|step| step.noise != 0) {
                let mut steps = self.best.clone();
                steps[index].noise = 0;
                self.attempt(steps)?;
            }
        }
        Ok(())
    }
}
