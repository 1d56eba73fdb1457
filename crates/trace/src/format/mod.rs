//! The formats, each read a line at a time.

mod board;
mod change;
mod columns;
mod console;
mod detect;
mod displaced;
mod doubts;
mod esp_idf;
mod extents;
mod fault;
mod fields;
mod functions;
mod heading;
mod ltrace;
mod malloc_lab;
mod mbed;
mod mtrace;
mod native;
mod operation;
mod parser;
mod pattern;
mod roles;
mod totals;
mod unplaced;
mod valgrind;

pub(crate) use detect::choose;
pub(crate) use fault::Fault;
pub(crate) use parser::Parser;
pub use pattern::{PatternError, Patterns};

use crate::error::Problem;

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
    /// The `.rep` files of the malloc lab: `a ID SIZE`, `r ID SIZE` and `f ID`.
    MallocLab,
    /// The log of glibc's `mtrace`.
    Mtrace,
    /// The log of `valgrind --trace-malloc=yes`.
    Valgrind,
    /// The log of ltrace.
    Ltrace,
    /// The log of Mbed OS's memory tracer.
    Mbed,
    /// ESP-IDF's heap traces: a dump, or the events of host-based tracing.
    EspIdf,
    /// The log of the C file that `hwalloc logger` writes.
    Board,
    /// The lines that match [`Patterns`].
    Pattern,
}

impl Format {
    /// Whether a tool wrote it while a program ran. Such a log names blocks by address, may free
    /// blocks that it never saw, and may stop anywhere.
    fn is_tool_log(self) -> bool {
        !matches!(self, Self::Native | Self::MallocLab)
    }

    /// Whether its lines stand among others, such as the program's output, which are passed over.
    fn shares_its_file(self) -> bool {
        self.is_tool_log() && self != Self::Mtrace
    }

    pub(crate) fn describe_block(self, name: u64) -> String {
        if self.is_tool_log() { format!("block {name:#x}") } else { format!("block {name}") }
    }

    pub(crate) fn no_requests(self) -> Problem {
        Problem::new("the trace holds no requests").help(match self {
            Self::Native => native::SYNTAX,
            Self::MallocLab => malloc_lab::SYNTAX,
            Self::Mtrace => mtrace::SYNTAX,
            Self::Valgrind => "Valgrind logs them only with `--trace-malloc=yes`",
            Self::Ltrace => ltrace::SYNTAX,
            Self::Mbed => mbed::SYNTAX,
            Self::EspIdf => esp_idf::SYNTAX,
            Self::Board => board::SYNTAX,
            Self::Pattern => "no line matches the alloc pattern with an address other than null",
        })
    }
}
