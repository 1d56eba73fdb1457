//! The formats, each read a line at a time.

mod native;

use crate::{
    TraceError,
    error::Problem,
    input::{Line, Lines},
    ledger::{Conflict, Ledger},
};

/// A way to write a trace down.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Format {
    /// `1 ID SIZE` and `0 ID`.
    Native,
}

impl Format {
    pub(crate) fn describe_block(self, name: u64) -> String {
        format!("block {name}")
    }

    pub(crate) fn no_requests(self) -> Problem {
        Problem::new("the trace holds no requests")
    }
}

pub(crate) fn choose(_: &str, _: Lines, format: Option<Format>) -> Result<Format, TraceError> {
    Ok(format.unwrap_or(Format::Native))
}

/// Why a line was refused.
pub(crate) enum Fault {
    Unreadable(Problem),
    Conflict(Conflict),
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

pub(crate) struct Parser;

impl Parser {
    pub fn new(_: Format) -> Self {
        Self
    }

    #[inline]
    pub fn read(&mut self, line: Line, _: u64, ledger: &mut Ledger) -> Result<(), Fault> {
        native::read(line.text, ledger)
    }

    pub fn skipped(&self) -> Vec<(u64, Problem)> {
        Vec::new()
    }
}
