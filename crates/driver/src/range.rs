//! The part of the core's range that is the heap, and how it is emptied.

use critical_section::CriticalSection;

use crate::{
    Bus, Heap,
    bus::fence,
    geometry::{Bounds, Geometry},
    registers::*,
};

/// The powers of two that add up to `bytes`, from the highest down.
fn powers_of_two_in(bytes: u32) -> impl Iterator<Item = u32> {
    (0..u32::BITS).rev().map(|bit| 1 << bit).filter(move |piece| bytes & piece != 0)
}

impl<B: Bus> Heap<B> {
    /// Frees everything, and from now on manages only the `bytes` at `start`, less what alignment
    /// and any books take. On `eft` and `pool` that takes time in proportion to the core's `--heap`,
    /// inside a critical section.
    ///
    /// Gives `false`, with nothing changed, if that RAM is not all within the core's range or has
    /// no room for a block. `rbs` and `obs` write headers from their first byte on, so their RAM must
    /// start there. The blocks of `pool` have fixed places, so its RAM must be the whole range.
    ///
    /// On `pbs` and `ema`, RAM that starts later makes this and [`Self::free_all`] clear the counters.
    ///
    /// # Safety
    ///
    /// Nothing else may use that RAM. No block that was live may be used or freed afterwards.
    pub unsafe fn start(&self, start: *mut u8, bytes: usize) -> bool {
        let place = |geometry: Geometry, section: CriticalSection| {
            let books = geometry.has_books().then(|| self.bus.read(BOOKS));
            let (ram, line) =
                ((start.expose_provenance(), bytes), self.cache.map_or(0, |it| it.line));
            let bounds = geometry.divide(ram, self.bus.read(HEAP), books, line)?;
            self.bounds.borrow(section).set(Some(bounds));
            self.started.borrow(section).set(true);
            self.empty(geometry, section);
            Some(())
        };
        self.with_core(place).is_some()
    }

    /// Frees every block at once, and rebuilds whatever the core keeps in the heap. Call it first
    /// if the CPU can restart while the core does not.
    ///
    /// # Safety
    ///
    /// No block that was live may be used or freed afterwards.
    pub unsafe fn free_all(&self) {
        self.with_core(|geometry, section| {
            self.empty(geometry, section);
            Some(())
        });
    }

    /// The bytes before the heap's start, which the core counts as in use.
    pub(crate) fn kept_bytes(&self, section: CriticalSection) -> u32 {
        self.bounds.borrow(section).get().map_or(0, |bounds| bounds.start)
    }

    /// `None` while a core with its books in memory manages nothing.
    pub(crate) fn managed(&self, geometry: Geometry, section: CriticalSection) -> Option<Bounds> {
        let whole = || Bounds { start: 0, end: self.bus.read(HEAP), books: 0 };
        self.bounds.borrow(section).get().or_else(|| (!geometry.has_books()).then(whole))
    }

    pub(crate) fn is_in_the_heap(
        &self,
        geometry: Geometry,
        section: CriticalSection,
        pointer: *mut u8,
    ) -> bool {
        let offset = pointer.addr().wrapping_sub(geometry.start());
        let bounds = self.managed(geometry, section);
        bounds.is_some_and(|it| (it.start as usize..it.end as usize).contains(&offset))
    }

    pub(crate) fn empty(&self, geometry: Geometry, section: CriticalSection) {
        let Some(bounds) = self.managed(geometry, section) else { return };
        if geometry.has_books() {
            self.place_books(geometry, bounds);
        } else {
            if let Some(cache) = self.cache_between(geometry) {
                (cache.flush)(geometry.start(), bounds.end as usize);
            }
            self.bus.write(INIT, bounds.end);
            self.wait(geometry, PROGRESS_BUSY);
        }
        if bounds.start != 0 {
            self.keep_the_start(geometry, bounds);
        }
    }

    fn place_books(&self, geometry: Geometry, bounds: Bounds) {
        let books = geometry.start() + bounds.books as usize;
        // No line that boot code or an old block left dirty may be written over the books later.
        if let Some(cache) = self.cache {
            (cache.flush)(books, self.bus.read(BOOKS) as usize);
        }
        fence();
        self.bus.write(OPERAND, geometry.to_core(books));
        self.bus.write(INIT, bounds.end);
        // This polls on any bus, as one may give up on an access that waits for as long as an init takes.
        while self.bus.read(PROGRESS) & PROGRESS_BUSY != 0 {}
    }

    /// Makes the core grant all that lies before the heap's start.
    fn keep_the_start(&self, geometry: Geometry, Bounds { start, end, .. }: Bounds) {
        let take = |bytes| powers_of_two_in(bytes).for_each(|piece| self.bus.write(ALLOC, piece));
        let free = |offset: u32| self.bus.write(FREE, geometry.to_core(geometry.start()) + offset);
        if geometry.needs_size_to_free() {
            // ema grants from the top, and frees any chunks that are live.
            take(end);
            self.bus.write(FREE_SIZE, end - start);
            free(start);
        } else if geometry.has(FEATURES_POWER_OF_TWO) {
            // A buddy heap begins as falling powers of two, and an alloc takes from the smallest that
            // fits. So this takes them all, and gives back the one that holds the start, to cut that alone.
            take(end);
            let mut at = 0;
            for piece in powers_of_two_in(end) {
                if at + piece > start {
                    free(at);
                    take(start.saturating_sub(at));
                }
                at += piece;
            }
        } else {
            return self.bus.write(ALLOC, start);
        }
        // The whole heap was taken for a moment, which is no peak of the program's.
        self.bus.write(CLEAR, 0);
    }
}
