//! Titles and header rows above the first request.

use super::fields::{Fields, is_numeric};
use crate::error::Problem;

/// More lines of prose than this mean that the file is something else.
const MAX_HEADINGS: u8 = 16;

/// Passes over headings until a reader has met its first request.
#[derive(Default)]
pub(super) struct Headings {
    seen: u8,
    over: bool,
}

impl Headings {
    /// Whether a line is to be skipped: it is blank, a comment, or a heading in its place.
    pub fn skip(&mut self, line: &Fields) -> Result<bool, Problem> {
        if line.clone().next().is_none() {
            return Ok(true);
        }
        if self.over || self.seen == MAX_HEADINGS || !is_heading(line) {
            return Ok(false);
        }
        self.seen += 1;
        check_column_order(line)?;
        Ok(true)
    }

    pub fn end(&mut self) {
        self.over = true;
    }

    pub fn are_over(&self) -> bool {
        self.over
    }
}

/// Whether a line is words. What may be a damaged request is not, so that it gets reported.
pub(super) fn is_heading(line: &Fields) -> bool {
    let mut rest = line.clone();
    let Some(first) = rest.next() else { return false };
    match first {
        [b'0'..=b'9' | b'@'] => false,
        [_] => !rest.take(2).any(is_numeric),
        _ if is_numeric(first) => !rest.all(is_numeric),
        _ => rest.clone().count() != 2 || !rest.all(|field| field.iter().all(u8::is_ascii_digit)),
    }
}

/// Ids and sizes look alike, so only the header row can tell that they have changed places.
fn check_column_order(header: &Fields) -> Result<(), Problem> {
    let column = |names: &[&str]| {
        header.clone().position(|field| {
            let mut words = field.split(|byte| !byte.is_ascii_alphabetic());
            words.any(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes())))
        })
    };
    match (column(&["id"]), column(&["size", "bytes"])) {
        (Some(id), Some(size)) if size < id || id == 0 => {
            Err(Problem::new("the header row gives the columns in another order")
                .help("put them in the order operation, id, size"))
        }
        _ => Ok(()),
    }
}
