//! What the record of a word of marks says.

use super::cache::Record;

/// A minimum block's number. The mark before the heap is at -1.
pub type Position = i64;

/// An extent that ends in a word.
#[derive(Clone, Copy)]
pub struct Extent {
    /// The mark before it.
    pub low: Position,
    pub end: Position,
    pub is_free: bool,
}

impl Extent {
    pub fn length(&self) -> u32 {
        (self.end - self.low) as u32
    }
}

pub struct Word {
    /// The position of its place 0.
    start: Position,
    live: u32,
    free: u32,
    link: Position,
    lead: u32,
}

impl Word {
    pub const LIVE: usize = 0;
    pub const FREE: usize = 1;
    pub const LINK: usize = 2;
    pub const LEAD: usize = 3;

    #[inline(always)]
    pub fn new(start: Position, [live, free, link, lead]: Record) -> Self {
        Self { start, live, free, link: link.into(), lead: lead >> 1 }
    }

    /// The extents whose marks it holds, from the lowest.
    #[inline(always)]
    pub fn extents(&self) -> impl Iterator<Item = Extent> {
        let (mut marks, mut previous) = (self.live | self.free, None);
        std::iter::from_fn(move || {
            let place = (marks != 0).then(|| marks.trailing_zeros())?;
            marks &= marks - 1;
            let end = self.start + Position::from(place);
            let low = previous.replace(end).unwrap_or(end - Position::from(self.lead));
            Some(Extent { low, end, is_free: self.free >> place & 1 == 1 })
        })
    }

    #[inline(always)]
    pub fn ending_at(&self, position: Position) -> Option<Extent> {
        self.extents().find(|extent| extent.end == position)
    }

    #[inline(always)]
    pub fn mark_after(&self, position: Position) -> Position {
        self.extents().map(|extent| extent.end).find(|&end| end > position).unwrap_or(self.link)
    }

    /// The length of its longest free extent, but for the one that ends at `position`.
    #[inline(always)]
    pub fn longest_besides(&self, position: Position) -> u32 {
        let others = self.extents().filter(|extent| extent.is_free && extent.end != position);
        others.map(|extent| extent.length()).max().unwrap_or(0)
    }
}
