//! Chooses the pools that hold a program in the fewest bytes.
//!
//! A pool serves a range of sizes, and costs its largest size times the most blocks of that range
//! that are ever live at once. That peak is less than the sum of the sizes' own peaks, so the program
//! passes twice: [`SizeCensus`] finds the sizes, and [`PoolChooser`] the peak of each range of them.

use hwalloc_spec::Pools;
use rustc_hash::FxHashMap;

use crate::{Profile, SizeClass};

/// Up to this many sizes the choice is exact. The table of peaks grows with its square.
const MOST_SIZES: usize = 128;

/// The sizes that a program asks for, rounded up to a grain.
pub struct SizeCensus {
    grain: u64,
    /// By size: the blocks that are live, and the most that have been.
    counts: FxHashMap<u64, (u64, u64)>,
}

impl SizeCensus {
    /// Every pool's size will be a multiple of `grain`.
    pub fn new(grain: u64) -> Self {
        Self { grain, counts: FxHashMap::default() }
    }

    fn counts_of(&mut self, bytes: u64) -> &mut (u64, u64) {
        let size = bytes.max(1).checked_next_multiple_of(self.grain);
        self.counts.entry(size.unwrap_or(u64::MAX)).or_default()
    }

    /// Counts a new block.
    pub fn alloc(&mut self, bytes: u64) {
        let (live, peak) = self.counts_of(bytes);
        *live += 1;
        *peak = (*peak).max(*live);
    }

    /// Counts the free of a block that [`Self::alloc`] has counted.
    pub fn free(&mut self, bytes: u64) {
        self.counts_of(bytes).0 -= 1;
    }

    /// Ends one run of the program. The next starts with no live block.
    pub fn end_run(&mut self) {
        self.counts.values_mut().for_each(|(live, _)| *live = 0);
    }

    /// Prepares the second pass. Of too many sizes, those that waste least join the next larger.
    pub fn into_chooser(self) -> PoolChooser {
        let mut classes =
            Vec::from_iter(self.counts.iter().map(|(&block, it)| SizeClass { block, count: it.1 }));
        classes.sort_unstable_by_key(|class| class.block);
        let is_exact = classes.len() <= MOST_SIZES;
        while classes.len() > MOST_SIZES {
            classes = without_the_rarest(&classes);
        }
        let sizes = Vec::from_iter(classes.iter().map(|class| class.block));
        let (live, peaks) = (vec![0; sizes.len()], vec![0; sizes.len().pow(2)]);
        PoolChooser { grain: self.grain, is_exact, sizes, live, peaks, grown: None }
    }
}

/// Merges up to half of the classes that are too many, each into one that stays.
fn without_the_rarest(classes: &[SizeClass]) -> Vec<SizeClass> {
    let waste = |place: usize| {
        classes[place].count.saturating_mul(classes[place + 1].block - classes[place].block)
    };
    let mut cheapest = Vec::from_iter(0..classes.len() - 1);
    cheapest.sort_by_key(|&place| waste(place));
    let (mut goes, mut merged) = (vec![false; classes.len()], classes.to_vec());
    for &place in &cheapest[..(classes.len() - MOST_SIZES).div_ceil(2)] {
        if !(goes[place + 1] || place > 0 && goes[place - 1]) {
            goes[place] = true;
            merged[place + 1].count += classes[place].count;
        }
    }
    merged.into_iter().zip(goes).filter(|(_, goes)| !goes).map(|(class, _)| class).collect()
}

/// The most live blocks in every range of sizes.
pub struct PoolChooser {
    grain: u64,
    is_exact: bool,
    sizes: Vec<u64>,
    /// By size.
    live: Vec<u32>,
    /// By a range's first size, and then its last.
    peaks: Vec<u32>,
    /// The first and the last size that have gained a block since the peaks were last raised.
    grown: Option<(usize, usize)>,
}

