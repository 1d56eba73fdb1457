//! The live blocks, which turn a program's calls into checked events.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use crate::{Block, Call, Event};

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

/// What an allocation's event does not say.
#[derive(Clone, Copy, Debug)]
enum Detail {
    Aligned(u64),
    /// The next event frees the block that it replaces.
    Realloc,
}

/// Live blocks by name, which is an id or an address. Its memory follows their peak number.
#[derive(Debug, Default)]
pub struct Ledger {
    live: HashMap<u64, Block>,
    spare_slots: Vec<u32>,
    slots: u32,
    allocations: u64,
    events: Vec<Event>,
    /// By index in `events`. They are kept apart so that plain calls pay nothing for them.
    details: Vec<(usize, Detail)>,
    /// If set, an allocation under a live name frees that block first, and this counts them.
    evicted: Option<u64>,
}

impl Ledger {
    /// With `evicts`, it is one for a log that may have lost its frees.
    pub(crate) fn new(evicts: bool) -> Self {
        Self { evicted: evicts.then_some(0), ..Self::default() }
    }

    pub(crate) fn evicts(&self) -> bool {
        self.evicted.is_some()
    }

    /// Frees the block called `name`, if there is one and this ledger evicts.
    pub(crate) fn evict(&mut self, name: u64) {
        if let Some(count) = self.evicted
            && let Some(block) = self.detach(name)
        {
            self.release(block);
            self.evicted = Some(count + 1);
        }
    }

    /// How many blocks have been evicted since the last call.
    pub(crate) fn take_evicted(&mut self) -> u64 {
        self.evicted.as_mut().map_or(0, std::mem::take)
    }

    pub(crate) fn has_allocated(&self) -> bool {
        self.allocations > 0
    }

    /// What has been entered since it was last cleared or taken.
    #[inline]
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Gives [`Self::events`] as calls, and clears them.
    pub fn take_calls(&mut self) -> Vec<Call> {
        let mut details = self.details.drain(..).peekable();
        let mut calls = Vec::with_capacity(self.events.len());
        let mut events = self.events.drain(..).enumerate();
        while let Some((index, event)) = events.next() {
            let block = event.into();
            calls.push(match details.next_if(|(place, _)| *place == index) {
                None => event.into(),
                Some((_, Detail::Aligned(bytes))) => Call::Alloc { block, alignment: Some(bytes) },
                Some((_, Detail::Realloc)) => {
                    let (_, free) = events.next().expect("a realloc is marked after its free");
                    Call::Realloc { old: free.into(), new: block }
                }
            });
        }
        calls
    }

    pub(crate) fn clear_events(&mut self) {
        self.events.clear();
        self.details.clear();
    }

    pub fn is_live(&self, name: u64) -> bool {
        self.live.contains_key(&name)
    }

    /// Allocates a block whose id is its place among the allocations.
    pub fn alloc(&mut self, name: u64, size: u64) -> Result<(), Conflict> {
        self.evict(name);
        self.alloc_as(self.allocations + 1, name, size)
    }

    /// Like [`Self::alloc`]. An `alignment` of 0 is none, and one that is no power of two is
    /// rounded up, as glibc's `memalign` does.
    pub fn alloc_aligned(&mut self, name: u64, size: u64, alignment: u64) -> Result<(), Conflict> {
        self.alloc(name, size)?;
        if let Some(alignment) = alignment.checked_next_power_of_two().filter(|_| alignment > 0) {
            self.mark_aligned(alignment);
        }
        Ok(())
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
        let (_, block) = self.live.remove_entry(&name).ok_or(Conflict::NotLive(name))?;
        self.release(block);
        Ok(())
    }

    /// Allocates `new`, then frees `old`, which may be the same name.
    /// The allocation stands even if `old` is not live.
    pub fn realloc(&mut self, old: u64, new: u64, size: u64) -> Result<(), Conflict> {
        match self.detach(old) {
            Some(block) => self.replace(block, new, size),
            None => self.alloc(new, size).and(Err(Conflict::NotLive(old))),
        }
    }

    /// Frees every block that has a name, oldest first, as when `exec` replaces a program.
    pub fn free_all(&mut self) {
        let mut blocks: Vec<Block> = std::mem::take(&mut self.live).into_values().collect();
        blocks.sort_unstable_by_key(|block| block.id);
        blocks.into_iter().for_each(|block| self.release(block));
    }

    /// Takes a block's name away and leaves it live, as while one thread's realloc has given up an
    /// address that another thread may get. Pass it to `attach`, `replace` or `release` later.
    pub fn detach(&mut self, name: u64) -> Option<Block> {
        self.live.remove(&name)
    }

    /// Gives a detached block a name again. Any other block of that name is freed.
    pub fn attach(&mut self, name: u64, block: Block) {
        if let Some(other) = self.live.insert(name, block) {
            self.release(other);
        }
    }

    /// Reallocates a detached block.
    pub fn replace(&mut self, old: Block, new: u64, size: u64) -> Result<(), Conflict> {
        self.alloc(new, size)?;
        self.release(old);
        self.mark_realloc();
        Ok(())
    }

    /// Frees a detached block.
    #[inline]
    pub fn release(&mut self, Block { id, size, slot }: Block) {
        self.spare_slots.push(slot);
        self.events.push(Event::Free { id, slot, size });
    }

    /// Gives the allocation just entered an alignment, which is a power of two.
    pub(crate) fn mark_aligned(&mut self, alignment: u64) {
        self.details.push((self.events.len() - 1, Detail::Aligned(alignment)));
    }

    /// Makes one call of the allocation and the free just entered, unless the first is cleared.
    pub(crate) fn mark_realloc(&mut self) {
        self.details.extend(self.events.len().checked_sub(2).map(|index| (index, Detail::Realloc)));
    }
}
