//! The native format: `1 ID SIZE` allocates and `0 ID` frees.
//!
//! A comment on an allocation may be a note: `#align=BYTES`, or `#realloc=ID` if the free of that
//! block comes next.

mod plain;

use super::{
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    fields::{self, Fields},
    heading::Headings,
};
use crate::{
    error::{Problem, quote},
    input::{Line, Span},
    ledger::Ledger,
};

pub(super) const SYNTAX: &str = "a native trace has the lines `1 ID SIZE` and `0 ID`";

/// A comment was never an error, so a note that makes no sense is none either.
const BAD_NOTE: Doubt = Doubt {
    cause: "took {N note} for a plain comment",
    help: Some("`#align=` takes a power of two, and `#realloc=` the id that the next line frees"),
};

enum Request {
    Alloc { id: u64, size: u64 },
    Free { id: u64 },
    FailedAlloc,
    FreeNull,
}

pub(super) fn is_request(fields: Fields) -> bool {
    request(fields, false).is_ok()
}

pub(super) struct Reader {
    headings: Headings,
    /// The id and line of a `#realloc=` that waits for its free.
    replaced: Option<(u64, u64)>,
    /// Whether the next line needs nothing that only [`Self::read`] knows.
    may_be_plain: bool,
}

impl Reader {
    pub fn new(headings: Headings) -> Self {
        Self { headings, replaced: None, may_be_plain: false }
    }

    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let sized_frees = self.headings.name_sizes();
        let Some(fields) = self.headings.fields(line, doubts)? else { return Ok(()) };
        let request = request(fields, sized_frees).map_err(|problem| problem.or_help(SYNTAX))?;
        self.headings.end();
        match request {
            Request::Alloc { id, size } => {
                ledger.evict(id);
                ledger.alloc_as(id, id, size)?;
                self.finish(doubts);
                self.read_note(id, line, ledger, doubts);
            }
            Request::Free { id } => {
                ledger.free(id)?;
                if self.replaced.take_if(|(old, _)| *old == id).is_some() {
                    ledger.mark_realloc();
                }
                self.finish(doubts);
            }
            Request::FailedAlloc => doubts.note(&doubts::NULL_BLOCK, line.number),
            Request::FreeNull => {}
        }
        self.may_be_plain = !self.is_mid_call() && self.headings.leave_rows_alone();
        Ok(())
    }

    fn read_note(&mut self, id: u64, line: Line, ledger: &mut Ledger, doubts: &mut Doubts) {
        let Some(hash) = memchr::memchr(b'#', line.text) else { return };
        let comment = &line.text[hash..];
        let value = |key: &str| {
            let rest = fields::after_word(comment, key)?;
            let mut words = Fields(rest);
            // A further number is what is left of a line that has run into this one.
            Some(
                words
                    .next()
                    .and_then(fields::whole)
                    .filter(|_| !words.next().is_some_and(fields::is_numeric)),
            )
        };
        match (value("#realloc="), value("#align=")) {
            (None, None) => {}
            (Some(Some(old)), _) if old != id => self.replaced = Some((old, line.number)),
            (_, Some(Some(bytes))) if bytes.is_power_of_two() => ledger.mark_aligned(bytes),
            _ => doubts.note(&BAD_NOTE, line.number),
        }
    }

    #[inline]
    pub fn read_plain(&self, unread: &[u8], ledger: &mut Ledger) -> Option<Span> {
        if self.may_be_plain { plain::read(unread, ledger) } else { None }
    }

    pub fn may_be_table(&self) -> bool {
        self.headings.may_be_table()
    }

    pub fn is_mid_call(&self) -> bool {
        self.replaced.is_some()
    }

    /// Stops waiting for the free of a realloc.
    pub fn finish(&mut self, doubts: &mut Doubts) {
        if let Some((_, line)) = self.replaced.take() {
            doubts.note(&BAD_NOTE, line);
        }
    }
}

fn request(mut fields: Fields, sized_frees: bool) -> Result<Request, Problem> {
    let operation = fields.expect("operation")?;
    match fields::number(operation, "operation")? {
        1 => {
            let (id, size) = (fields::id(fields.expect("id")?)?, fields.number("size")?);
            fields.end("size")?;
            Ok(id.map_or(Request::FailedAlloc, |id| Request::Alloc { id, size }))
        }
        0 => {
            let id = fields::id(fields.expect("id")?)?;
            fields.end_free(sized_frees)?;
            Ok(id.map_or(Request::FreeNull, |id| Request::Free { id }))
        }
        _ => Err(Problem::new(format!("{} is not an operation", quote(operation)))),
    }
}
