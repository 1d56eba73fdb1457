//! One pass over a trace.

use std::iter::FusedIterator;

use crate::{
    Call, Event, Trace, TraceError, Warning,
    error::Problem,
    format::{Fault, Parser},
    input::Lines,
    ledger::{Conflict, Ledger},
};

/// Events parsed at a time, which keeps the parser out of the consumer's inner loop.
const BATCH: usize = 1024;

const LOST_LINES: &str = "if the log has lost lines or bytes, or goes on after a reboot, `--noisy` reads on with a warning";

/// The requests of a trace, in order. It ends after the first error.
pub struct Events {
    trace: Trace,
    lines: Lines,
    parser: Parser,
    ledger: Ledger,
    /// How many of the ledger's events have been returned.
    returned: usize,
    any_returned: bool,
    ended: bool,
    /// Waits until the events before it have been returned.
    error: Option<TraceError>,
    warnings: Vec<Warning>,
}

impl Trace {
    /// Starts a pass from the first request.
    pub fn events(&self) -> Result<Events, TraceError> {
        let (lines, parser) = self.start()?;
        Ok(Events {
            trace: self.clone(),
            lines,
            ledger: Ledger::new(parser.is_noisy()),
            parser,
            returned: 0,
            any_returned: false,
            ended: false,
            error: None,
            warnings: Vec::new(),
        })
    }
}

impl Events {
    /// What was passed over. It is complete once the iterator has ended.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How far the pass has come, out of [`Trace::stored_bytes`].
    pub fn bytes_read(&self) -> u64 {
        self.lines.stored_offset()
    }

    #[inline(never)]
    fn next_batch(&mut self) -> Option<Result<Event, TraceError>> {
        self.read_batch();
        self.returned = 1;
        self.ledger.events().first().copied().map(Ok).or_else(|| self.error.take().map(Err))
    }

    /// The next batch as calls. It is empty at the end.
    pub(crate) fn next_calls(&mut self) -> Result<Vec<Call>, TraceError> {
        self.read_batch();
        let calls = self.ledger.take_calls();
        self.error.take_if(|_| calls.is_empty()).map_or(Ok(calls), Err)
    }

    fn read_batch(&mut self) {
        self.ledger.clear_events();
        while !self.ended && (self.ledger.events().len() < BATCH || self.parser.is_mid_call()) {
            if let Some(span) = self.parser.read_plain(self.lines.unread(), &mut self.ledger) {
                self.lines.skip(span);
                continue;
            }
            let read = self.read_line().and_then(|more| if more { Ok(()) } else { self.finish() });
            if let Err(fault) = read {
                (self.ended, self.error) = (true, Some(self.explain(fault)));
            }
        }
        self.any_returned |= !self.ledger.events().is_empty();
    }

    /// Whether there was another line.
    #[inline(never)]
    fn read_line(&mut self) -> Result<bool, Fault> {
        let line =
            if self.parser.may_read_rows() { self.lines.next_row() } else { self.lines.next() };
        let Some(line) = line.map_err(Fault::Refused)? else { return Ok(false) };
        self.parser.read(line, &mut self.ledger)?;
        Ok(true)
    }

    #[cold]
    fn finish(&mut self) -> Result<(), Fault> {
        let name = self.trace.name();
        self.ended = true;
        self.warnings = (self.parser.finish(&mut self.ledger)?.into_iter())
            .map(|(line, problem)| Warning(problem.on_line(name, line)))
            .collect();
        if !self.any_returned && self.ledger.events().is_empty() {
            self.error = Some(self.trace.format().no_requests().in_file(name));
        }
        Ok(())
    }

    #[cold]
    fn explain(&self, fault: Fault) -> TraceError {
        let here = self.lines.number();
        let (problem, line) = match fault {
            Fault::Unreadable(problem) => {
                (problem.help("if this line is noise, `--noisy` skips such lines"), here)
            }
            Fault::Refused(problem) => (problem, here),
            Fault::Lacking(problem) => (problem.help(LOST_LINES), here),
            Fault::Conflict(conflict) => (self.describe(conflict, here), here),
            Fault::Unexplained { conflict, line } => (self.describe(conflict, line), line),
        };
        problem.on_line(self.trace.name(), line)
    }

    fn describe(&self, conflict: Conflict, line: u64) -> Problem {
        let block = |name, what| {
            Problem::new(format!("{} is {what}", self.trace.format().describe_block(name)))
        };
        let problem = match conflict {
            Conflict::Full => return Problem::new("the live blocks do not fit in memory"),
            Conflict::Live(name) => {
                let problem = block(name, "allocated while still live");
                match self.last_change(name, line) {
                    Ok(Some(line)) => problem.help(format!("it was allocated on line {line}")),
                    _ => problem,
                }
            }
            Conflict::NotLive(name) => match self.last_change(name, line) {
                Ok(Some(line)) => {
                    block(name, "freed twice").help(format!("it was first freed on line {line}"))
                }
                Ok(None) => block(name, "freed but was never allocated"),
                Err(_) => block(name, "freed twice, or was never allocated"),
            },
        };
        problem.help(LOST_LINES)
    }

    /// The last line above `before` that allocated or freed `name`. Remembering every freed block
    /// would make memory follow the file, so this reads it again, if it can.
    fn last_change(&self, name: u64, before: u64) -> Result<Option<u64>, ()> {
        let mut again = self.trace.events().map_err(drop)?;
        let (mut live, mut changed) = (false, None);
        while again.lines.number() + 1 < before {
            let (read, line) = (again.read_line(), again.lines.number());
            match read {
                _ if line >= before => break,
                Ok(true) => {}
                _ => return Err(()),
            }
            again.ledger.clear_events();
            if again.ledger.is_live(name) != live {
                (live, changed) = (!live, Some(line));
            }
        }
        Ok(changed)
    }
}

impl AsRef<Events> for Events {
    fn as_ref(&self) -> &Events {
        self
    }
}

impl Iterator for Events {
    type Item = Result<Event, TraceError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Some(&event) = self.ledger.events().get(self.returned) else {
            return self.next_batch();
        };
        self.returned += 1;
        Some(Ok(event))
    }
}

impl FusedIterator for Events {}
