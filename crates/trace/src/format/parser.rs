//! Hands each line to the reader of its format, and decides which faults are only warnings.

use super::{
    Format, board,
    console::Console,
    doubts::{self, Doubt, Doubts},
    esp_idf,
    fault::Fault,
    fields::Fields,
    heading::Headings,
    ltrace, malloc_lab, mbed, mtrace, native, pattern, valgrind,
};
use crate::{
    ReadOptions,
    error::Problem,
    input::{Line, Span, terminal},
    ledger::{Conflict, Ledger},
};

const NOISE: Doubt = Doubt { cause: "skipped {N line} with no request", help: None };

const DAMAGED_CALL: Doubt = Doubt { cause: "skipped {N damaged call}", help: None };
const JOINED: Doubt = Doubt {
    cause: "a line ending is lost {N time}, so two calls share a line",
    help: Some("both are read, but other bytes may be lost there too"),
};

/// Each call on a line is searched for in all the rest of it, so this keeps the time linear.
const MAX_CALLS_A_LINE: usize = 64;

enum Reader {
    Native(native::Reader),
    MallocLab(malloc_lab::Reader),
    Mtrace(mtrace::Reader),
    Valgrind(valgrind::Reader),
    Ltrace(ltrace::Reader),
    Mbed(mbed::Reader),
    EspIdf(esp_idf::Reader),
    Board(board::Reader),
    Pattern(pattern::Reader),
}

/// Enters the lines of one pass in a ledger.
pub(crate) struct Parser {
    format: Format,
    noisy: bool,
    reader: Reader,
    doubts: Doubts,
    console: Console,
    last_line: u64,
    uncoloured: Vec<u8>,
}

impl Parser {
    pub fn new(format: Format, options: &ReadOptions) -> Self {
        let noisy = options.noisy;
        let reader = match format {
            Format::Native => Reader::Native(native::Reader::new(Headings::new(noisy))),
            Format::MallocLab => Reader::MallocLab(malloc_lab::Reader::new(Headings::new(noisy))),
            Format::Mtrace => Reader::Mtrace(mtrace::Reader::new(noisy)),
            Format::Valgrind => Reader::Valgrind(Default::default()),
            Format::Ltrace => Reader::Ltrace(Default::default()),
            Format::Mbed => Reader::Mbed(Default::default()),
            Format::EspIdf => Reader::EspIdf(Default::default()),
            Format::Board => Reader::Board(Default::default()),
            Format::Pattern => Reader::Pattern(pattern::Reader::new(
                options.patterns.as_ref().expect("this format is chosen only with patterns"),
            )),
        };
        Self {
            format,
            noisy,
            reader,
            doubts: Doubts::default(),
            console: Console::default(),
            last_line: 0,
            uncoloured: Vec::new(),
        }
    }

    /// The fast path: enters the call that starts `unread`, if it can, and gives its lines.
    #[inline]
    pub fn read_plain(&self, unread: &[u8], ledger: &mut Ledger) -> Option<Span> {
        let Reader::Native(reader) = &self.reader else { return None };
        reader.read_plain(unread, ledger)
    }

    /// Whether the next request may belong to the call that was entered last.
    pub fn is_mid_call(&self) -> bool {
        matches!(&self.reader, Reader::Native(reader) if reader.is_mid_call())
    }

    pub fn is_noisy(&self) -> bool {
        self.noisy
    }

    /// Whether the next line may be a row of a table, and so go on after a quoted line break.
    pub fn may_read_rows(&self) -> bool {
        match &self.reader {
            Reader::Native(reader) => reader.may_be_table(),
            Reader::MallocLab(reader) => reader.may_be_table(),
            Reader::Mtrace(reader) => reader.may_be_table(),
            _ => false,
        }
    }

    pub fn read(&mut self, line: Line, ledger: &mut Ledger) -> Result<(), Fault> {
        let mut buffer = std::mem::take(&mut self.uncoloured);
        let text = terminal::without_codes(line.text, &mut buffer);
        let read = self.read_calls(Line { text, ..line }, ledger);
        (self.uncoloured, self.last_line) = (buffer, line.number);
        self.note_evictions(line.number, ledger);
        read
    }

    fn read_calls(&mut self, mut line: Line, ledger: &mut Ledger) -> Result<(), Fault> {
        for _ in 0..MAX_CALLS_A_LINE {
            let Some(at) = self.second_call(line.text) else { return self.read_call(line, ledger) };
            self.doubts.note(&JOINED, line.number);
            let (first, rest) = line.text.split_at(at);
            self.read_call(Line { text: first, ended: true, ..line }, ledger)?;
            line.text = rest;
        }
        let cause = format!("more than {MAX_CALLS_A_LINE} calls share this line");
        self.forgive(Problem::new(cause).into(), line, ledger)
    }

