//! Why a reader did not take a line.

use crate::{error::Problem, ledger::Conflict};

pub(crate) enum Fault {
    /// It is no request, so it may be noise.
    Unreadable(Problem),
    /// To skip it would give a wrong result.
    Refused(Problem),
    /// It needs a line that is not there.
    Lacking(Problem),
    Conflict(Conflict),
    /// A conflict on an earlier line, which nothing since has explained.
    Unexplained {
        conflict: Conflict,
        line: u64,
    },
}

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self::Unreadable(problem)
    }
}

impl From<Conflict> for Fault {
    fn from(conflict: Conflict) -> Self {
        Self::Conflict(conflict)
    }
}
