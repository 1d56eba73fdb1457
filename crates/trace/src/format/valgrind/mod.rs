//! The log of `valgrind --trace-malloc=yes`.
//!
//! A call and its result are printed apart. An error report, a nested call or another thread's
//! calls can come between them, so calls wait on a stack and a result goes to the newest.

mod syntax;

use std::collections::VecDeque;

use super::{
    change::Change,
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    fields::Fields,
    functions::{Effect, SMALLEST_PAGE},
    totals::{self, Totals},
    unplaced::{self, Unplaced},
};
use crate::{
    error::Problem,
    input::Line,
    ledger::{Conflict, Ledger},
};
use syntax::{Piece, after_prefix, heap_usage, next_piece};

const LOG_EACH_PROCESS: &str =
    "give each process its own log, with Valgrind's `--log-file=NAME.%p`";
const OTHER_PROCESS: Doubt =
    Doubt { cause: "skipped {N line} of other processes", help: Some(LOG_EACH_PROCESS) };
const NO_SIZE: Doubt = Doubt {
    cause: "the log gives no size for {N allocation}",
    help: Some("Valgrind prints only the result of valloc, so its size is taken as 0"),
};

/// Twice the threads that Valgrind allows by default.
const MAX_WAITING: usize = 1000;

/// Whether Valgrind wrote this line.
pub(super) fn wrote(text: &[u8]) -> bool {
    let is_call = |(_, mut rest)| !matches!(next_piece(&mut rest), Ok(None));
    let is_message = |word: &[u8]| word.starts_with(b"==") && after_prefix(text, b'=').is_some();
    after_prefix(text, b'-').is_some_and(is_call) || Fields(text).next().is_some_and(is_message)
}

/// Where a second line of the same process starts, after a free or a result.
pub(super) fn second_call(text: &[u8]) -> Option<usize> {
    let (pid, rest) = after_prefix(text, b'-')?;
    let dashes = memchr::memmem::find(rest, b"--")?;
    let is_same = after_prefix(&rest[dashes..], b'-').is_some_and(|(other, _)| other == pid);
    is_same.then(|| text.len() - rest.len() + dashes)
}

#[derive(Default)]
pub(super) struct Reader {
    /// The first process to make a call. The others have heaps of their own.
    pid: Option<u64>,
    /// Calls that have no result yet, each with its line.
    waiting: VecDeque<(Effect, u64)>,
    /// The result just read, which `reallocarray` prints twice.
    last_result: Option<u64>,
    unplaced: Unplaced,
    /// Of the program that is running, as in Valgrind's own summary.
    totals: Totals,
}

