//! The blocks that a guarantee must allow for, wherever a heap puts them.

use hwalloc_trace::{Block, Call, Event, TraceError};

use super::{Aligner, Caller};

/// What one of the trace's blocks counts as.
#[derive(Clone, Copy, Default)]
struct Counted {
    request: u64,
    /// How far into the block of `request` its pointer is, unless that depends on where it lies.
    shift: Option<u64>,
    /// What its alignment may have cost, which it carries along if it grows in place.
    slack: u64,
}

impl Caller {
    /// The allocs and frees that `calls` count as, on any heap. Only their sizes have a meaning.
    pub fn counted(
        self,
        calls: impl Iterator<Item = Result<Call, TraceError>>,
    ) -> impl Iterator<Item = Result<Event, TraceError>> {
        let mut counting = Counting::new(self);
        calls.flat_map(move |call| {
            let events = call.clone().ok().map(|call| counting.count(call));
            events.into_iter().flatten().map(Ok).chain(call.err().map(Err))
        })
    }
}

/// Turns calls into the allocs and frees that a heap with room to spare would see.
///
/// Where a realloc may or may not move its block, they cover both: the new block counts as no
/// smaller than the old, and for a moment both are live.
pub(crate) struct Counting {
    caller: Caller,
    /// By the trace's slot.
    blocks: Vec<Counted>,
    least_now: u128,
    least_peak: u128,
}

impl Counting {
    pub fn new(caller: Caller) -> Self {
        Self { caller, blocks: Vec::new(), least_now: 0, least_peak: 0 }
    }

    /// No smaller heap can hold the calls so far, however well their reallocs go.
    pub fn least_heap(&self) -> u64 {
        self.least_peak.try_into().unwrap_or(u64::MAX)
    }

    pub fn count(&mut self, call: Call) -> impl Iterator<Item = Event> + use<> {
        let caller = self.caller;
        let (old, new) = match call {
            Call::Alloc { block, .. } => (None, Some(block)),
            Call::Realloc { old, new } => (Some(old), Some(new)),
            Call::Free { block } => (Some(block), None),
        };
        let bytes = |block: Block| u128::from(caller.block(caller.request(block.size)));
        self.least_now = self.least_now + new.map_or(0, bytes) - old.map_or(0, bytes);
        self.least_peak = self.least_peak.max(self.least_now);

        let before = old.map(|old| self.blocks[old.slot as usize]);
        let (after, is_kept) = match call {
            Call::Alloc { block, alignment } => (self.opened(block, alignment), false),
            Call::Realloc { old, new } => self.reallocated(old, new),
            Call::Free { .. } => (Counted::default(), false),
        };
        if let Some(Block { slot, .. }) = new {
            self.blocks.resize(self.blocks.len().max(slot as usize + 1), Counted::default());
            self.blocks[slot as usize] = after;
        }
        let alloc =
            new.map(|Block { id, slot, .. }| Event::Alloc { id, slot, size: after.request });
        let free = (old.zip(before)).map(|(Block { id, slot, .. }, before)| Event::Free {
            id,
            slot,
            size: before.request,
        });
        [alloc, free].into_iter().flatten().filter(move |_| !is_kept)
    }

    fn opened(&self, block: Block, alignment: Option<u64>) -> Counted {
        let caller = &self.caller;
        let opening = caller.opening(block.size, alignment);
        let counted = Counted { request: opening.request, shift: Some(0), slack: opening.slack };
        match opening.aligner {
            None => counted,
            Some(Aligner::Heap(_)) => Counted {
                request: opening.request.saturating_add(opening.slack),
                shift: None,
                ..counted
            },
            // A buddy's block is larger than the alignment, and so lies at a multiple of it.
            Some(Aligner::Driver(alignment)) => {
                let shift = caller.rounds_to_powers_of_two.then(|| caller.shift(0, alignment));
                Counted { shift, ..counted }
            }
        }
    }

    /// What `new` counts as, and whether it is sure to be the block of `old`.
    fn reallocated(&self, old: Block, new: Block) -> (Counted, bool) {
        let (caller, before) = (&self.caller, self.blocks[old.slot as usize]);
        let bytes = |size| caller.block(caller.request(size));
        let needs_no_more = match before.shift {
            Some(_) => bytes(new.size) <= bytes(old.size),
            None => new.size <= old.size,
        };
        match before.shift {
            // A block stays only in the pool that a new one would come from, whichever pools are chosen.
            _ if caller.pools.is_some() => (self.opened(new, None), false),
            _ if caller.resizes && needs_no_more => (before, true),
            Some(shift) if !caller.resizes && caller.keeps(new.size, before.request, shift) => {
                (before, true)
            }
            Some(_) if !caller.resizes => (self.opened(new, None), false),
            _ => {
                let grown = caller.request(new.size.max(1).saturating_add(before.slack));
                (Counted { request: grown.max(before.request), ..before }, false)
            }
        }
    }
}
