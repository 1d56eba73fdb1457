//! What a trace left in doubt, counted so that each kind is one warning.

use crate::{error::Problem, input::Line};

/// A kind of warning. Each reader defines those that are its own.
#[derive(PartialEq, Eq)]
pub(super) struct Doubt {
    /// In it, `{N noun}` stands for the count and the noun, as in "1 noun" and "2 nouns".
    pub cause: &'static str,
    pub help: Option<&'static str>,
}

pub(super) const UNKNOWN_FREE: Doubt = Doubt {
    cause: "skipped {N free} of no live block",
    help: Some(
        "this is normal for blocks that were allocated before tracing began; otherwise the log has lost lines or bytes",
    ),
};
pub(super) const LOST_FREE: Doubt = Doubt {
    cause: "{N block} came to be allocated again while live, so the log has lost frees or goes on after a reboot",
    help: Some("each is taken as freed at last, so the peak may be high"),
};
pub(super) const NULL_BLOCK: Doubt = Doubt {
    cause: "skipped {N allocation} that returned null",
    help: Some("if that is a block whose id is zero, write it as a plain `0`"),
};
pub(super) const NO_RESULT: Doubt = Doubt { cause: "skipped {N call} with no result", help: None };
pub(super) const CUT_LINE: Doubt =
    Doubt { cause: "the last line is cut short, and was skipped", help: None };
const PERHAPS_CUT_LINE: Doubt =
    Doubt { cause: "the last line has no ending, so its last number may be cut short", help: None };

/// So that a file which repeats a mistake does not fill memory with warnings.
const MAX_SINGLE_WARNINGS: usize = 8;

#[derive(Default)]
pub(super) struct Doubts {
    tallies: Vec<Tally>,
    single: Vec<(u64, Problem)>,
}

struct Tally {
    doubt: &'static Doubt,
    first_line: u64,
    count: u64,
}

impl Doubts {
    pub fn note(&mut self, doubt: &'static Doubt, line: u64) {
        match self.tallies.iter_mut().find(|tally| tally.doubt == doubt) {
            Some(tally) => tally.count += 1,
            None => self.tallies.push(Tally { doubt, first_line: line, count: 1 }),
        }
    }

    /// Adds a warning with words of its own.
    pub fn warn(&mut self, problem: Problem, line: u64) {
        if self.single.len() < MAX_SINGLE_WARNINGS {
            self.single.push((line, problem));
        }
    }

    /// A cut free shows as the free of no live block, but a cut allocation would not show.
    pub fn check_ending(&mut self, line: Line, allocates: bool) {
        if allocates && !line.ended {
            self.note(&PERHAPS_CUT_LINE, line.number);
        }
    }

    pub fn has(&self, doubt: &Doubt) -> bool {
        self.tallies.iter().any(|tally| tally.doubt == doubt)
    }

    /// Each warning, with the first line that it concerns.
    pub fn warnings(&self) -> Vec<(u64, Problem)> {
        let counted = self.tallies.iter().map(|tally| (tally.first_line, tally.describe()));
        counted.chain(self.single.iter().cloned()).collect()
    }
}

impl Tally {
    fn describe(&self) -> Problem {
        let Doubt { cause, help } = *self.doubt;
        let plural = if self.count == 1 { "" } else { "s" };
        let problem =
            Problem::new(cause.replace("{N", &self.count.to_string()).replace('}', plural));
        help.into_iter().fold(problem, Problem::help)
    }
}
