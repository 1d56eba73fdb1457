//! ESP-IDF's heap traces: the dump of components/heap/heap_trace_standalone.c, and the events that
//! sysviewtrace_proc.py prints from a trace sent to the host.

use std::collections::BTreeMap;

use super::{
    change::Change,
    doubts::{Doubt, Doubts},
    extents::Extents,
    fault::Fault,
    fields::{self, Fields},
    totals::{self, Totals},
};
use crate::{
    error::Problem,
    input::Line,
    ledger::{Conflict, Ledger},
};

pub(super) const SYNTAX: &str = "ESP-IDF prints `SIZE bytes (@ ADDRESS) allocated` in a dump, or \
    `HEAP: Allocated SIZE bytes @ ADDRESS` and `HEAP: Freed bytes @ ADDRESS`";

const EVENTS_HELP: &str =
    "host-based tracing, read with `sysviewtrace_proc.py -p`, gives every call in order";
const LIVE_ONLY: Doubt = Doubt {
    cause: "the log lists only blocks that were still live, so the true peak may be higher",
    help: Some(EVENTS_HELP),
};
const NO_TIME: Doubt = Doubt {
    cause: "the dump gives no time for {N free}, so each is put as late as it can be, and the peak may be high",
    help: Some(EVENTS_HELP),
};
const OTHER_DUMP: Doubt = Doubt {
    cause: "the log holds {N further dump}, so a block may be counted twice; each dump starts on an empty heap",
    help: None,
};
const OVERFLOW: Doubt = Doubt {
    cause: "the trace buffer overflowed, so blocks are missing",
    help: Some("give heap_trace_init_standalone more records"),
};

enum Entry {
    /// A block in a dump.
    Record {
        address: u64,
        size: u64,
        /// Without call stacks, as on RISC-V, `freed` ends the record's own line.
        is_freed: bool,
    },
    Event(Change),
}

pub(super) fn wrote(text: &[u8]) -> bool {
    memchr::memchr(b'@', text).is_some() && matches!(entry(text), Ok(Some(_)))
}

/// Where a second record or event starts.
pub(super) fn second_call(text: &[u8]) -> Option<usize> {
    let mut at_signs = memchr::memchr_iter(b'@', text);
    let (first, second) = (at_signs.next()?, at_signs.next());
    let start_of_record = |at_sign: usize| {
        let before = text[..at_sign].strip_suffix(b" bytes (")?;
        Some(before.iter().rposition(|byte| !byte.is_ascii_digit())? + 1)
    };
    let Some(second) = second else {
        return start_of_record(first).filter(|_| text.starts_with(b"freed"));
    };
    let event = || {
        let between = &text[first..second];
        let starts =
            ["HEAP: ", " bytes "].map(|word| memchr::memmem::rfind(between, word.as_bytes()));
        starts.into_iter().flatten().next().map(|start| first + start)
    };
    start_of_record(second).or_else(event)
}

#[derive(Default)]
pub(super) struct Reader {
    extents: Extents,
    totals: Totals,
    dump: Dump,
    /// The line of the first block in a list of blocks, unless a free has shown it to be more.
    first_listed: Option<u64>,
    seen_events: bool,
    /// The report at the end lists the events of leaked blocks again.
    in_report: bool,
}

impl Reader {
    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let before = ledger.events().len();
        let result = self.enter(line, ledger, doubts);
        self.totals.add(&ledger.events()[before..]);
        result
    }

    fn enter(&mut self, line: Line, ledger: &mut Ledger, doubts: &mut Doubts) -> Result<(), Fault> {
        match entry(line.text).map_err(|problem| problem.or_help(SYNTAX))? {
            Some(Entry::Record { address, size, is_freed }) => {
                self.first_listed.get_or_insert(line.number);
                self.dump.add(address, size, line.number, ledger, doubts)?;
                if is_freed {
                    self.dump.mark_freed(line.number, doubts);
                }
            }
            Some(Entry::Event(_)) if self.in_report && self.seen_events => {}
            Some(Entry::Event(change)) => {
                if self.in_report {
                    self.first_listed.get_or_insert(line.number);
                }
                self.seen_events |= !self.in_report;
                self.extents.enter(change, line.number, ledger, doubts)?;
            }
            None => self.read_other(line, ledger, doubts),
        }
        Ok(())
    }

    fn read_other(&mut self, line: Line, ledger: &mut Ledger, doubts: &mut Doubts) {
        let has = |phrase| find::<0>(line.text, phrase).is_some();
        let figure = |phrase| find(line.text, phrase).and_then(|[field]| fields::whole(field));
        let mut compare = |logged: u64, read: u128| {
            let warning =
                totals::compare(&format!("{logged} live bytes"), &format!("{read} live bytes"));
            warning.into_iter().for_each(|warning| doubts.warn(warning, line.number));
        };
        if let Some(bytes) =
            figure("_ bytes 'leaked' in trace").or_else(|| figure("_ bytes alive in trace"))
        {
            compare(bytes, self.dump.live_bytes);
        } else if let Some(bytes) = figure("Found _ leaked bytes") {
            compare(bytes, self.totals.live_bytes);
        } else if fields::after_word(fields::trim_start(line.text), "freed").is_some()
            && (has("freed by") || Fields(line.text).nth(1).is_none())
        {
            self.dump.mark_freed(line.number, doubts);
        } else if let Some(records) =
            figure("_ allocations trace").or_else(|| figure("Heap Trace: _ records"))
        {
            self.dump.check_count(doubts);
            if self.first_listed.is_some() {
                doubts.note(&OTHER_DUMP, line.number);
            }
            self.dump = Dump { announced: Some((records, line.number)), ..Dump::default() };
            ledger.free_all();
        } else if has("overflowed so trace") {
            doubts.note(&OVERFLOW, line.number);
        } else if has("HEAP TRACE REPORT") {
            self.in_report = true;
        }
    }

    pub fn finish(&mut self, ledger: &mut Ledger, doubts: &mut Doubts) {
        if let Some(line) = self.first_listed.filter(|_| !doubts.has(&NO_TIME)) {
            doubts.note(&LIVE_ONLY, line);
        }
        self.dump.check_count(doubts);
        self.dump.free_within(0, u64::MAX, ledger);
    }
}

