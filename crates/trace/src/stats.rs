//! What a trace asks of a heap, whatever the allocator.

use serde::Serialize;

use crate::Event;

/// Counts and histograms of a trace. Bytes are as requested, without rounding or headers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Stats {
    pub allocs: u64,
    pub frees: u64,
    /// The sum of all requests.
    pub bytes: u128,
    pub max_request: u64,
    /// The most bytes live at once.
    pub peak_bytes: u128,
    /// The blocks live when `peak_bytes` is first reached.
    pub blocks_at_peak: u64,
    /// The most blocks live at once.
    pub peak_blocks: u64,
    /// Blocks never freed.
    pub leaked_blocks: u64,
    pub leaked_bytes: u128,
    /// Allocations by size.
    pub sizes: Vec<Bucket>,
    /// Freed blocks by the requests from their allocation to their free: 1 if it comes next.
    pub lifetimes: Vec<Bucket>,
}

/// The blocks with a value in `min..=max`. Buckets end at powers of two, as buddy blocks do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Bucket {
    pub min: u64,
    pub max: u64,
    pub count: u64,
}

impl Stats {
    /// Takes one pass over `events`, and stops at their first error.
    pub fn of<E>(events: impl IntoIterator<Item = Result<Event, E>>) -> Result<Self, E> {
        let mut tally = Tally::default();
        for event in events {
            tally.add(event?);
        }
        Ok(Self {
            sizes: tally.sizes.buckets(),
            lifetimes: tally.lifetimes.buckets(),
            ..tally.stats
        })
    }
}

#[derive(Default)]
struct Tally {
    /// Until the end, what counts as leaked is what is live.
    stats: Stats,
    /// By slot, the number of requests before the block's allocation.
    born: Vec<u64>,
    sizes: Histogram,
    lifetimes: Histogram,
}

impl Tally {
    #[inline]
    fn add(&mut self, event: Event) {
        let stats = &mut self.stats;
        let now = stats.allocs + stats.frees;
        match event {
            Event::Alloc { slot, size, .. } => {
                if self.born.len() <= slot as usize {
                    self.born.resize(slot as usize + 1, 0);
                }
                self.born[slot as usize] = now;
                self.sizes.add(size);
                stats.allocs += 1;
                stats.bytes += u128::from(size);
                stats.max_request = stats.max_request.max(size);
                stats.leaked_blocks += 1;
                stats.leaked_bytes += u128::from(size);
                stats.peak_blocks = stats.peak_blocks.max(stats.leaked_blocks);
                if stats.leaked_bytes > stats.peak_bytes {
                    stats.peak_bytes = stats.leaked_bytes;
                    stats.blocks_at_peak = stats.leaked_blocks;
                }
            }
            Event::Free { slot, size, .. } => {
                self.lifetimes.add(now - self.born[slot as usize]);
                stats.frees += 1;
                stats.leaked_blocks -= 1;
                stats.leaked_bytes -= u128::from(size);
            }
        }
    }
}

/// Counts of 0, 1, 2, 3 to 4, 5 to 8 and so on.
struct Histogram([u64; 66]);

impl Default for Histogram {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Histogram {
    #[inline]
    fn add(&mut self, value: u64) {
        self.0[value.checked_sub(1).map_or(0, |below| 65 - below.leading_zeros() as usize)] += 1;
    }

    /// From the first bucket in use to the last.
    fn buckets(&self) -> Vec<Bucket> {
        let max = |index: usize| u64::try_from((1u128 << index) >> 1).unwrap_or(u64::MAX);
        let end = self.0.iter().rposition(|count| *count > 0).map_or(0, |last| last + 1);
        (0..end)
            .skip_while(|index| self.0[*index] == 0)
            .map(|index| Bucket {
                min: index.checked_sub(1).map_or(0, |below| max(below) + 1),
                max: max(index),
                count: self.0[index],
            })
            .collect()
    }
}
