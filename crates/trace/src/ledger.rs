//! The live blocks, which turn a program's calls into checked events.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use crate::Event;

/// A call that does not fit the calls before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// An allocation under a name that a live block has.
    Live(u64),
    /// A free under a name that no live block has.
    NotLive(u64),
    /// More blocks are live than memory or a slot can hold.
    Full,
}

#[derive(Clone, Copy, Debug)]
struct Block {
    id: u64,
    size: u64,
    slot: u32,
}

/// Live blocks by name, which is an id or an address. Its memory follows their peak number.
#[derive(Debug, Default)]
pub struct Ledger {
    live: HashMap<u64, Block>,
    spare_slots: Vec<u32>,
    slots: u32,
    allocations: u64,
    /// What the calls so far came to. Its user empties it.
    pub events: Vec<Event>,
}

impl Ledger {
    pub fn is_live(&self, name: u64) -> bool {
        self.live.contains_key(&name)
    }

    /// Allocates a block whose id is its place among the allocations.
    pub fn alloc(&mut self, name: u64, size: u64) -> Result<(), Conflict> {
        self.alloc_as(self.allocations + 1, name, size)
    }

    #[inline(always)]
    pub(crate) fn alloc_as(&mut self, id: u64, name: u64, size: u64) -> Result<(), Conflict> {
        self.live.try_reserve(1).or(Err(Conflict::Full))?;
        let Entry::Vacant(entry) = self.live.entry(name) else {
            return Err(Conflict::Live(name));
        };
        let slot = match self.spare_slots.pop() {
            Some(slot) => slot,
            None => {
                self.slots = self.slots.checked_add(1).ok_or(Conflict::Full)?;
                self.slots - 1
            }
        };
        entry.insert(Block { id, size, slot });
        self.allocations += 1;
        self.events.push(Event::Alloc { id, slot, size });
        Ok(())
    }

    #[inline]
    pub fn free(&mut self, name: u64) -> Result<(), Conflict> {
        let block = self.live.remove(&name).ok_or(Conflict::NotLive(name))?;
        self.release(block);
        Ok(())
    }

    /// Allocates `new`, then frees `old`, which may be the same name.
    /// The allocation stands even if `old` is not live.
    pub fn realloc(&mut self, old: u64, new: u64, size: u64) -> Result<(), Conflict> {
        let block = self.live.remove(&old);
        self.alloc(new, size)?;
        self.release(block.ok_or(Conflict::NotLive(old))?);
        Ok(())
    }

    /// Frees every block, oldest first, as when `exec` replaces a program.
    pub fn free_all(&mut self) {
        let mut blocks: Vec<Block> = std::mem::take(&mut self.live).into_values().collect();
        blocks.sort_unstable_by_key(|block| block.id);
        blocks.into_iter().for_each(|block| self.release(block));
    }

    #[inline]
    fn release(&mut self, Block { id, size, slot }: Block) {
        self.spare_slots.push(slot);
        self.events.push(Event::Free { id, slot, size });
    }
}
