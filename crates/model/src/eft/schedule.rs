//! The states that a request takes EFT through, and how long each lasts.

use hwalloc_spec::Response;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
pub enum State {
    Boot,
    Idle,
    Start,
    Clear,
    Widen,
    Descend,
    Load,
    Scan,
    Pick,
    Locate,
    Align,
    Grant,
    LinkBlock,
    LinkRest,
    Mark,
    Write,
    Pad,
    Retreat,
    Left,
    Own,
    Right,
    Choose,
    Unmark,
    Settle,
    Join,
    Release,
    Survey,
    Tell,
}

/// Cycles count from the edge that accepted the request, and the first is 1.
pub struct Schedule {
    /// Runs of states, each with its last cycle. Every state but a lone one takes one cycle.
    runs: [(&'static [State], u32); 12],
    planned: usize,
    /// The last cycle in which the controller or a tree is at work.
    end: u32,
    /// The cycle that answers.
    answer: (u32, Response),
    now: u32,
}

impl Schedule {
    pub fn new() -> Self {
        Self { runs: [(&[], 0); 12], planned: 0, end: 0, answer: (0, Response::default()), now: 1 }
    }

    #[inline(always)]
    pub fn begin(&mut self) {
        (self.planned, self.end, self.answer.0, self.now) = (0, 0, 0, 1);
    }

    #[inline(always)]
    fn last_planned(&self) -> u32 {
        self.planned.checked_sub(1).map_or(0, |last| self.runs[last].1)
    }

    #[inline(always)]
    pub fn pass(&mut self, states: &'static [State]) -> &mut Self {
        self.stay(states, states.len() as u32)
    }

    #[inline(always)]
    pub fn stay(&mut self, state: &'static [State], cycles: u32) -> &mut Self {
        self.runs[self.planned] = (state, self.last_planned() + cycles);
        self.planned += 1;
        self.keep_a_tree_busy(0)
    }

    /// The state that was planned last answers.
    #[inline(always)]
    pub fn answer(&mut self, response: impl Into<Response>) -> &mut Self {
        self.answer = (self.last_planned(), response.into());
        self
    }

    /// A tree goes on for `cycles` after the state that was planned last.
    #[inline(always)]
    pub fn keep_a_tree_busy(&mut self, cycles: u32) -> &mut Self {
        self.end = self.end.max(self.last_planned() + cycles);
        self
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        self.now > self.end
    }

    /// Ends a cycle of work, and gives its answer, if any.
    #[inline(always)]
    pub fn step(&mut self) -> Option<Response> {
        self.now += 1;
        (self.answer.0 + 1 == self.now).then_some(self.answer.1)
    }

    /// Goes on to the cycle that answers, or past the last. Gives the cycles left out.
    #[inline(always)]
    pub fn skip_silence(&mut self) -> u32 {
        let next = if self.answer.0 >= self.now { self.answer.0 } else { self.end + 1 };
        next - std::mem::replace(&mut self.now, next)
    }

    pub fn state(&self) -> State {
        let run = self.runs[..self.planned].iter().find(|&&(_, last)| self.now <= last);
        run.map_or(State::Idle, |&(states, last)| {
            states[(states.len() - 1).saturating_sub((last - self.now) as usize)]
        })
    }
}
