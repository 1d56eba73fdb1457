//! How a layout becomes a request.

use core::alloc::Layout;

use crate::{Bus, registers::*};

/// What the registers say of a core, and where the CPU sees its heap.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    features: u32,
    min_block: usize,
    header: usize,
    base: u32,
    start: usize,
}

/// Offsets in the core's range. The core grants all that lies before `start`, and the driver keeps that.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub start: u32,
    pub end: u32,
    pub books: u32,
}

/// Where a layout's bytes lie in the payload that the core grants.
#[derive(Clone, Copy, Debug)]
pub enum Placement {
    /// This many bytes in.
    Fixed(usize),
    /// At its start, which the core is asked to align.
    Aligned,
    /// At the first aligned address that leaves room before it for the core's address.
    Floating,
}

/// The bytes before a floating block that hold the core's address.
pub const NOTE: usize = size_of::<u32>();

impl Geometry {
    /// `None` if no core answers, or if a block could lie at the null pointer.
    pub fn read(bus: &impl Bus, start: Option<usize>) -> Option<Self> {
        let id = bus.read(ID);
        if id != ID_VALUE && id != ID_VALUE_2 {
            return None;
        }
        let (config, base) = (bus.read(CONFIG), bus.read(BASE));
        let field = |mask: u32| (config & mask) >> mask.trailing_zeros();
        // Only a core that has FEATURES can have this bit, and another may refuse to be asked.
        let hinted = field(CONFIG_RETAIN) * FEATURES_RETAIN;
        let features = match id {
            ID_VALUE => IMPLIED_FEATURES[field(CONFIG_CORE) as usize] | hinted,
            _ => bus.read(FEATURES),
        };
        let geometry = Self {
            features,
            min_block: 1 << field(CONFIG_BLOCK_SHIFT),
            header: field(CONFIG_HEADER) as usize,
            base,
            start: start.unwrap_or(base as usize),
        };
        // With books in memory, the first block is the driver's own.
        (geometry.start + geometry.header != 0 || geometry.has_books()).then_some(geometry)
    }

    /// Whether this bit of `FEATURES` is set.
    pub fn has(&self, feature: u32) -> bool {
        self.features & feature != 0
    }

    pub fn shares_heap(&self) -> bool {
        self.has(FEATURES_SHARES_HEAP)
    }

    pub fn has_books(&self) -> bool {
        self.has(FEATURES_BOOKS)
    }

    /// Whether the core makes accesses of its own: to headers in the heap, or to its books.
    pub fn has_master(&self) -> bool {
        self.shares_heap() || self.has_books()
    }

    /// Divides `ram`, as the CPU sees it, into a heap and any `books` of so many bytes, which share no
    /// `line` with anything else. `None` unless this core of `range` bytes can manage that.
    pub fn divide(
        &self,
        ram: (usize, usize),
        range: u32,
        books: Option<u32>,
        line: usize,
    ) -> Option<Bounds> {
        let offset = u32::try_from(ram.0.checked_sub(self.start)?).ok()?;
        let end = offset.checked_add(ram.1.try_into().ok()?).filter(|&end| end <= range)?;
        if self.shares_heap() && offset != 0 || self.has(FEATURES_POOLS) && end - offset != range {
            return None;
        }
        let (base, block, line) =
            (u64::from(self.base), self.min_block as u64, line.max(64) as u64);
        let top = match books {
            Some(bytes) => ((base + u64::from(end)) / line * line)
                .checked_sub(base + u64::from(bytes).next_multiple_of(line))?,
            None => end.into(),
        };
        let first = offset.max(books.is_some().into());
        let (start, end) = (u64::from(first).next_multiple_of(block), top / block * block);
        (start < end).then_some(Bounds { start: start as u32, end: end as u32, books: top as u32 })
    }

    pub fn resizes(&self) -> bool {
        self.has(FEATURES_RESIZE)
    }

    /// Whether no cache line of this size holds bytes of two blocks.
    pub fn keeps_lines_apart(&self, line: usize) -> bool {
        self.min_block.is_multiple_of(line) && self.start.is_multiple_of(line)
    }

    pub fn needs_size_to_free(&self) -> bool {
        self.has(FEATURES_SIZED_FREE)
    }

    fn has_powers_of_two(&self) -> bool {
        self.has(FEATURES_POWER_OF_TWO)
    }

    /// The core aligns its own addresses, which helps only if the CPU's are then aligned too.
    fn aligns_to(&self, align: usize) -> bool {
        self.has(FEATURES_ALIGNED)
            && u32::try_from(align).is_ok()
            && self.start.wrapping_sub(self.base as usize).is_multiple_of(align)
    }

    /// The bytes to ask for. A size that would wrap becomes one that no heap can hold.
    pub fn request(&self, layout: Layout) -> (u32, Placement) {
        let (size, align) = (layout.size(), layout.align());
        // A buddy block is aligned to its own size, but any other only to a minimum block.
        let blocks_align = self.start.is_multiple_of(align)
            && (align <= self.min_block || self.has_powers_of_two());
        let (bytes, placement) = if blocks_align {
            let pad = self.header.next_multiple_of(align) - self.header;
            (size.saturating_add(pad).max(align.saturating_sub(self.header)), Placement::Fixed(pad))
        } else if self.aligns_to(align) {
            (size, Placement::Aligned)
        } else {
            (size.saturating_add(NOTE + align - 1), Placement::Floating)
        };
        (bytes.try_into().unwrap_or(u32::MAX), placement)
    }

    /// The size of the block that the core grants for `request`.
    pub fn block(&self, request: u32) -> u64 {
        let bytes =
            (u64::from(request) + self.header as u64).next_multiple_of(self.min_block as u64);
        if self.has_powers_of_two() { bytes.next_power_of_two() } else { bytes }
    }

    /// The bytes after the header, aligned to a minimum block, in a block of 2^`level` of those.
    pub fn payload_of_a_buddy(&self, level: u32) -> usize {
        (self.min_block << level).saturating_sub(self.header.next_multiple_of(self.min_block))
    }

    /// Where the CPU sees the heap's first byte.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Where the CPU sees the header of the block with this payload.
    pub fn header_of(&self, address: u32) -> usize {
        self.to_cpu(address) - self.header
    }

    pub fn to_cpu(self, address: u32) -> usize {
        self.start + (address - self.base) as usize
    }

    pub fn to_core(self, address: usize) -> u32 {
        self.base.wrapping_add(address.wrapping_sub(self.start) as u32)
    }
}