/// A dump lists blocks in the order of their allocation, and says of a free only that it came.
#[derive(Default)]
struct Dump {
    /// The address and size of the block on the last line.
    last: Option<(u64, u64)>,
    /// The ends, by address, of blocks that are freed at some time from here on.
    freed: BTreeMap<u64, u64>,
    live_bytes: u128,
    records: u64,
    /// The number of records that its heading gives, and that line.
    announced: Option<(u64, u64)>,
}

impl Dump {
    fn check_count(&self, doubts: &mut Doubts) {
        if let Some((announced, line)) = self.announced.filter(|(count, _)| *count != self.records)
        {
            let cause = format!(
                "the dump announces {announced} records, but the log holds {}",
                self.records
            );
            let help =
                "it is cut short or has lost lines, unless heap_trace_dump_caps left some out";
            doubts.warn(Problem::new(cause).help(help), line);
        }
    }

    fn add(
        &mut self,
        address: u64,
        size: u64,
        line: u64,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Conflict> {
        self.free_within(address, address.saturating_add(size.max(1)), ledger);
        // With no call stacks, a dump does not mark its freed blocks.
        if ledger.free(address).is_ok() {
            doubts.note(&NO_TIME, line);
        }
        self.records += 1;
        self.last = Some((address, size));
        self.live_bytes += u128::from(size);
        Change::alloc(address, size).enter(ledger)
    }

    fn mark_freed(&mut self, line: u64, doubts: &mut Doubts) {
        if let Some((address, size)) = self.last.take() {
            doubts.note(&NO_TIME, line);
            self.freed.insert(address, address.saturating_add(size.max(1)));
            self.live_bytes -= u128::from(size);
        }
    }

    /// Frees the marked blocks that reach into `start..end`.
    fn free_within(&mut self, start: u64, end: u64, ledger: &mut Ledger) {
        while let Some((&address, _)) =
            self.freed.range(..end).next_back().filter(|(_, end)| **end > start)
        {
            self.freed.remove(&address);
            ledger.detach(address).into_iter().for_each(|block| ledger.release(block));
        }
    }
}

fn entry(text: &[u8]) -> Result<Option<Entry>, Problem> {
    let size = |field| fields::number(field, "size");
    let address = |field: &[u8]| fields::hex(field.strip_suffix(b")").unwrap_or(field), "address");
    // Each phrase goes on past the address, so that a cut one does not match.
    Ok(Some(if let Some([bytes, at]) = find(text, "HEAP: Allocated _ bytes @ _ from") {
        Entry::Event(Change::alloc(address(at)?, size(bytes)?))
    } else if let Some([at]) = find(text, "HEAP: Freed bytes @ _ from") {
        Entry::Event(Change::free(address(at)?))
    } else if let Some([bytes, at, _]) = find(text, "_ bytes (@ _ _") {
        if address(at)? == 0 {
            return Err(Problem::new("this heap record has lost its address"));
        }
        let is_freed = memchr::memmem::find(text, b"freed").is_some();
        Entry::Record { address: address(at)?, size: size(bytes)?, is_freed }
    } else if [
        "HEAP: Allocated _ bytes @",
        "HEAP: Freed bytes",
        "bytes (@",
        "allocated CPU _ ccount",
        "@ _ from task",
    ]
    .iter()
    .any(|start| find::<0>(text, start).is_some())
    {
        return Err(Problem::new("this heap record is incomplete"));
    } else {
        return Ok(None);
    }))
}

/// Finds the words of `phrase` anywhere among the fields of `text`, and gives the first `N` fields
/// that stand where it has `_`.
fn find<'a, const N: usize>(text: &'a [u8], phrase: &str) -> Option<[&'a [u8]; N]> {
    let mut start = Fields(text);
    loop {
        let (mut fields, mut found) = (start.clone(), [&text[..0]; N]);
        let mut gaps = found.iter_mut();
        let fits = phrase.split(' ').all(|word| match (word, fields.next()) {
            (_, None) => false,
            ("_", Some(field)) => {
                gaps.next().into_iter().for_each(|gap| *gap = field);
                true
            }
            (_, Some(field)) => field.eq_ignore_ascii_case(word.as_bytes()),
        });
        if fits {
            return Some(found);
        }
        start.next()?;
    }
}
