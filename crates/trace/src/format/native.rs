//! The native format: `1 ID SIZE` allocates and `0 ID` frees.

use super::Fault;
use crate::{
    error::{Problem, quote},
    ledger::Ledger,
};

#[inline]
pub(super) fn read(text: &[u8], ledger: &mut Ledger) -> Result<(), Fault> {
    match plain(text) {
        Some((id, Some(size))) => Ok(ledger.alloc_as(id, id, size)?),
        Some((id, None)) => Ok(ledger.free(id)?),
        None if text.is_empty() || text.starts_with(b"#") => Ok(()),
        None => Err(Problem::new(format!("cannot read {}", quote(text))).into()),
    }
}

/// The id and size of a line just as a program writes it: decimal, with single spaces.
#[inline]
fn plain(text: &[u8]) -> Option<(u64, Option<u64>)> {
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
