//! The allocator.

use core::{
    alloc::{GlobalAlloc, Layout},
    cell::Cell,
    ptr,
};

use critical_section::{CriticalSection, Mutex};

use crate::{
    Bus,
    bus::fence,
    geometry::{Bounds, Geometry, NOTE, Placement},
    registers::*,
};

/// A heap that a core manages.
///
/// It honours any alignment. An allocation fails if no free block is large enough, if no core
/// answers at the registers, or if the heap would start at the null pointer: see [`Self::at`].
///
/// `rbs` and `obs` keep lists in the heap, which boot code may overwrite. So the first allocation
/// sets their heap up again, unless a block is live. A core with `--books memory` grants nothing
/// before [`Self::start`].
pub struct Heap<B> {
    pub(crate) bus: B,
    start: Option<Start>,
    crossbar: bool,
    pub(crate) cache: Option<WriteBackCache>,
    on_refused: Option<fn(*mut u8)>,
    geometry: Mutex<Cell<Option<Geometry>>>,
    pub(crate) started: Mutex<Cell<bool>>,
    pub(crate) bounds: Mutex<Cell<Option<Bounds>>>,
}

/// The heap's first byte. A constant cannot turn a linker's symbol into a number.
#[derive(Clone, Copy)]
struct Start(*mut u8);

// SAFETY: only its address is used.
unsafe impl Send for Start {}
// SAFETY: as above.
unsafe impl Sync for Start {}

#[derive(Clone, Copy)]
pub(crate) struct WriteBackCache {
    pub line: usize,
    pub flush: fn(usize, usize),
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
    /// nothing else uses; for `rbs` and `obs`, memory that the CPU's writes reach at once, or see
    /// [`Self::behind_write_back_cache`].
    pub const unsafe fn new(bus: B) -> Self {
        let (geometry, started) = (Mutex::new(Cell::new(None)), Mutex::new(Cell::new(false)));
        let bounds = Mutex::new(Cell::new(None));
        Self {
            bus,
            start: None,
            crossbar: false,
            cache: None,
            on_refused: None,
            geometry,
            started,
            bounds,
        }
    }

    /// A heap whose first byte the CPU sees at `start`, whatever the core's `--base` is.
    ///
    /// # Safety
    ///
    /// As for [`Self::new`].
    pub const unsafe fn at(bus: B, start: usize) -> Self {
        // SAFETY: the caller promises the same.
        unsafe { Self::in_memory(bus, ptr::without_provenance_mut(start)) }
    }

    /// As [`Self::at`], for a heap that the linker places.
    ///
    /// ```
    /// use hwalloc_driver::{Heap, Mmio};
    ///
    /// #[repr(align(16))]
    /// struct Arena([u8; 4096]);
    /// static mut ARENA: Arena = Arena([0; 4096]);
    ///
    /// // SAFETY: the core has `--heap 4K`, and nothing else uses it or the arena.
    /// static HEAP: Heap<Mmio> =
    ///     unsafe { Heap::in_memory(Mmio::new(0x4000_0000), (&raw mut ARENA).cast()) };
    /// ```
    ///
    /// # Safety
    ///
    /// As for [`Self::new`]. The memory at `start` must be as large as the core's heap.
    pub const unsafe fn in_memory(bus: B, start: *mut u8) -> Self {
        // SAFETY: the caller promises the same.
        let mut heap = unsafe { Self::new(bus) };
        heap.start = Some(Start(start));
        heap
    }

    /// Says that a core with a bus master can reach memory while the CPU waits for a register.
    ///
    /// That saves polling, but hangs a bus that serves one master at a time.
    #[must_use]
    pub const fn on_crossbar(mut self) -> Self {
        self.crossbar = true;
        self
    }

    /// Says that the heap of `rbs` or `obs` is in a write-back cache that the core does not see.
    ///
    /// `flush(address, bytes)` must write back and drop every line that holds one of those bytes,
    /// and return when that is done. The heap is unusable unless its start and its minimum block
    /// are multiples of `line`. A cache that writes through needs none of this. With `--books memory`,
    /// the minimum block does not matter, and only [`Self::start`] and [`Self::free_all`] flush.
    #[must_use]
    pub const fn behind_write_back_cache(mut self, line: usize, flush: fn(usize, usize)) -> Self {
        self.cache = Some(WriteBackCache { line, flush });
        self
    }

    /// Leaves the heap as it is on the first allocation, for a program that writes `INIT` itself.
    #[must_use]
    pub const fn already_started(mut self) -> Self {
        self.started = Mutex::new(Cell::new(true));
        self
    }

    /// Has `tell` called, outside the critical section, with each pointer whose free the core refuses.
    /// Each free then waits for its answer.
    #[must_use]
    pub const fn on_refused(mut self, tell: fn(*mut u8)) -> Self {
        self.on_refused = Some(tell);
        self
    }

