//! Titles and header rows above the first request.

use super::{
    columns::{Columns, is_header},
    doubts::{Doubt, Doubts},
    fault::Fault,
    fields::{Fields, is_numeric},
    operation::Operation,
};
use crate::input::Line;

/// More lines of prose than this mean that the file is something else.
const MAX_HEADINGS: u8 = 16;

const ADDRESS_ZERO: Doubt = Doubt {
    cause: "took the address 0 for a block on {N line}",
    help: Some("if it is a null pointer, write it as `0x0`"),
};

/// Passes over headings until the first request, and keeps what a header row said.
#[derive(Default)]
pub(super) struct Headings {
    /// Whether a title is left for the reader to find unreadable, so that it is counted as noise.
    noisy: bool,
    seen: u8,
    seen_header: bool,
    over: bool,
    columns: Option<Columns>,
}

impl Headings {
    pub fn new(noisy: bool) -> Self {
        Self { noisy, ..Self::default() }
    }

    /// The fields of a line, unless it is blank, a comment, or a heading in its place.
    pub fn fields<'a>(
        &'a mut self,
        line: Line<'a>,
        doubts: &mut Doubts,
    ) -> Result<Option<Fields<'a>>, Fault> {
        let fields = Fields(line.text);
        if fields.clone().next().is_none() {
            return Ok(None);
        }
        let in_table = || self.seen_header && fields.clone().any(is_numeric);
        if !self.over && self.seen < MAX_HEADINGS && is_heading(&fields) && !in_table() {
            let is_header = is_header(line.text);
            if is_header {
                // The rows can do without a second header row, but not without the first.
                let fault = if self.seen_header { Fault::Unreadable } else { Fault::Refused };
                self.columns = Columns::of(line.text).map_err(fault)?;
                self.seen_header = true;
                let guesses = self.columns.iter_mut().flat_map(|columns| columns.guesses.drain(..));
                guesses.for_each(|guess| doubts.warn(guess, line.number));
            }
            if is_header || !self.noisy {
                self.seen += 1;
                return Ok(None);
            }
        }
        let Some(columns) = &mut self.columns else { return Ok(Some(fields)) };
        let has_addresses = columns.has_addresses;
        let fields = Fields(columns.request(line.text)?);
        if has_addresses && fields.clone().nth(1) == Some(b"0") {
            doubts.note(&ADDRESS_ZERO, line.number);
        }
        Ok(Some(fields))
    }

    /// To be called at each request.
    pub fn end(&mut self) {
        self.over = true;
    }

    pub fn are_over(&self) -> bool {
        self.over
    }

    /// Whether a header row has named a column for sizes, which a free may then fill too.
    pub fn name_sizes(&self) -> bool {
        self.seen_header
    }

    /// Whether the next line may be a row of a table, or its header.
    pub fn may_be_table(&self) -> bool {
        self.seen_header || !self.over
    }

    /// Whether the rows need nothing from the header.
    pub fn leave_rows_alone(&self) -> bool {
        self.columns.as_ref().is_none_or(|columns| columns.are_usual() && !columns.has_addresses)
    }
}

/// Whether a line is words. What may be a damaged request is not, so that it gets reported.
pub(super) fn is_heading(line: &Fields) -> bool {
    let mut rest = line.clone();
    let Some(first) = rest.next() else { return false };
    let count = || rest.clone().take(3).count();
    match first {
        [b'0'..=b'9' | b'@'] => false,
        [_] => count() > 0 && !rest.take(2).any(is_numeric),
        // An operation that has run into its id.
        [b'a' | b'r' | b'f', id @ ..] if is_numeric(id) => !rest.all(is_numeric),
        _ if is_numeric(first) => !rest.all(is_numeric),
        _ if Operation::named(first).is_some() => {
            !matches!(count(), 1 | 2) || !rest.all(is_numeric)
        }
        _ => count() != 2 || !rest.all(|field| field.iter().all(u8::is_ascii_digit)),
    }
}
