//! EFT, the Exact-Fit Tree: first fit, on a heap cut into words of 32 minimum blocks.
//!
//! docs/cores/eft.md draws these modules, and follows an alloc and a free through them. They share these words:
//!
//! | word | meaning |
//! |---|---|
//! | extent | A live block, or a free run. Extents tile the heap, and no two free ones touch. |
//! | mark | Stands on each extent's last minimum block, and says whether the extent is live or free. |
//! | word | The marks of 32 consecutive minimum blocks. |
//! | place | A minimum block's number within its word, from 0 to 31. |
//! | position | A minimum block's number within the heap. A live mark at -1 stands before the heap. |
//! | length | A number of minimum blocks. The extent between marks at 4 and 9 has length 5, and starts at 5. |
//! | plane | One bit for each place of a word. Two planes hold its marks. |
//! | link | Of a word with a mark: the position of the first mark in a later word. |
//! | lead | Of a word with a mark: its first extent, which may start in an earlier word. |
//! | cursor | The position that the core is looking at. |
//! | entry | A length in the tree: that of the longest free extent that ends in one word, or under one row. |
//! | row, lane | Four sibling entries are a row of the tree, and each lies in one lane of it. |
//!
//! These are EFT's *books*. [`chip`] keeps them in block RAM, and [`memory`] in outside memory. [`parts`]
//! has the circuits that serve both.

mod chip;
mod memory;
mod parts;

use hwalloc_spec::{Config, EftShape};

pub use chip::Eft;
pub use memory::CachedEft;

/// The widths of the values that the modules pass around.
#[derive(Clone, Copy)]
struct Widths {
    /// A minimum block's place in its word.
    place: u32,
    /// A word's number.
    word: u32,
    /// A position, as {is before the heap, word, place}.
    position: u32,
    /// An extent's length.
    length: u32,
    /// A plane, which has a bit for each place.
    plane: u32,
}

impl Widths {
    fn of(config: &Config) -> Self {
        let EftShape { place_bits: place, word_bits: word, .. } = EftShape::of(config);
        let length = config.levels().max(place + 1);
        Self { place, word, position: place + word + 1, length, plane: 1 << place }
    }
}