    /// Adds references to a block, of which each takes one more `dealloc`. Gives the new count, or
    /// `None` if that would overflow or the core lacks `--ops retain`.
    ///
    /// # Safety
    ///
    /// `alloc` must have given `block` for this layout, and it must be live. It must not be
    /// reallocated while it has more than one reference.
    pub unsafe fn retain(&self, block: *mut u8, layout: Layout, references: u32) -> Option<u32> {
        self.with_core(|geometry, _| {
            geometry.has(FEATURES_RETAIN).then_some(())?;
            self.bus.write(OPERAND, references);
            // SAFETY: the caller promises that `alloc` gave the pointer.
            self.bus
                .write(RETAIN, unsafe { address_of(block, geometry.request(layout).1, geometry) });
            self.answer(geometry)
        })
    }

    /// Keeps the block that starts at `pointer` from the sweep, and gives its bytes, or 0 if it was
    /// marked already. Gives `None` if no live block starts there, or the core lacks `--ops collect`.
    pub fn mark(&self, pointer: *const u8) -> Option<usize> {
        self.with_core(|geometry, section| {
            let offset = u32::try_from(pointer.addr().checked_sub(geometry.start())?).ok()?;
            (geometry.has(FEATURES_COLLECT) && offset >= self.kept_bytes(section)).then_some(())?;
            self.bus.write(MARK, geometry.to_core(geometry.start()).checked_add(offset)?);
            Some(self.answer(geometry)? as usize)
        })
    }

    /// Frees the lowest block that is not marked, and gives its start. With none left it gives `None`,
    /// and unmarks every block. A block that is granted between the first mark and then is safe.
    ///
    /// # Safety
    ///
    /// No block that is unmarked may be used or freed afterwards, whoever allocated it.
    pub unsafe fn sweep(&self) -> Option<*mut u8> {
        self.with_core(|geometry, section| {
            self.start_sweeping(geometry, section, SWEEP)?;
            Some(ptr::with_exposed_provenance_mut(geometry.to_cpu(self.answer(geometry)?)))
        })
    }

    /// Leaves a whole sweep to the core, and returns at once. Each other call waits for at most one
    /// step meanwhile. Gives `false` if the core lacks `--ops collect`.
    ///
    /// # Safety
    ///
    /// As for [`Self::sweep`]. Neither mark nor sweep again while [`Self::is_sweeping`].
    pub unsafe fn sweep_in_background(&self) -> bool {
        self.with_core(|geometry, section| self.start_sweeping(geometry, section, SWEEP_ALL))
            .is_some()
    }

    fn start_sweeping(
        &self,
        geometry: Geometry,
        section: CriticalSection,
        register: usize,
    ) -> Option<()> {
        geometry.has(FEATURES_COLLECT).then(|| {
            // What lies before the heap is no garbage.
            if self.kept_bytes(section) != 0 {
                self.bus.write(MARK, geometry.to_core(geometry.start()));
            }
            self.bus.write(register, 0);
        })
    }

    /// Whether the core has yet to finish [`Self::sweep_in_background`].
    pub fn is_sweeping(&self) -> bool {
        self.bus.read(PROGRESS) & PROGRESS_SWEEPING != 0
    }

    /// Reads the counters, or gives `None` if the heap is unusable.
    pub fn counters(&self) -> Option<Counters> {
        self.with_core(|_, section| {
            let kept = self.kept_bytes(section);
            Some(Counters {
                in_use: self.bus.read(IN_USE).wrapping_sub(kept),
                peak: self.bus.read(PEAK).wrapping_sub(kept),
                failed_allocs: self.bus.read(FAILED_ALLOCS),
                bad_frees: self.bus.read(BAD_FREES),
            })
        })
    }

    /// The register [`FAULTS`]: 0 unless a bus has failed, or `--parity` has found a flipped bit. After
    /// that, every allocation fails until [`Self::free_all`].
    pub fn faults(&self) -> u32 {
        self.bus.read(FAULTS)
    }

    /// Runs `work` in a critical section, where its first access may be to any register.
    pub(crate) fn with_core<T>(
        &self,
        work: impl FnOnce(Geometry, CriticalSection) -> Option<T>,
    ) -> Option<T> {
        critical_section::with(|section| {
            let known = self.geometry.borrow(section);
            let geometry = known.get().or_else(|| {
                known.set(self.read_geometry());
                known.get()
            })?;
            self.wait(geometry, PROGRESS_BUSY);
            work(geometry, section)
        })
    }

    #[cold]
    fn read_geometry(&self) -> Option<Geometry> {
        let geometry = Geometry::read(&self.bus, self.start.map(|at| at.0.expose_provenance()))?;
        let cache = self.cache_between(geometry);
        cache.is_none_or(|cache| geometry.keeps_lines_apart(cache.line)).then_some(geometry)
    }

