//! The cache of records, and the accesses that it makes.

use hwalloc_spec::{BooksShape, Config, EftShape, Inputs, Outputs, Shelf};

/// Four words, as they lie in memory.
pub type Record = [u32; 4];

#[derive(Clone, Copy, Default)]
struct Line {
    record: Record,
    /// The record's number within its level, divided by the level's lines.
    tag: u32,
    dirty: bool,
}

/// `address` is that of the word that is being moved.
#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
enum Phase {
    Ready,
    Look,
    Miss,
    Evict { address: u32 },
    Ask { address: u32 },
    Await { address: u32 },
    Wipe { lines_left: u32 },
    Clear { address: u32, words_left: u32 },
}

pub struct Cache {
    /// By level; the last is that of the mark before the heap.
    shelves: Vec<Shelf>,
    records: u32,
    lines: Vec<Line>,
    /// By word of a record: the bits that the cache keeps.
    kept: Record,
    books: u32,
    phase: Phase,
    level: usize,
    index: u32,
    line: usize,
}

impl Cache {
    pub fn new(config: &Config) -> Self {
        let (books, place_bits) = (BooksShape::of(config), EftShape::of(config).place_bits);
        let (plane, length) = (1 << place_bits, config.levels().max(place_bits + 1));
        let outside = Shelf { records: 0, offset: 0, lines: 1, first_line: books.lines() - 1 };
        Self {
            records: books.records(),
            lines: vec![Line::default(); books.lines() as usize],
            shelves: [books.shelves, vec![outside]].concat(),
            kept: [length.max(plane), length.max(plane), length, length + 1]
                .map(|bits| u32::MAX >> (32 - bits)),
            books: 0,
            phase: Phase::Ready,
            level: 0,
            index: 0,
            line: 0,
        }
    }

    pub fn reset(&mut self) {
        self.phase = Phase::Ready;
    }

    #[inline(always)]
    pub fn is_ready(&self) -> bool {
        self.phase == Phase::Ready
    }

    pub fn phase(&self) -> &'static str {
        self.phase.into()
    }

    /// The level and the number of the record that was asked for last.
    #[inline(always)]
    pub fn asked(&self) -> (usize, u32) {
        (self.level, self.index)
    }

    #[inline(always)]
    pub fn record(&self) -> Record {
        self.lines[self.line].record
    }

    #[inline(always)]
    pub fn amend(&mut self, lane: usize, word: u32) {
        let line = &mut self.lines[self.line];
        (line.record[lane], line.dirty) = (word & self.kept[lane], true);
    }

    #[inline(always)]
    pub fn fetch(&mut self, level: usize, index: u32) {
        let shelf = &self.shelves[level];
        self.line = (shelf.first_line + (index & (shelf.lines - 1))) as usize;
        (self.level, self.index, self.phase) = (level, index, Phase::Look);
    }

    #[inline(always)]
    pub fn fetch_the_outside(&mut self) {
        self.fetch(self.shelves.len() - 1, 0);
    }

    pub fn clear(&mut self, books: u32) {
        self.lines.fill(Line::default());
        (self.books, self.phase) = (books, Phase::Wipe { lines_left: self.lines.len() as u32 });
    }

    fn address_of(&self, index: u32) -> u32 {
        self.books + (self.shelves[self.level].offset + index) * BooksShape::RECORD_BYTES
    }

    /// Drives the memory port.
    #[inline(always)]
    pub fn drive(&self, outputs: &mut Outputs) {
        (outputs.mem_valid, outputs.mem_we, outputs.mem_addr, outputs.mem_wdata) = match self.phase
        {
            Phase::Evict { address } => (true, true, address, self.record()[lane_at(address)]),
            Phase::Ask { address } => (true, false, address, 0),
            Phase::Clear { address, .. } => (true, true, address, 0),
            _ => return,
        };
    }

    /// An edge on which the cache is not ready.
    #[inline(always)]
    pub fn step(&mut self, inputs: &Inputs) {
        let shelf = self.shelves[self.level];
        let tag = self.index >> shelf.lines.trailing_zeros();
        let ends_record = |address| lane_at(address) == 3;
        self.phase = match self.phase {
            Phase::Look if self.index < shelf.records && self.lines[self.line].tag != tag => {
                Phase::Miss
            }
            Phase::Ready | Phase::Look => Phase::Ready,
            Phase::Miss => {
                let victim = self.lines[self.line];
                self.lines[self.line] = Line { tag, dirty: false, ..victim };
                let evicted = victim.tag * shelf.lines + self.index % shelf.lines;
                match victim.dirty {
                    true => Phase::Evict { address: self.address_of(evicted) },
                    false => Phase::Ask { address: self.address_of(self.index) },
                }
            }
            Phase::Evict { .. } | Phase::Ask { .. } | Phase::Clear { .. } if !inputs.mem_ready => {
                return;
            }
            Phase::Evict { address } if ends_record(address) => {
                Phase::Ask { address: self.address_of(self.index) }
            }
            Phase::Evict { address } => Phase::Evict { address: address + 4 },
            Phase::Ask { address } => Phase::Await { address },
            Phase::Await { .. } if !inputs.mem_rvalid => return,
            Phase::Await { address } => {
                let lane = lane_at(address);
                self.lines[self.line].record[lane] = inputs.mem_rdata & self.kept[lane];
                if ends_record(address) {
                    Phase::Ready
                } else {
                    Phase::Ask { address: address + 4 }
                }
            }
            Phase::Wipe { lines_left: 1 } => {
                Phase::Clear { address: self.books, words_left: 4 * self.records }
            }
            Phase::Wipe { lines_left } => Phase::Wipe { lines_left: lines_left - 1 },
            Phase::Clear { words_left: 1, .. } => Phase::Ready,
            Phase::Clear { address, words_left } => {
                Phase::Clear { address: address + 4, words_left: words_left - 1 }
            }
        };
    }
}

fn lane_at(address: u32) -> usize {
    address as usize / 4 % 4
}