    /// Where a second call starts, if a line has lost its ending. In the formats without one, such a
    /// line has too many fields to be read.
    fn second_call(&mut self, text: &[u8]) -> Option<usize> {
        match &mut self.reader {
            Reader::Native(_) | Reader::MallocLab(_) => None,
            Reader::Mtrace(_) => mtrace::second_call(text),
            Reader::Valgrind(_) => valgrind::second_call(text),
            Reader::Ltrace(_) => ltrace::second_call(text),
            Reader::Mbed(_) => mbed::second_call(text),
            Reader::EspIdf(_) => esp_idf::second_call(text),
            Reader::Board(_) => board::second_call(text),
            Reader::Pattern(reader) => reader.second_call(text),
        }
    }

    fn read_call(&mut self, stamped: Line, ledger: &mut Ledger) -> Result<(), Fault> {
        let bare = Line { text: terminal::after_stamps(stamped.text), ..stamped };
        let doubts = &mut self.doubts;
        // A reader that passes over all lines but requests says which this was, for the count.
        let belongs = match &mut self.reader {
            Reader::Native(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::MallocLab(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::Mtrace(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::Valgrind(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::Ltrace(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::EspIdf(reader) => reader.read(bare, ledger, doubts).map(|()| true),
            Reader::Mbed(reader) => reader.read(bare, ledger, doubts),
            Reader::Board(reader) => reader.read(bare, ledger, doubts),
            Reader::Pattern(reader) => reader.read(stamped, ledger, doubts),
        };
        match belongs {
            // A pattern allows any text after a call that a reboot has cut short.
            Ok(true) if self.format == Format::Pattern => self.listen(bare, ledger),
            Ok(true) => {}
            Ok(false) => self.skip(bare, ledger),
            Err(fault) => return self.forgive(fault, bare, ledger),
        }
        Ok(())
    }

    /// Passes over a line that is no request.
    fn skip(&mut self, line: Line, ledger: &mut Ledger) {
        self.listen(line, ledger);
        if self.noisy && Fields(line.text).next().is_some() {
            self.doubts.note(&NOISE, line.number);
        }
    }

    /// Heeds what the console says, unless the format has its own signs of a new start.
    fn listen(&mut self, line: Line, ledger: &mut Ledger) {
        if !matches!(
            self.format,
            Format::Board | Format::Valgrind | Format::Ltrace | Format::EspIdf
        ) {
            self.console.read(line, ledger, &mut self.doubts);
        }
    }

    fn note_evictions(&mut self, line: u64, ledger: &mut Ledger) {
        (0..ledger.take_evicted()).for_each(|_| self.doubts.note(&doubts::LOST_FREE, line));
    }

    /// Turns noise, and what is normal in a tool's log, into a warning.
    #[cold]
    fn forgive(&mut self, fault: Fault, line: Line, ledger: &mut Ledger) -> Result<(), Fault> {
        let is_tool_log = self.format.is_tool_log();
        let doubt = match fault {
            Fault::Conflict(Conflict::NotLive(_)) if is_tool_log || self.noisy => {
                &doubts::UNKNOWN_FREE
            }
            Fault::Unreadable(_) | Fault::Refused(_) | Fault::Lacking(_)
                if is_tool_log && !line.ended =>
            {
                &doubts::CUT_LINE
            }
            Fault::Unreadable(_) if self.noisy => {
                // Among other output, the count of skipped lines would hide it.
                if self.format.shares_its_file() {
                    self.doubts.note(&DAMAGED_CALL, line.number);
                }
                self.listen(line, ledger);
                &NOISE
            }
            _ => return Err(fault),
        };
        self.doubts.note(doubt, line.number);
        Ok(())
    }

    /// Settles what the last line left open. Gives the warnings, each with its line.
    pub fn finish(&mut self, ledger: &mut Ledger) -> Result<Vec<(u64, Problem)>, Fault> {
        let doubts = &mut self.doubts;
        match &mut self.reader {
            Reader::Native(reader) => reader.finish(doubts),
            Reader::Mtrace(reader) => reader.finish(ledger, doubts)?,
            Reader::Valgrind(reader) => reader.finish(ledger, doubts)?,
            Reader::Ltrace(reader) => reader.finish(ledger, doubts)?,
            Reader::EspIdf(reader) => reader.finish(ledger, doubts),
            Reader::Pattern(reader) => reader.finish(doubts),
            Reader::Board(reader) => reader.settle(None, ledger, doubts)?,
            Reader::MallocLab(_) | Reader::Mbed(_) => {}
        }
        self.note_evictions(self.last_line, ledger);
        Ok(self.doubts.warnings())
    }
}
