//! The native format: `1 ID SIZE` allocates and `0 ID` frees.

use super::{
    Fault,
    fields::{self, Fields},
    heading::Headings,
};
use crate::{
    error::{Problem, quote},
    ledger::{Conflict, Ledger},
};

pub(super) const SYNTAX: &str = "a native trace has the lines `1 ID SIZE` and `0 ID`";

/// An id, and a size if it is allocated.
type Request = (u64, Option<u64>);

#[derive(Default)]
pub(super) struct Reader {
    headings: Headings,
}

impl Reader {
    pub fn read(&mut self, text: &[u8], ledger: &mut Ledger) -> Result<(), Fault> {
        let Some(fields) = self.headings.fields(text)? else { return Ok(()) };
        let request = any_spelling(fields).map_err(|problem| problem.or_help(SYNTAX))?;
        self.headings.end();
        Ok(enter(request, ledger)?)
    }

    /// Enters the line that starts `unread`, and gives its length, if it is plain and fits the
    /// ledger. Any other line is left untouched, for [`Self::read`] to accept or explain.
    #[inline]
    pub fn read_plain(&self, unread: &[u8], ledger: &mut Ledger) -> Option<usize> {
        if !self.headings.are_over() || self.headings.reorder_columns() {
            return None;
        }
        let (request, rest) = plain_line(unread)?;
        enter(request, ledger).ok()?;
        Some(unread.len() - rest.len())
    }
}

#[inline]
fn enter(request: Request, ledger: &mut Ledger) -> Result<(), Conflict> {
    match request {
        (id, Some(size)) => ledger.alloc_as(id, id, size),
        (id, None) => ledger.free(id),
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

/// A line just as a program writes it, in decimal with single spaces, and the text after it.
#[inline]
fn plain_line(text: &[u8]) -> Option<(Request, &[u8])> {
    let (operation, rest) = text.split_first_chunk()?;
    let (id, rest) = leading_number(rest)?;
    let (size, rest) = match operation {
        b"0 " => (None, rest),
        b"1 " => leading_number(rest.strip_prefix(b" ")?).map(|(size, rest)| (Some(size), rest))?,
        _ => return None,
    };
    Some(((id, size), rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?))
}

/// The decimal number that starts `text`, and the rest. It gives up near the end of `text`.
#[inline]
fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut value, length) = leading_digits(*text.first_chunk()?)?;
    let mut rest = &text[length..];
    while let [digit @ b'0'..=b'9', after @ ..] = rest {
        value = value.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
        rest = after;
    }
    Some((value, rest))
}

/// The value and count of the digits that start `bytes`. All eight are worked on at once, as a
/// loop would mispredict at the end of most numbers.
#[inline]
fn leading_digits(bytes: [u8; 8]) -> Option<(u64, usize)> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let values = u64::from_le_bytes(bytes) ^ (EACH * 0x30);
    // Adding 118 sets the top bit of a byte above 9. A carry spoils only later bytes.
    let others = (values | values.wrapping_add(EACH * 118)) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    let ones = values.checked_shl(64 - 8 * count)?;
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours * 10_000 + (fours >> 32)) & 0xffff_ffff, count as usize))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_of_any_length_ends_at_any_other_byte() {
        for digits in ["9999999999999999999", "1029384756019283746", "0000000000000000000"] {
            for length in 0..=digits.len() {
                for end in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                    let text = [&digits.as_bytes()[..length], &[end], b"12345678"].concat();
                    let expected =
                        digits[..length].parse().ok().map(|value| (value, &text[length..]));
                    assert_eq!(leading_number(&text), expected);
                }
            }
        }
    }
}