    pub(crate) fn cache_between(&self, geometry: Geometry) -> Option<WriteBackCache> {
        self.cache.filter(|_| geometry.shares_heap())
    }

    /// The address that the last request answered with.
    pub(crate) fn answer(&self, geometry: Geometry) -> Option<u32> {
        self.wait(geometry, PROGRESS_UNANSWERED);
        let address = self.bus.read(ADDRESS);
        (address != 0 || self.bus.read(STATUS) == 0).then_some(address)
    }

    /// Polls, as a waiting access would hold a shared bus that the core needs in order to finish.
    pub(crate) fn wait(&self, geometry: Geometry, progress: u32) {
        if geometry.has_master() {
            while !self.crossbar && self.bus.read(PROGRESS) & progress != 0 {}
            fence();
        }
    }
}

// SAFETY: the core never grants overlapping blocks, and `Geometry::request` leaves room in each for
// the layout's size at its alignment. Nothing here unwinds.
unsafe impl<B: Bus> GlobalAlloc for Heap<B> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let granted = self.with_core(|geometry, section| {
            // Blocks that are live already belong to another CPU or an earlier stage.
            if geometry.shares_heap()
                && !self.started.borrow(section).replace(true)
                && self.bus.read(IN_USE) == 0
            {
                self.empty(geometry, section);
            }
            let (request, placement) = geometry.request(layout);
            if let Placement::Aligned = placement {
                self.bus.write(OPERAND, layout.align() as u32);
                self.bus.write(ALIGNED, request);
            } else {
                self.bus.write(ALLOC, request);
            }
            let address = self.answer(geometry)?;
            if let Some(cache) = self.cache_between(geometry) {
                // The caller will dirty the header's line, which must not be stale by then.
                // The core may write the header after it answers; IN_USE waits until it has.
                self.wait(geometry, PROGRESS_BUSY);
                self.bus.read(IN_USE);
                fence();
                (cache.flush)(geometry.header_of(address), size_of::<u32>());
            }
            Some((address, geometry.to_cpu(address), placement))
        });
        match granted {
            None => ptr::null_mut(),
            Some((_, payload, Placement::Fixed(pad))) => {
                ptr::with_exposed_provenance_mut(payload + pad)
            }
            Some((_, payload, Placement::Aligned)) => ptr::with_exposed_provenance_mut(payload),
            Some((address, payload, Placement::Floating)) => {
                let aligned = (payload + NOTE).next_multiple_of(layout.align());
                // SAFETY: these bytes lie in the payload, before the caller's.
                unsafe { note(aligned).write_unaligned(address) };
                ptr::with_exposed_provenance_mut(aligned)
            }
        }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        let tell = self.with_core(|geometry, section| {
            let (request, placement) = geometry.request(layout);
            // SAFETY: the caller promises that `alloc` gave the pointer, for this alignment.
            let address = unsafe { address_of(pointer, placement, geometry) };
            if self.on_refused.is_some() && !self.is_in_the_heap(geometry, section, pointer) {
                return self.on_refused;
            }
            if let Some(cache) = self.cache_between(geometry) {
                (cache.flush)(geometry.header_of(address), geometry.block(request) as usize);
            }
            if geometry.needs_size_to_free() {
                self.bus.write(FREE_SIZE, request);
            }
            self.bus.write(FREE, address);
            self.on_refused.filter(|_| self.answer(geometry).is_none())
        });
        tell.inspect(|tell| tell(pointer));
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size is valid at this alignment.
        let new_layout = unsafe { Layout::from_size_align_unchecked(new_size, layout.align()) };
        let stays = self.with_core(|geometry, _| {
            let (request, placement) = geometry.request(new_layout);
            if geometry.block(request) == geometry.block(geometry.request(layout).0) {
                return Some(true);
            }
            if !geometry.resizes() {
                return Some(false);
            }
            self.bus.write(OPERAND, request);
            // SAFETY: as in `dealloc`.
            self.bus.write(RESIZE, unsafe { address_of(pointer, placement, geometry) });
            Some(self.answer(geometry).is_some())
        });
        if stays == Some(true) {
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

/// The core's address for a block.
///
/// # Safety
///
/// `alloc` must have given `pointer`, with this placement.
unsafe fn address_of(pointer: *mut u8, placement: Placement, geometry: Geometry) -> u32 {
    match placement {
        Placement::Fixed(pad) => geometry.to_core(pointer.addr() - pad),
        Placement::Aligned => geometry.to_core(pointer.addr()),
        // SAFETY: `alloc` wrote it.
        Placement::Floating => unsafe { note(pointer.addr()).read_unaligned() },
    }
}

fn note(block: usize) -> *mut u32 {
    ptr::with_exposed_provenance_mut(block - NOTE)
}
