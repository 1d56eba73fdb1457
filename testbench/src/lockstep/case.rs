//! A replayable case, as text.
//!
//! ```text
//! hwalloc-case 1
//! mem-latency 1
//! alloc SLOT SIZE
//! free SLOT [OFFSET EXCESS]
//! aligned SLOT SIZE ALIGNMENT
//! ask OP SLOT OFFSET SIZE
//! request OP SIZE ADDRESS
//! reset AFTER
//! ```
//!
//! A step may end in `noise SEED`. `#` starts a comment.

use std::{fmt, str::FromStr};

use hwalloc_spec::{Bytes, Op, Request};
use rustc_hash::FxHashMap;

use super::{Action, Step};

const FIRST_LINE: &str = "hwalloc-case 1";
const STEPS: &str = "`alloc SLOT SIZE`, `free SLOT [OFFSET EXCESS]`, `aligned SLOT SIZE ALIGNMENT`, \
                     `ask OP SLOT OFFSET SIZE`, `request OP SIZE ADDRESS` or `reset AFTER`";

/// Steps, and all else that a run depends on besides the core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The least number of edges that a read takes.
    pub mem_latency: u32,
    /// What happens.
    pub steps: Vec<Step>,
}

/// A line that is no part of a case.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct CaseError {
    /// Its number, from 1.
    pub line: usize,
    cause: String,
}

impl Case {
    /// The longest latency, and the longest wait before a reset.
    pub const LONGEST_DELAY: u32 = 10_000;
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{FIRST_LINE}\nmem-latency {}", self.mem_latency)?;
        for step in &self.steps {
            match step.action {
                Action::Alloc { slot, size } => write!(f, "alloc {slot} {size}"),
                Action::Free { slot, offset: 0, excess: 0 } => write!(f, "free {slot}"),
                Action::Free { slot, offset, excess } => write!(f, "free {slot} {offset} {excess}"),
                Action::Aligned { slot, size, alignment } => {
                    write!(f, "aligned {slot} {size} {alignment}")
                }
                Action::Ask { op, slot, offset, size } => {
                    write!(f, "ask {} {slot} {offset} {size}", op_word(op))
                }
                Action::Raw(Request { op, size, addr, .. }) => {
                    write!(f, "request {} {size} {addr:#x}", op_word(op))
                }
                Action::Reset { after } => write!(f, "reset {after}"),
            }?;
            if step.noise == 0 { writeln!(f) } else { writeln!(f, " noise {:#x}", step.noise) }?;
        }
        Ok(())
    }
}

/// A request's name, or for a code that has none, `reserved` if it is 3 and else the code itself.
fn op_word(op: Op) -> String {
    match op {
        Op::Unassigned { code: 3, .. } => "reserved".into(),
        Op::Unassigned { code, .. } => code.to_string(),
        _ => op.to_string(),
    }
}

fn parse_op(word: &str) -> Result<Op, String> {
    // A case may give a code that has since got a name.
    let op =
        (0..16).map(Op::from_code).find(|&op| op_word(op) == word || op.code().to_string() == word);
    op.ok_or_else(|| {
        format!("expected a request such as alloc, free, init or reserved, found {word:?}")
    })
}

fn number(word: &str, least: u64, most: u64) -> Result<u64, String> {
    let value =
        word.parse().ok().map(|Bytes(value)| value).filter(|value| (least..=most).contains(value));
    value.ok_or_else(|| format!("expected a number from {least} to {most}, found {word:?}"))
}

/// `slots` renumbers the slots densely, so that no file can ask for a vast table of them.
fn parse_step(words: &[&str], slots: &mut FxHashMap<u32, u32>) -> Result<Step, String> {
    let word = |text| number(text, 0, u32::MAX.into()).map(|value| value as u32);
    let signed = |text: &str| {
        text.parse().map_err(|_| format!("expected a signed 32-bit number, found {text:?}"))
    };
    let mut slot = |text| {
        let unused = slots.len() as u32;
        word(text).map(|name| *slots.entry(name).or_insert(unused))
    };
    let (words, noise) = match words {
        [action @ .., "noise", seed] => (action, number(seed, 0, u64::MAX)?),
        _ => (words, 0),
    };
    let action = match *words {
        ["alloc", name, size] => Action::Alloc { slot: slot(name)?, size: word(size)? },
        ["free", name] => Action::free(slot(name)?),
        ["free", name, offset, excess] => {
            Action::Free { slot: slot(name)?, offset: signed(offset)?, excess: signed(excess)? }
        }
        ["reset", after] => {
            Action::Reset { after: number(after, 0, Case::LONGEST_DELAY.into())? as u32 }
        }
        ["aligned", name, size, alignment] => {
            Action::Aligned { slot: slot(name)?, size: word(size)?, alignment: word(alignment)? }
        }
        ["ask", op, name, offset, size] => Action::Ask {
            op: parse_op(op)?,
            slot: slot(name)?,
            offset: signed(offset)?,
            size: word(size)?,
        },
        ["request", op, size, address] => {
            Action::Raw(Request::new(parse_op(op)?, word(size)?, word(address)?))
        }
        _ => return Err(format!("expected {STEPS}")),
    };
    Ok(Step { action, noise, extra: false })
}

impl FromStr for Case {
    type Err = CaseError;

    fn from_str(text: &str) -> Result<Self, CaseError> {
        let text = text.to_ascii_lowercase().replace("\r\n", "\n").replace('\r', "\n");
        let mut lines = (1..)
            .zip(text.lines())
            .map(|(line, text)| {
                (
                    line,
                    text.split('#')
                        .next()
                        .unwrap_or_default()
                        .split_whitespace()
                        .collect::<Vec<_>>(),
                )
            })
            .filter(|(_, words)| !words.is_empty());
        let (line, words) = lines.next().unwrap_or((1, Vec::new()));
        if words.join(" ") != FIRST_LINE {
            return Err(CaseError {
                line,
                cause: format!(
                    "this is not a case that `verify` left: it does not start with `{FIRST_LINE}`"
                ),
            });
        }
        let mut case = Self { mem_latency: 1, steps: Vec::new() };
        let mut slots = FxHashMap::default();
        for (line, words) in lines {
            let blame = |cause| CaseError { line, cause };
            match words[..] {
                ["mem-latency", edges] => {
                    case.mem_latency =
                        number(edges, 1, Self::LONGEST_DELAY.into()).map_err(blame)? as u32
                }
                _ => case.steps.push(parse_step(&words, &mut slots).map_err(blame)?),
            }
        }
        Ok(case)
    }
}
