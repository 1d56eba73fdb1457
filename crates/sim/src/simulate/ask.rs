//! One request that a replayed program makes of its heap.

use hwalloc_trace::Event;

/// A request about one block. The fields mean what they do in an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ask {
    /// What is asked.
    pub kind: AskKind,
    /// The block's id in the trace.
    pub id: u64,
    /// A small number that no other live block has.
    pub slot: u32,
    /// The bytes that the block is to have, or for a free, those that it has.
    pub size: u64,
}

/// What an [`Ask`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AskKind {
    /// A new block.
    Alloc,
    /// A new block to take a larger one's place. A refusal is no failure, as that one will do.
    Smaller,
    /// A new block at a multiple of 2 to this power.
    Aligned(u8),
    /// Another size for a live block, where it is. A refusal is no failure, as the block can move.
    Resize,
    /// Gives the block back. It is skipped if the block was refused.
    Free,
}

impl From<Event> for Ask {
    #[inline]
    fn from(event: Event) -> Self {
        match event {
            Event::Alloc { id, slot, size } => Self { kind: AskKind::Alloc, id, slot, size },
            Event::Free { id, slot, size } => Self { kind: AskKind::Free, id, slot, size },
        }
    }
}
