//! Where each record of EFT's books lies, in memory and in the cache, with `--books memory`.

use crate::{Config, EftShape};

/// The records of one level: on level 0 those of the words of marks, and above it the tree's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shelf {
    /// How many records the level has in memory, or 0 if it stays in the cache for good.
    pub records: u32,
    /// How many records of the books lie before its first.
    pub offset: u32,
    /// Its lines of the cache, a power of two. A record's line is its number modulo these.
    pub lines: u32,
    /// The first of those lines, a multiple of their number.
    pub first_line: u32,
}

/// The levels of the books. Each has lines of its own, so the records on one path never evict each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BooksShape {
    /// By level, from the words up to the root.
    pub shelves: Vec<Shelf>,
}

impl BooksShape {
    /// The bytes of a record in memory.
    pub const RECORD_BYTES: u32 = 16;
    /// What the books' address must be a multiple of.
    pub const ALIGNMENT: u32 = 64;

    /// The shape for this heap and this cache.
    pub fn of(config: &Config) -> Self {
        let shape = EftShape::of(config);
        // With the top of the tree, 128 words fill block RAMs of 512 lines.
        let cached_words = config.cache().unwrap_or(((1 << shape.word_bits) / 16).clamp(1, 128));
        let shelf = |level: u32| {
            let whole_level = 1 << shape.word_bits.saturating_sub(2 * level);
            // First fit is local, and a row stands for four times as much as one below it.
            let share = cached_words >> [0, 3, 4, 4, 6][level.min(4) as usize];
            let (records, lines) = match level > 0 && whole_level <= 2 * cached_words {
                true => (0, whole_level),
                false => (shape.words.div_ceil(1 << (2 * level)), share.clamp(1, whole_level)),
            };
            Shelf { records, offset: 0, lines, first_line: 0 }
        };
        let mut shelves = Vec::from_iter((0..=shape.depth(EftShape::RUN_LANE_BITS)).map(shelf));

        let mut offset = 0;
        for shelf in &mut shelves {
            (shelf.offset, offset) = (offset, offset + shelf.records);
        }
        let (mut largest_first, mut line) = (Vec::from_iter(&mut shelves), 0);
        largest_first.sort_by_key(|shelf| std::cmp::Reverse(shelf.lines));
        for shelf in largest_first {
            (shelf.first_line, line) = (line, line + shelf.lines);
        }
        Self { shelves }
    }

    /// The level of the root, which is also the height of the tree.
    pub fn root(&self) -> u32 {
        self.shelves.len() as u32 - 1
    }

    /// The levels of the tree that lie in memory.
    pub fn tree_levels_in_memory(&self) -> u32 {
        self.shelves[1..].iter().filter(|shelf| shelf.records > 0).count() as u32
    }

    /// The records in memory.
    pub fn records(&self) -> u32 {
        self.shelves.iter().map(|shelf| shelf.records).sum()
    }

    /// The bytes that the books take in memory.
    pub fn bytes(&self) -> u32 {
        self.records() * Self::RECORD_BYTES
    }

    /// The lines of the cache. The last belongs to no level: it holds the link of the mark before the heap.
    pub fn lines(&self) -> u32 {
        self.shelves.iter().map(|shelf| shelf.lines).sum::<u32>() + 1
    }
}
