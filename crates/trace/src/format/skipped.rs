//! What a tool's log left in doubt, counted so that each kind is one warning.

use std::collections::BTreeMap;

use crate::error::Problem;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Skip {
    UnknownFree,
    OtherProcess,
    NoAddress,
    NoSize,
    NoResult,
    CutLine,
    PerhapsCutLine,
}

#[derive(Default)]
pub(super) struct Skipped(BTreeMap<Skip, Tally>);

struct Tally {
    first_line: u64,
    count: u64,
}

impl Skipped {
    pub fn note(&mut self, skip: Skip, line: u64) {
        self.0.entry(skip).or_insert(Tally { first_line: line, count: 0 }).count += 1;
    }

    pub fn is_cut(&self) -> bool {
        self.0.contains_key(&Skip::CutLine)
    }

    pub fn warnings(&self) -> Vec<(u64, Problem)> {
        self.0.iter().map(|(skip, tally)| (tally.first_line, skip.describe(tally.count))).collect()
    }
}

impl Skip {
    fn describe(self, count: u64) -> Problem {
        let some = |noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        match self {
            Self::UnknownFree => Problem::new(format!("skipped {} of no live block", some("free")))
                .help("this is normal for blocks that were allocated before tracing began"),
            Self::OtherProcess => {
                Problem::new(format!("skipped {} of other processes", some("line")))
                    .help(super::valgrind::LOG_EACH_PROCESS)
            }
            Self::NoAddress => {
                Problem::new(format!("the log gives no address for {}", some("aligned allocation")))
                    .help("a free of an unknown address is taken for the newest that it can be")
            }
            Self::NoSize => {
                Problem::new(format!("the log gives no size for {}", some("allocation")))
                    .help("Valgrind prints only the result of valloc, so its size is taken as 0")
            }
            Self::NoResult => Problem::new(format!("skipped {} with no result", some("call"))),
            Self::CutLine => Problem::new("the last line is cut short, and was skipped"),
            Self::PerhapsCutLine => {
                Problem::new("the last line has no ending, so its last number may be cut short")
            }
        }
    }
}
