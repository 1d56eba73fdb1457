//! The lines that the C file of `hwalloc logger` prints.
//!
//! They are numbered, so that a lost line and a reset show.

use super::{
    change::Change,
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    fields::{self, Fields},
};
use crate::{
    error::{Problem, quote},
    input::Line,
    ledger::{Conflict, Ledger},
};

pub(super) const SYNTAX: &str = "the logger prints `~heap NUMBER`, then `a ADDRESS SIZE`, perhaps \
    with an alignment, or `r OLD NEW SIZE`, or `f ADDRESS`";

const MARKER: &str = "~heap";

const DAMAGED: Doubt = Doubt {
    cause: "the line counter is damaged on {N line}, so other numbers may have lost digits too",
    help: None,
};
const NULL: Doubt = Doubt {
    cause: "skipped {N allocation} at null, which the logger never prints, so digits may be lost",
    help: None,
};
const GAP: Doubt = Doubt {
    cause: "the line numbers jump {N time}, so calls are missing",
    help: Some(
        "start the capture before the board, and let hwalloc_log_write wait until it has sent each line",
    ),
};
const RESET: Doubt = Doubt {
    cause: "the line numbers start again {N time}, which is taken for a reset that frees every block",
    help: None,
};

pub(super) fn wrote(text: &[u8]) -> bool {
    after_marker(text).is_some_and(|fields| entry(fields).is_ok())
}

/// Where a second call starts.
pub(super) fn second_call(text: &[u8]) -> Option<usize> {
    let Fields(rest) = after_marker(text)?;
    after_marker(rest).map(|Fields(second)| text.len() - second.len() - MARKER.len())
}

#[derive(Clone, Copy)]
struct Entry {
    number: u32,
    change: Change,
    line: u64,
}

#[derive(Default)]
pub(super) struct Reader {
    next_number: u32,
    /// A line with an unexpected number. The next line's number tells whether to believe it.
    held: Option<Entry>,
}

impl Reader {
    /// Gives whether the line is the logger's.
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<bool, Fault> {
        let Some(fields) = after_marker(line.text) else { return Ok(false) };
        let (number, change) = entry(fields).map_err(|problem| problem.or_help(SYNTAX))?;
        self.settle(Some(number), ledger, doubts)?;
        doubts.check_ending(line, change.new != 0);
        if change.old == 0 && change.new == 0 && change.size != 0 {
            doubts.note(&NULL, line.number);
        }
        let entry = Entry { number, change, line: line.number };
        if number == self.next_number {
            self.enter(entry, ledger, doubts)?;
        } else {
            self.held = Some(entry);
        }
        Ok(true)
    }

    /// Enters the line that is held, given the number of the `next`, if there is one.
    pub fn settle(
        &mut self,
        next: Option<u32>,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let Some(mut held) = self.held.take() else { return Ok(()) };
        if self.is_damaged(held, next, ledger) {
            doubts.note(&DAMAGED, held.line);
            held.number = self.next_number;
        } else if held.number < self.next_number {
            doubts.note(&RESET, held.line);
            ledger.free_all();
            self.next_number = 0;
        }
        if held.number > self.next_number {
            doubts.note(&GAP, held.line);
        }
        self.enter(held, ledger, doubts)
    }

    fn is_damaged(
        &self,
        Entry { number, change, .. }: Entry,
        next: Option<u32>,
        ledger: &Ledger,
    ) -> bool {
        let expected = self.next_number;
        let lacks_digits =
            number.checked_ilog10().unwrap_or(0) < expected.checked_ilog10().unwrap_or(0);
        match next {
            Some(next) if next == number.wrapping_add(1) || next <= expected => false,
            Some(next) => next == expected + 1 || next <= number || lacks_digits,
            // After a reset no block is live, and the same addresses are granted again.
            None if change.old != 0 => lacks_digits && ledger.is_live(change.old),
            None => lacks_digits && number != 0 && !ledger.is_live(change.new),
        }
    }

    fn enter(
        &mut self,
        Entry { number, change, line }: Entry,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        self.next_number = number.wrapping_add(1);
        // If lines are lost, one of them freed what had this address.
        if change.new != change.old && doubts.has(&GAP) && ledger.is_live(change.new) {
            ledger.free(change.new)?;
        }
        match change.enter(ledger) {
            Err(Conflict::NotLive(_)) => doubts.note(&doubts::UNKNOWN_FREE, line),
            Err(conflict) => return Err(Fault::Unexplained { conflict, line }),
            Ok(()) => {}
        }
        Ok(())
    }
}

/// A call need not start its line, as the program's own output may lack a newline.
fn after_marker(text: &[u8]) -> Option<Fields<'_>> {
    let mut tildes = memchr::memchr_iter(b'~', text);
    tildes.find_map(|tilde| fields::after_word(&text[tilde..], MARKER)).map(Fields)
}

fn entry(mut fields: Fields) -> Result<(u32, Change), Problem> {
    let number = u32::try_from(fields.number("line number")?)
        .map_err(|_| Problem::new("the line number is above the limit of 2^32 - 1"))?;
    let change = match fields.expect("operation")? {
        b"a" | b"A" => {
            let change = Change::alloc(fields.hex("address")?, fields.number("size")?);
            let alignment =
                fields.next().map_or(Ok(0), |field| fields::number(field, "alignment"))?;
            Change { alignment, ..change }
        }
        b"r" | b"R" => Change::realloc(
            fields.hex("old address")?,
            fields.hex("new address")?,
            fields.number("size")?,
        ),
        b"f" | b"F" => Change::free(fields.hex("address")?),
        other => return Err(Problem::new(format!("{} is not an operation", quote(other)))),
    };
    fields.end("call")?;
    Ok((number, change))
}
