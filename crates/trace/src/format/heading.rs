//! Titles and header rows above the first request.

use super::{
    columns::{Columns, is_header},
    fields::{Fields, is_numeric},
};
use crate::error::Problem;

/// More lines of prose than this mean that the file is something else.
const MAX_HEADINGS: u8 = 16;

/// Passes over headings until the first request, and keeps what a header row said.
#[derive(Default)]
pub(super) struct Headings {
    seen: u8,
    seen_header: bool,
    over: bool,
    columns: Option<Columns>,
}

impl Headings {
    /// The fields of a line, unless it is blank, a comment, or a heading in its place.
    pub fn fields<'a>(&'a mut self, text: &'a [u8]) -> Result<Option<Fields<'a>>, Problem> {
        let line = Fields(text);
        if line.clone().next().is_none() {
            return Ok(None);
        }
        let in_table = || self.seen_header && line.clone().any(is_numeric);
        if !self.over && self.seen < MAX_HEADINGS && is_heading(&line) && !in_table() {
            self.seen += 1;
            if is_header(&line) {
                (self.seen_header, self.columns) = (true, Columns::of(text)?);
            }
            return Ok(None);
        }
        match &mut self.columns {
            Some(columns) => Ok(Some(Fields(columns.request(text)?))),
            None => Ok(Some(line)),
        }
    }

    /// To be called at each request.
    pub fn end(&mut self) {
        self.over = true;
    }

    pub fn are_over(&self) -> bool {
        self.over
    }

    pub fn reorder_columns(&self) -> bool {
        self.columns.is_some()
    }
}

/// Whether a line is words. What may be a damaged request is not, so that it gets reported.
pub(super) fn is_heading(line: &Fields) -> bool {
    let mut rest = line.clone();
    let Some(first) = rest.next() else { return false };
    match first {
        [b'0'..=b'9' | b'@'] => false,
        [_] => rest.clone().next().is_some() && !rest.take(2).any(is_numeric),
        _ if is_numeric(first) => !rest.all(is_numeric),
        _ => rest.clone().count() != 2 || !rest.all(|field| field.iter().all(u8::is_ascii_digit)),
    }
}
