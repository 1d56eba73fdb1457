//! SWEEP_ALL, whose steps run between the CPU's own requests.
//!
//! How many steps come between two accesses is the design's own affair. So the CPU meanwhile does only
//! what has the same result after any number of them.

use hwalloc_regmap::register;
use hwalloc_sim::{Error, Fault};
use hwalloc_spec::{Op, Request, Response, Status};

use super::{Cpu, require_read};
use crate::{Situation, lockstep::run::Exchange};

impl Cpu<'_> {
    /// Begins the first of `sweeps`, and keeps busy until the design has made the others.
    pub(super) fn work_through_a_sweep(&mut self, sweeps: &[Exchange]) -> Result<(), Error> {
        let (&first, others) = sweeps.split_first().expect("a sweep has a step");
        self.resume()?;
        self.write_sweep_all()?;
        self.expected.shown = first.answer;
        self.expected.count(first);

        let mut in_use = self.in_use_along(others);
        let mut turns = 0..self.patience + 4 * sweeps.len() as u64;
        while self.is_in_progress("SWEEPING")? {
            turns.next().ok_or_else(|| Fault::Stuck("a SWEEP_ALL did not end".into()))?;
            match self.board.noise.below(6) {
                0 => self.expect_the_shown_answer()?,
                1 => self.follow_in_use(&mut in_use)?,
                2 if !others.is_empty() => self.borrow_a_block()?,
                3 => self.refused_access()?,
                4 => self.interrupt_at_times()?,
                _ => (0..self.board.noise.below(32)).try_for_each(|_| self.cycle().map(drop))?,
            }
        }
        others.iter().for_each(|&exchange| self.expected.count(exchange));
        self.poll("BUSY")?;
        self.sweeping = false;
        self.audit()
    }

    /// At times, a sweep for the init or the reset that follows to end. What it frees is lost anyway.
    pub(super) fn begin_a_doomed_sweep(&mut self) -> Result<(), Error> {
        if self.config.serves(Op::Sweep) && self.board.noise.chance(2) {
            self.resume()?;
            self.write_sweep_all()?;
        }
        Ok(())
    }

    fn write_sweep_all(&mut self) -> Result<(), Error> {
        let any = self.board.noise.draw() as u32;
        self.sweeping = true;
        self.write(register("SWEEP_ALL").offset, any)
    }

    /// What IN_USE is now and after each of `sweeps`, with the latest first.
    fn in_use_along(&self, sweeps: &[Exchange]) -> Vec<u32> {
        let layout = &self.expected.layout;
        let mut used = vec![layout.used()];
        for span in sweeps.iter().filter_map(|step| layout.freed(step.request, step.answer)) {
            used.push(used[used.len() - 1] - (span.end - span.start));
        }
        used.iter().rev().map(|blocks| blocks << self.config.block_shift()).collect()
    }

    /// Reads IN_USE, which must be one of those `to_come`, and drops those that are past.
    fn follow_in_use(&mut self, to_come: &mut Vec<u32>) -> Result<(), Error> {
        let read = self.read(register("IN_USE"), false)?;
        while to_come.len() > 1 && to_come.pop_if(|bytes| *bytes > read).is_some() {}
        Ok(require_read("IN_USE", read, to_come[to_come.len() - 1])?)
    }

    /// Allocates a minimum block and frees it. The first step has freed the lowest garbage, so the
    /// lowest free address stays where it is.
    fn borrow_a_block(&mut self) -> Result<(), Error> {
        let layout = &self.expected.layout;
        let address = layout.address(layout.gaps().next().expect("a block was swept").start);
        for (request, answer) in [(Request::alloc(1), address), (Request::free(address, 0), 0)] {
            self.request(Exchange { request, answer: Response::new(Status::Ok, answer) })?;
        }
        self.board.outcome.situations.note(Situation::GrantInSweep, || true);
        self.resume()
    }
}