impl PoolChooser {
    /// For a program that may have all the blocks of `profile` live at once.
    pub fn of_profile(profile: &Profile, grain: u64) -> Self {
        let mut census = SizeCensus::new(grain);
        for class in profile.classes() {
            let (_, peak) = census.counts_of(class.block);
            *peak = peak.saturating_add(class.count).min(u32::MAX.into());
        }
        let mut chooser = census.into_chooser();
        for class in profile.classes() {
            chooser.add(class.block, class.count.try_into().unwrap_or(u32::MAX));
        }
        chooser.end_run();
        chooser
    }

    fn place(&self, bytes: u64) -> usize {
        self.sizes.partition_point(|&size| size < bytes).min(self.sizes.len() - 1)
    }

    fn add(&mut self, bytes: u64, blocks: u32) {
        let place = self.place(bytes);
        self.live[place] = self.live[place].saturating_add(blocks);
        let (first, last) = self.grown.unwrap_or((place, place));
        self.grown = Some((first.min(place), last.max(place)));
    }

    /// Counts a new block, of a size that the census has seen.
    pub fn alloc(&mut self, bytes: u64) {
        self.add(bytes, 1);
    }

    /// Counts the free of a block that [`Self::alloc`] has counted.
    pub fn free(&mut self, bytes: u64) {
        self.raise_peaks();
        let place = self.place(bytes);
        self.live[place] -= 1;
    }

    /// Ends one run of the program. The next starts with no live block.
    pub fn end_run(&mut self) {
        self.raise_peaks();
        self.live.fill(0);
    }

    /// A peak can only come just before a free, and only in a range that has grown.
    fn raise_peaks(&mut self) {
        let Some((first, last)) = self.grown.take() else { return };
        let (mut below, sizes) = ([0u32; MOST_SIZES + 1], self.sizes.len());
        for (place, &live) in self.live.iter().enumerate() {
            below[place + 1] = below[place].saturating_add(live);
        }
        for (start, row) in self.peaks.chunks_exact_mut(sizes).enumerate().take(last + 1) {
            let from = start.max(first);
            for (peak, &up_to) in row[from..].iter_mut().zip(&below[from + 1..]) {
                *peak = (*peak).max(up_to.wrapping_sub(below[start]));
            }
        }
    }

    /// Whether no sizes had to be merged beforehand, so that no other choice is better.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The best pools for each limit on their number, from 1 to [`Pools::MOST`]. Their counts are
    /// the peaks, and they are the best once [`Profile::raised`] has added `margin` percent.
    pub fn best(&self, margin: u32) -> Vec<Profile> {
        let sizes = self.sizes.len();
        let pool = |first: usize, end: usize| SizeClass {
            block: self.sizes[end - 1],
            count: self.peaks[first * sizes + end - 1].max(1).into(),
        };
        let cost = |pool: SizeClass| u128::from(pool.block) * u128::from(pool.raised(margin).count);
        // By how many of the sizes they cover: the best pools so far, and their cost.
        let mut best: Vec<Option<(u128, Vec<SizeClass>)>> = vec![None; sizes + 1];
        best[0] = Some((0, Vec::new()));
        let one_more = |_| {
            for end in (1..=sizes).rev() {
                let with_last = |first: usize| {
                    Some((best[first].as_ref()?.0.saturating_add(cost(pool(first, end))), first))
                };
                let (bytes, first) =
                    (0..end).filter_map(with_last).min().expect("one pool will do");
                if best[end].as_ref().is_none_or(|(known, _)| bytes < *known) {
                    let earlier = best[first].iter().flat_map(|(_, pools)| pools).copied();
                    best[end] = Some((bytes, earlier.chain([pool(first, end)]).collect()));
                }
            }
            let pools = best[sizes].iter().flat_map(|(_, pools)| pools).copied();
            // A program that allocates nothing still needs a core.
            let least = || Profile::new([SizeClass { block: self.grain, count: 1 }]);
            Profile::new(pools).or_else(least).expect("it has a block")
        };
        (0..Pools::MOST).map(one_more).collect()
    }
}
