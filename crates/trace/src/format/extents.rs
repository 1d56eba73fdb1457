//! Where the live blocks lie, which shows a lost free even if its address is never granted again.

use std::collections::BTreeMap;

use super::{
    change::Change,
    doubts::{Doubt, Doubts},
    functions::SMALLEST_PAGE,
};
use crate::ledger::{Conflict, Ledger};

const OVERLAP: Doubt = Doubt {
    cause: "a live block is overlapped by {N allocation}, so a free may be lost or a number damaged",
    help: Some("both blocks are counted, so the peak may be high"),
};

/// The ends of blocks, by their addresses. No two overlap.
#[derive(Default)]
pub(super) struct Extents(BTreeMap<u64, u64>);

impl Extents {
    /// Enters `change` in the ledger, and warns if it grants bytes that another block holds.
    pub fn enter(
        &mut self,
        change: Change,
        line: u64,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Conflict> {
        let Change { old, new, size, .. } = change;
        self.0.remove(&old);
        // A number within the first page is more likely an id.
        if new >= SMALLEST_PAGE {
            let (end, mut overlaps) = (new.saturating_add(size.max(1)), false);
            while let Some((&start, _)) =
                self.0.range(..end).next_back().filter(|(_, end)| **end > new)
            {
                self.0.remove(&start);
                overlaps |= start != new && ledger.is_live(start);
            }
            if overlaps {
                doubts.note(&OVERLAP, line);
            }
            self.0.insert(new, end);
        }
        change.enter(ledger)
    }
}
