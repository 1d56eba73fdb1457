//! A record of the books: four lanes, which are its four words in memory.
//!
//! | lane | of a word of marks | of a row of the tree |
//! |---|---|---|
//! | 0 | the live marks | the first child's entry |
//! | 1 | the free marks | the second's |
//! | 2 | the link | the third's |
//! | 3 | the lead, as {length, is free} | the fourth's |

use hwalloc_spec::Config;

use crate::{eft::Widths, kit::*};

/// A signal for each lane, as wide as the wider of that lane's two uses.
pub fn lanes<P>(config: &Config, new: impl Fn(u32) -> P) -> Vec<P> {
    let Widths { plane, length, .. } = Widths::of(config);
    [plane.max(length), plane.max(length), length, length + 1].map(new).into()
}

/// The bits of a level's number. The one above the root's stands for the mark before the heap.
pub fn level_bits(config: &Config) -> u32 {
    (hwalloc_spec::BooksShape::of(config).root() + 1).ilog2() + 1
}

port! {
    /// Names a record of the books.
    pub struct RecordName(config: &Config) {
        /// The record's level: 0 for a word of marks, and from 1 up for a row of the tree.
        level: In[level_bits(config)],
        /// The record's number within its level.
        index: In[Widths::of(config).word],
    }
}