impl Reader {
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        if let Some((pid, mut rest)) = after_prefix(line.text, b'-')
            && let Some(piece) = next_piece(&mut rest)?
        {
            let before = ledger.events().len();
            let result = self.read_pieces((pid, piece, rest), line, ledger, doubts);
            self.totals.add(&ledger.events()[before..]);
            return result;
        }
        self.read_other(line, ledger, doubts)
    }

    /// Reads a line of the process `pid`, whose `first` piece has been taken from the `rest`.
    fn read_pieces(
        &mut self,
        (pid, first, mut rest): (u64, Piece, &[u8]),
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        if after_prefix(rest, b'-').is_some_and(|(other, _)| other != pid) {
            let cause =
                "two processes wrote this line at once, so its results cannot be told apart";
            return Err(Problem::new(cause).help(LOG_EACH_PROCESS).into());
        }
        if *self.pid.get_or_insert(pid) != pid {
            doubts.note(&OTHER_PROCESS, line.number);
            return Ok(());
        }
        let mut piece = Some(first);
        while let Some(current) = piece {
            let entered = match current {
                Piece::Call(call) => self.call(call, line.number, ledger, doubts),
                Piece::Result(result) => {
                    doubts.check_ending(line, true);
                    self.result(result, line.number, ledger, doubts)
                }
            };
            match entered {
                Err(Conflict::NotLive(_)) => doubts.note(&doubts::UNKNOWN_FREE, line.number),
                other => other?,
            }
            piece = next_piece(&mut rest)?;
        }
        if !line.ended && self.waiting.back().is_some_and(|(_, start)| *start == line.number) {
            doubts.note(&doubts::CUT_LINE, line.number);
        }
        Ok(())
    }

    /// Reads a line that holds no call: the program's output, or a message from Valgrind.
    fn read_other(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        if !line.ended && line.text.starts_with(b"-") {
            doubts.note(&doubts::CUT_LINE, line.number);
        }
        let message = after_prefix(line.text, b'=').filter(|(pid, _)| self.pid == Some(*pid));
        let Some((_, message)) = message else { return Ok(()) };
        // A second banner means that `exec` has replaced the program, and its heap with it.
        if Fields(message).next().is_some_and(|word| word.eq_ignore_ascii_case(b"Command:")) {
            self.finish(ledger, doubts)?;
            ledger.free_all();
            self.unplaced = Unplaced::default();
            self.totals = Totals::default();
        } else if let Some(logged) = heap_usage(message).filter(|_| line.ended) {
            let before = ledger.events().len();
            self.finish(ledger, doubts)?;
            self.totals.add(&ledger.events()[before..]);
            let Totals { allocs, frees, bytes, .. } = self.totals;
            let words = |[allocs, frees, bytes]: [u128; 3]| {
                format!("{allocs} allocs, {frees} frees and {bytes} bytes")
            };
            let warning =
                totals::compare(&words(logged), &words([allocs.into(), frees.into(), bytes]));
            warning.into_iter().for_each(|warning| doubts.warn(warning, line.number));
        }
        Ok(())
    }

    fn call(
        &mut self,
        call: Effect,
        line: u64,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Conflict> {
        self.last_result = None;
        self.settle_aligned(ledger, doubts)?;
        // Older versions pass a realloc of null on to malloc, and one of size 0 on to free.
        let outer = match call {
            Effect::Alloc { size } => Some(Effect::Realloc { old: 0, size }),
            Effect::Free { address } => Some(Effect::Realloc { old: address, size: 0 }),
            _ => None,
        };
        let outer = self.waiting.iter().rposition(|(waiting, _)| Some(*waiting) == outer);
        let outer = outer.and_then(|index| self.waiting.remove(index));
        match call {
            Effect::Nothing | Effect::Free { address: 0 } => {}
            Effect::Free { address } => {
                self.waiting.extend(outer.map(|_| (Effect::Query, line)));
                self.unplaced.place(Change::free(address), ledger).enter(ledger)?;
            }
            _ => self.waiting.push_back((call, line)),
        }
        if self.waiting.len() > MAX_WAITING {
            self.waiting.pop_front().inspect(|(_, line)| doubts.note(&doubts::NO_RESULT, *line));
        }
        Ok(())
    }

    fn result(
        &mut self,
        address: u64,
        line: u64,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Conflict> {
        if address != 0 && self.last_result.replace(address) == Some(address) {
            return Ok(());
        }
        let Some((call, _)) = self.waiting.pop_back() else {
            // A new page from no call is valloc's, unless it is the late result of an aligned call.
            let is_page = address != 0 && address.is_multiple_of(SMALLEST_PAGE);
            if is_page && !ledger.is_live(address) && self.unplaced.is_empty() {
                doubts.note(&NO_SIZE, line);
                ledger.alloc_aligned(address, 0, SMALLEST_PAGE)?;
            }
            return Ok(());
        };
        self.unplaced.place(call.change(address), ledger).enter(ledger)
    }

    /// Gives up on the result of an aligned call. It succeeded unless it could not have.
    fn settle_aligned(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Conflict> {
        const ADDRESS_SPACE: u64 = 1 << 47;
        let Some(&(Effect::Aligned { alignment, size }, line)) = self.waiting.back() else {
            return Ok(());
        };
        self.waiting.pop_back();
        if alignment.is_power_of_two() && size < ADDRESS_SPACE {
            doubts.note(&unplaced::NO_ADDRESS, line);
            self.unplaced.alloc(alignment, size, ledger)?;
        }
        Ok(())
    }

    pub fn finish(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Conflict> {
        if doubts.has(&doubts::CUT_LINE) {
            self.waiting.pop_back();
        }
        self.settle_aligned(ledger, doubts)?;
        self.waiting.drain(..).for_each(|(_, line)| doubts.note(&doubts::NO_RESULT, line));
        Ok(())
    }
}
