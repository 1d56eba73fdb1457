//! What a finished call did, in a log that names blocks by address.

use crate::ledger::{Conflict, Ledger};

/// The block at `old` was given up, and `size` bytes were granted at `new`. Either may be null.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Change {
    pub old: u64,
    pub new: u64,
    pub size: u64,
    /// 0 if none was asked for.
    pub alignment: u64,
}

impl Change {
    pub fn alloc(new: u64, size: u64) -> Self {
        Self { new, size, ..Self::default() }
    }

    pub fn free(old: u64) -> Self {
        Self { old, ..Self::default() }
    }

    /// A realloc that gives null has failed and keeps its block, unless it was for 0 bytes.
    pub fn realloc(old: u64, new: u64, size: u64) -> Self {
        Self { old: if new == 0 && size != 0 { 0 } else { old }, new, size, alignment: 0 }
    }

    pub fn enter(self, ledger: &mut Ledger) -> Result<(), Conflict> {
        match (self.old, self.new) {
            (0, 0) => Ok(()),
            (0, new) => ledger.alloc_aligned(new, self.size, self.alignment),
            (old, 0) => ledger.free(old),
            (old, new) => ledger.realloc(old, new, self.size),
        }
    }
}
