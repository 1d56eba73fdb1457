//! The table of requests: what adds each one, and what it carries on its pins.
//!
//! The model's decoder, the testbench's requests and the proofs' parameters follow from it. The
//! reference and the RTL state their own checks, so that a wrong row shows as a mismatch.

use crate::{Config, Extension, Op};

/// What a request carries in `req_addr`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InAddr {
    /// The core ignores it.
    Nothing,
    /// A place in the heap. Any other is a bad address.
    Block,
    /// A power of two. Any other number is a bad request.
    Alignment,
    /// Where the core's books lie.
    Books,
}

/// Which pins of a request count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operands {
    /// Whether the core reads `req_size`, where 0 is then a bad request.
    pub size: bool,
    /// What it takes `req_addr` for.
    pub addr: InAddr,
}

const TABLE: &[(Op, Option<Extension>, bool, InAddr)] = &[
    (Op::Alloc, None, true, InAddr::Nothing),
    (Op::Free, None, false, InAddr::Block),
    (Op::Init, None, true, InAddr::Nothing),
    (Op::Size, Some(Extension::Size), false, InAddr::Block),
    (Op::Resize, Some(Extension::Resize), true, InAddr::Block),
    (Op::Aligned, Some(Extension::Aligned), true, InAddr::Alignment),
    (Op::Retain, Some(Extension::Retain), true, InAddr::Block),
    (Op::Mark, Some(Extension::Collect), false, InAddr::Block),
    (Op::Sweep, Some(Extension::Collect), false, InAddr::Nothing),
    (Op::Extent, Some(Extension::Inspect), false, InAddr::Block),
    (Op::Largest, Some(Extension::Inspect), false, InAddr::Nothing),
];

/// Every request that some core serves, by rising code.
pub fn all_requests() -> impl Iterator<Item = Op> + Clone {
    TABLE.iter().map(|row| row.0)
}

/// The word of `--ops` that adds `op`, or `None` if every core serves it or none does.
pub(crate) fn extension_of(op: Op) -> Option<Extension> {
    TABLE.iter().find(|row| row.0 == op).and_then(|row| row.1)
}

/// What `op` carries on this core, or `None` if the core does not serve it.
pub fn operands(config: &Config, op: Op) -> Option<Operands> {
    let &(_, _, size, addr) = TABLE.iter().find(|row| row.0 == op && config.serves(op))?;
    Some(match op {
        Op::Free => Operands { size: config.free_needs_size(), addr },
        Op::Init if config.description().books_in_memory => Operands { size, addr: InAddr::Books },
        _ => Operands { size, addr },
    })
}
