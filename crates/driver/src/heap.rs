//! The allocator.

use core::{
    alloc::{GlobalAlloc, Layout},
    cell::Cell,
    ptr,
};

use critical_section::Mutex;

use crate::{
    Bus,
    bus::fence,
    geometry::{Geometry, NOTE, Placement},
    registers::*,
};

/// A heap that a core manages.
///
/// It honours any alignment. An allocation fails if no free block is large enough, if no core
/// answers at the registers, or if the heap would start at the null pointer: see [`Self::at`].
pub struct Heap<B> {
    bus: B,
    start: Option<usize>,
    crossbar: bool,
    geometry: Mutex<Cell<Option<Geometry>>>,
}

/// The core's own counters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    /// Bytes in live blocks, with their headers and rounding.
    pub in_use: u32,
    /// The highest that `in_use` has been.
    pub peak: u32,
    /// Allocations that were out of memory.
    pub failed_allocs: u32,
    /// Frees that were refused.
    pub bad_frees: u32,
}

impl<B: Bus> Heap<B> {
    /// A heap at the core's `--base`. The registers are first read on first use.
    ///
    /// # Safety
    ///
    /// `bus` must lead to a core that nothing else sends requests to. Its heap must be memory that
    /// nothing else uses; for `rbs` and `obs`, memory that the CPU and the core see alike.
    pub const unsafe fn new(bus: B) -> Self {
        Self { bus, start: None, crossbar: false, geometry: Mutex::new(Cell::new(None)) }
    }

    /// A heap whose first byte the CPU sees at `start`, whatever the core's `--base` is.
    ///
    /// # Safety
    ///
    /// As for [`Self::new`].
    pub const unsafe fn at(bus: B, start: usize) -> Self {
        Self { bus, start: Some(start), crossbar: false, geometry: Mutex::new(Cell::new(None)) }
    }

    /// Says that `rbs` or `obs` can reach memory while the CPU waits for a register.
    ///
    /// That saves polling, but hangs a bus that serves one master at a time.
    #[must_use]
    pub const fn on_crossbar(mut self) -> Self {
        self.crossbar = true;
        self
    }

    /// Reads the counters, or gives `None` if the heap is unusable.
    pub fn counters(&self) -> Option<Counters> {
        self.with_core(|_| {
            Some(Counters {
                in_use: self.bus.read(IN_USE),
                peak: self.bus.read(PEAK),
                failed_allocs: self.bus.read(FAILED_ALLOCS),
                bad_frees: self.bus.read(BAD_FREES),
            })
        })
    }

    /// Runs `work` in a critical section, where its first access may be to any register.
    fn with_core<T>(&self, work: impl FnOnce(Geometry) -> Option<T>) -> Option<T> {
        critical_section::with(|section| {
            let known = self.geometry.borrow(section);
            let geometry = known.get().or_else(|| {
                known.set(Geometry::read(&self.bus, self.start));
                known.get()
            })?;
            self.wait(geometry, PROGRESS_BUSY);
            work(geometry)
        })
    }

    /// Polls, as a waiting access would hold a shared bus that the core needs in order to finish.
    fn wait(&self, geometry: Geometry, progress: u32) {
        if geometry.shares_heap() {
            while !self.crossbar && self.bus.read(PROGRESS) & progress != 0 {}
            fence();
        }
    }
}

// SAFETY: the core never grants overlapping blocks, and `Geometry::request` leaves room in each for
// the layout's size at its alignment. Nothing here unwinds.
unsafe impl<B: Bus> GlobalAlloc for Heap<B> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let granted = self.with_core(|geometry| {
            let (request, placement) = geometry.request(layout);
            self.bus.write(ALLOC, request);
            self.wait(geometry, PROGRESS_UNANSWERED);
            let address = self.bus.read(ADDRESS);
            (address != 0 || self.bus.read(STATUS) == 0)
                .then(|| (address, geometry.to_cpu(address), placement))
        });
        match granted {
            None => ptr::null_mut(),
            Some((_, payload, Placement::Fixed(pad))) => {
                ptr::with_exposed_provenance_mut(payload + pad)
            }
            Some((address, payload, Placement::Floating)) => {
                let aligned = (payload + NOTE).next_multiple_of(layout.align());
                // SAFETY: these bytes lie in the payload, before the caller's.
                unsafe { note(aligned).write_unaligned(address) };
                ptr::with_exposed_provenance_mut(aligned)
            }
        }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.with_core(|geometry| {
            let (request, placement) = geometry.request(layout);
            let address = match placement {
                Placement::Fixed(pad) => geometry.to_core(pointer.addr() - pad),
                // SAFETY: `alloc` wrote it, as the layout has the same alignment as then.
                Placement::Floating => unsafe { note(pointer.addr()).read_unaligned() },
            };
            if geometry.needs_size_to_free() {
                self.bus.write(FREE_SIZE, request);
            }
            self.bus.write(FREE, address);
            Some(())
        });
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size is valid at this alignment.
        let new_layout = unsafe { Layout::from_size_align_unchecked(new_size, layout.align()) };
        let same_block = self.with_core(|geometry| {
            let block = |layout| geometry.block(geometry.request(layout).0);
            Some(block(layout) == block(new_layout))
        });
        if same_block == Some(true) {
            return pointer;
        }
        // SAFETY: both blocks are live and apart, and each holds the bytes that are copied.
        unsafe {
            let moved = self.alloc(new_layout);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(pointer, layout.size().min(new_size));
                self.dealloc(pointer, layout);
            }
            moved
        }
    }
}

fn note(block: usize) -> *mut u32 {
    ptr::with_exposed_provenance_mut(block - NOTE)
}
