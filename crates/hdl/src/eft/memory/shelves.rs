use hwalloc_spec::{BooksShape, Config, Shelf};

use super::record::level_bits;
use crate::{eft::Widths, kit::*};

module! {
    /// A table of where each level's records lie, in the cache and in memory.
    pub struct Shelves(config: &Config) {
        let (books, word) = (BooksShape::of(config), Widths::of(config).word);
        let (line_bits, offset_bits) = (books.lines().next_power_of_two().ilog2(), books.records().ilog2() + 1);
        let column = |value: fn(&Shelf) -> u32, width| {
            books.shelves.iter().map(|shelf| Const::new(value(shelf), width)).collect()
        };

        /// The line that holds the link of the mark before the heap.
        outside_line: Const[books.lines() - 1, line_bits],
        /// By level: its number.
        numbers: Vec<Const> = (0..=books.root()).map(|level| Const::new(level, level_bits(config))).collect(),
        /// By level: its first line of the cache.
        first_lines: Vec<Const> = column(|shelf| shelf.first_line, line_bits),
        /// By level: the bits of a record's number that choose its line.
        masks: Vec<Const> = column(|shelf| shelf.lines - 1, word),
        /// By level: the records that lie before it in memory.
        offsets: Vec<Const> = column(|shelf| shelf.offset, offset_bits),
        /// By level: its records in memory.
        counts: Vec<Const> = column(|shelf| shelf.records, word + 1),
        /// A level, or the number above the root's for the mark before the heap.
        pub level: In[level_bits(config)],
        /// The level's first line of the cache.
        pub first_line: Out[line_bits],
        /// The bits of a record's number that choose its line.
        pub mask: Out[word],
        /// The records that lie before the level in memory.
        pub offset: Out[offset_bits],
        /// The level's records in memory, or 0 if it stays in the cache.
        pub records: Out[word + 1],
    }
}

impl Logic for Shelves {
    #[hdl_gen]
    fn update(&mut self) {
        self.first_line.next = self.outside_line.val();
        self.mask.next = 0.into();
        self.offset.next = 0.into();
        self.records.next = 0.into();
        for i in 0..self.numbers.len() {
            if self.level.val() == self.numbers[i].val() {
                self.first_line.next = self.first_lines[i].val();
                self.mask.next = self.masks[i].val();
                self.offset.next = self.offsets[i].val();
                self.records.next = self.counts[i].val();
            }
        }
    }
}
