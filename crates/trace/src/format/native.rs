//! The native format: `1 ID SIZE` allocates and `0 ID` frees.

use super::{
    Fault,
    fields::{self, Fields},
    heading::Headings,
};
use crate::{
    error::{Problem, quote},
    ledger::Ledger,
};

pub(super) const SYNTAX: &str = "a native trace has the lines `1 ID SIZE` and `0 ID`";

/// An id, and a size if it is allocated.
type Request = (u64, Option<u64>);

#[derive(Default)]
pub(super) struct Reader {
    headings: Headings,
}

impl Reader {
    #[inline]
    pub fn read(&mut self, text: &[u8], ledger: &mut Ledger) -> Result<(), Fault> {
        let request = match plain(text) {
            Some(request) if !self.headings.reorder_columns() => request,
            _ => match self.headings.fields(text)? {
                Some(fields) => any_spelling(fields).map_err(|problem| problem.or_help(SYNTAX))?,
                None => return Ok(()),
            },
        };
        self.headings.end();
        match request {
            (id, Some(size)) => Ok(ledger.alloc_as(id, id, size)?),
            (id, None) => Ok(ledger.free(id)?),
        }
    }
}

fn any_spelling(mut fields: Fields) -> Result<Request, Problem> {
    let operation = fields.expect("operation")?;
    let request = match fields::number(operation, "operation")? {
        1 => (fields.number("id")?, Some(fields.number("size")?)),
        0 => (fields.number("id")?, None),
        _ => return Err(Problem::new(format!("{} is not an operation", quote(operation)))),
    };
    fields.end(if request.1.is_some() { "size" } else { "id of a free" })?;
    Ok(request)
}

/// A line just as a program writes it: decimal, with single spaces.
#[inline]
fn plain(text: &[u8]) -> Option<Request> {
    let (&operation, rest) = text.split_first()?;
    match (operation, plain_field(rest)?) {
        (b'0', (id, [])) => Some((id, None)),
        (b'1', (id, rest)) => match plain_field(rest)? {
            (size, []) => Some((id, Some(size))),
            _ => None,
        },
        _ => None,
    }
}

#[inline]
fn plain_field(text: &[u8]) -> Option<(u64, &[u8])> {
    let digits = text.strip_prefix(b" ")?;
    let (mut value, mut rest) = (0u64, digits);
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        value = value.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
        rest = after;
    }
    (rest.len() < digits.len()).then_some((value, rest))
}
