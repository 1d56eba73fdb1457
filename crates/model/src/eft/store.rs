//! EFT's extents. Where the hardware links words, this tags both ends of each extent with its length.

use std::ops::Range;

use super::maxima::Maxima;

/// Minimum blocks.
pub type Extent = Range<u32>;

/// A set of minimum blocks, and a tree over a value for each word of them.
struct Plane {
    words: Vec<u32>,
    tree: Maxima,
}

fn word_of(index: u32) -> usize {
    index as usize / 32
}

impl Plane {
    fn new(blocks: u32) -> Self {
        let words = blocks.div_ceil(32) as usize;
        Self { words: vec![0; words], tree: Maxima::new(words) }
    }

    #[inline]
    fn has(&self, index: u32) -> bool {
        self.words[word_of(index)] >> (index % 32) & 1 == 1
    }

    #[inline]
    fn toggle(&mut self, index: u32) {
        self.words[word_of(index)] ^= 1 << (index % 32);
    }

    #[inline]
    fn members(&self, word: usize) -> impl Iterator<Item = u32> + use<> {
        let mut bits = self.words[word];
        std::iter::from_fn(move || {
            let place = (bits != 0).then_some(bits.trailing_zeros());
            bits &= bits.wrapping_sub(1);
            Some(word as u32 * 32 + place?)
        })
    }
}

pub struct Store {
    managed: u32,
    /// By an extent's first and last block: its length.
    tags: Vec<u32>,
    /// The last blocks of free extents, under their greatest length.
    free: Plane,
    /// By colour: the first blocks of live ones, under whether there are any.
    live: [Plane; 2],
    /// Whether the trees of `live` are kept up.
    swept: bool,
}

impl Store {
    pub fn managed(&self) -> u32 {
        self.managed
    }

    pub fn new(blocks: u32, swept: bool) -> Self {
        let (free, live) = (Plane::new(blocks), [(); 2].map(|()| Plane::new(blocks)));
        Self { managed: 0, tags: vec![0; blocks as usize], free, live, swept }
    }

    pub fn restart(&mut self, blocks: u32) {
        for plane in self.live.iter_mut().chain([&mut self.free]) {
            plane.words.fill(0);
            plane.tree.clear();
        }
        self.managed = blocks;
        self.add_free(0..blocks);
    }

    #[inline]
    fn tag(&mut self, extent: &Extent) {
        self.tags[extent.start as usize] = extent.end - extent.start;
        self.tags[extent.end as usize - 1] = extent.end - extent.start;
    }

    #[inline]
    fn starting_at(&self, start: u32) -> Extent {
        start..start + self.tags[start as usize]
    }

    #[inline]
    fn ending_with(&self, last: u32) -> Extent {
        last + 1 - self.tags[last as usize]..last + 1
    }

    /// The colour and the extent of the live block that starts at `start`.
    #[inline]
    pub fn live_at(&self, start: u32) -> Option<(bool, Extent)> {
        let colour = self.live[1].has(start);
        (colour || self.live[0].has(start)).then(|| (colour, self.starting_at(start)))
    }

    /// The free extent that starts at `start`. A tag inside an extent is stale, so both ends must agree.
    pub fn free_at(&self, start: u32) -> Option<Extent> {
        let extent = self.starting_at(start);
        let last =
            extent.end.checked_sub(1).filter(|&last| last < self.managed && self.free.has(last))?;
        (!extent.is_empty() && self.ending_with(last) == extent).then_some(extent)
    }

    pub fn longest_free(&self) -> u32 {
        self.free.tree.greatest()
    }

    #[inline]
    pub fn free_before(&self, block: &Extent) -> Option<Extent> {
        let last = block.start.checked_sub(1).filter(|&last| self.free.has(last))?;
        Some(self.ending_with(last))
    }

    #[inline]
    pub fn free_after(&self, block: &Extent) -> Option<Extent> {
        let is_free = block.end < self.managed && self.live_at(block.end).is_none();
        is_free.then(|| self.starting_at(block.end))
    }

    #[inline]
    pub fn first_fit(&self, blocks: u64) -> Option<Extent> {
        let blocks = u32::try_from(blocks).ok()?;
        let mut ends = self.free.members(self.free.tree.first(blocks)?);
        ends.find(|&last| self.tags[last as usize] >= blocks).map(|last| self.ending_with(last))
    }

    pub fn first_of_colour(&self, colour: bool) -> Option<Extent> {
        let plane = &self.live[usize::from(colour)];
        plane.members(plane.tree.first(1)?).next().map(|start| self.starting_at(start))
    }

    /// Adds a live block, or takes it away if it is there.
    #[inline]
    pub fn toggle_live(&mut self, block: &Extent, colour: bool) {
        self.tag(block);
        let (plane, word) = (&mut self.live[usize::from(colour)], word_of(block.start));
        plane.toggle(block.start);
        if self.swept {
            plane.tree.set(word, (plane.words[word] != 0).into());
        }
    }

    #[inline]
    pub fn add_free(&mut self, extent: Extent) {
        self.replace_free(None, extent);
    }

    #[inline]
    pub fn remove_free(&mut self, extent: &Extent) {
        self.free.toggle(extent.end - 1);
        self.refresh(extent.end - 1);
    }

    /// Puts `extent`, which may be empty, in place of a free one that ends where it does, if any.
    #[inline]
    pub fn replace_free(&mut self, old: Option<&Extent>, extent: Extent) {
        if !extent.is_empty() {
            self.tag(&extent);
        }
        if old.is_some() == extent.is_empty() {
            self.free.toggle(extent.end - 1);
        }
        self.refresh(extent.end - 1);
    }

    #[inline]
    fn refresh(&mut self, index: u32) {
        let lengths = self.free.members(word_of(index)).map(|last| self.tags[last as usize]);
        let longest = lengths.fold(0, u32::max);
        self.free.tree.set(word_of(index), longest);
    }
}
