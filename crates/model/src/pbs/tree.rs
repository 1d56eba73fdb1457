//! The levels' registers and RAMs. A mask has one bit a level, and an index counts minimum blocks.

use hwalloc_spec::{Config, Response, Status};

use crate::{Probe, Reading, fast_find::fast_find};

/// What one side of a buddy pair is. Below a side that is not split, the RAMs hold garbage.
mod side {
    /// Past the end of the managed heap.
    pub const ABSENT: u8 = 0;
    pub const FREE: u8 = 1;
    pub const BUSY: u8 = 2;
    pub const SPLIT: u8 = 3;
}

/// The end of a list. Any other link is a block's index.
const END: u32 = u32::MAX;

/// What the levels report of the nodes above an address.
#[derive(Clone, Copy, Default)]
pub struct Path {
    /// The topmost level that is not split, if its node is busy and starts at the address.
    live: u32,
    buddy_free: u32,
}

/// The writes of one request.
#[derive(Clone, Copy, Default)]
pub enum Plan {
    #[default]
    Nothing,
    Seed {
        blocks: u32,
    },
    /// One level pops its head, and the empty ones below it each take a right half.
    Split {
        index: u32,
        remove: u32,
        insert: u32,
    },
    /// Some levels unlink a buddy, and the one above them takes the merged block.
    Merge {
        index: u32,
        remove: u32,
        insert: u32,
    },
}

pub struct Tree {
    levels: usize,
    shift: u32,
    base: u32,
    heads: [u32; 32],
    empty: u32,
    /// Where each level's RAMs start in the three arrays, which are indexed by pair.
    origins: [usize; 32],
    states: Vec<[u8; 2]>,
    nexts: Vec<u32>,
    prevs: Vec<u32>,
}

#[inline(always)]
fn each_level(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let level = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        level
    })
}

#[inline(always)]
fn side_of(index: u32, level: usize) -> usize {
    (index >> level & 1) as usize
}

impl Tree {
    pub fn new(config: &Config) -> Self {
        let levels = config.levels() as usize;
        let mut origins = [0; 32];
        for level in 0..levels {
            origins[level + 1] = origins[level] + (config.blocks() as usize >> (level + 1)) + 1;
        }
        let pairs = origins[levels];
        Self {
            levels,
            shift: config.block_shift(),
            base: config.base(),
            heads: [END; 32],
            empty: u32::MAX,
            origins,
            states: vec![[0; 2]; pairs],
            nexts: vec![0; pairs],
            prevs: vec![0; pairs],
        }
    }

    #[inline(always)]
    fn pair(&self, index: u32, level: usize) -> usize {
        self.origins[level] + (index >> 1 >> level) as usize
    }

    #[inline(always)]
    fn set_head(&mut self, level: usize, link: u32) {
        self.heads[level] = link;
        self.empty = self.empty & !(1 << level) | u32::from(link == END) << level;
    }

    #[inline(always)]
    pub fn plan_alloc(&self, fits: u32) -> (Plan, Response) {
        let remove = fast_find(fits, self.empty);
        if remove == 0 {
            return (Plan::Nothing, Status::OutOfMemory.into());
        }
        let index = self.heads[remove.trailing_zeros() as usize];
        (
            Plan::Split { index, remove, insert: fits & (remove - 1) },
            Response::granted(self.base + (index << self.shift)),
        )
    }

    /// The hardware also reads the levels below the topmost unsplit node, and masks them out.
    #[inline(always)]
    pub fn classify(&self, index: u32) -> Path {
        let mut buddy_free = 0;
        for level in (0..self.levels).rev() {
            let (sides, own) = (self.states[self.pair(index, level)], side_of(index, level));
            buddy_free |= u32::from(sides[own ^ 1] == side::FREE) << level;
            if sides[own] != side::SPLIT {
                let starts_here = index & ((1 << level) - 1) == 0;
                return Path {
                    live: u32::from(sides[own] == side::BUSY && starts_here) << level,
                    buddy_free,
                };
            }
        }
        Path::default()
    }

    #[inline(always)]
    pub fn plan_free(index: u32, path: Path) -> (Plan, Response) {
        if path.live == 0 {
            return (Plan::Nothing, Status::BadAddress.into());
        }
        // The carry runs up through the free buddies, and stops at the first level without one.
        let carried = path.buddy_free + path.live;
        (
            Plan::Merge {
                index,
                remove: path.buddy_free & !carried,
                insert: carried & !path.buddy_free,
            },
            Status::Ok.into(),
        )
    }

    /// The write edge: at most one write to each RAM.
    #[inline(always)]
    pub fn write(&mut self, plan: Plan) {
        match plan {
            Plan::Nothing => {}
            Plan::Seed { blocks } => (0..self.levels).for_each(|level| self.seed(level, blocks)),
            Plan::Split { index, remove, insert } => {
                let lowest = (remove | insert).trailing_zeros() as usize;
                let taken = |level| if level == lowest { side::BUSY } else { side::SPLIT };
                let level = remove.trailing_zeros() as usize;
                let pair = self.pair(index, level);
                self.states[pair][side_of(index, level)] = taken(level);
                self.set_head(level, self.nexts[pair]);
                for level in each_level(insert) {
                    let pair = self.pair(index, level);
                    (self.states[pair], self.nexts[pair], self.heads[level]) =
                        ([taken(level), side::FREE], END, index | 1 << level);
                }
                self.empty &= !insert;
            }
            Plan::Merge { index, remove, insert } => {
                each_level(remove)
                    .for_each(|level| self.unlink(level, (index >> level ^ 1) << level));
                let level = insert.trailing_zeros() as usize;
                self.push(level, index >> level << level);
            }
        }
    }

    fn seed(&mut self, level: usize, blocks: u32) {
        let pair = self.pair(blocks, level);
        let has_block = side_of(blocks, level) == 1;
        self.states[pair] =
            if has_block { [side::FREE, side::SPLIT] } else { [side::SPLIT, side::ABSENT] };
        self.nexts[pair] = END;
        self.set_head(level, if has_block { (blocks >> level ^ 1) << level } else { END });
    }

    #[inline(always)]
    fn unlink(&mut self, level: usize, block: u32) {
        let pair = self.pair(block, level);
        let next = self.nexts[pair];
        if self.heads[level] == block {
            self.set_head(level, next);
        } else {
            self.join(level, self.prevs[pair], next);
        }
    }

    #[inline(always)]
    fn push(&mut self, level: usize, block: u32) {
        let pair = self.pair(block, level);
        self.states[pair][side_of(block, level)] = side::FREE;
        self.join(level, block, self.heads[level]);
        self.set_head(level, block);
    }

    #[inline(always)]
    fn join(&mut self, level: usize, from: u32, to: u32) {
        let pair = self.pair(from, level);
        self.nexts[pair] = to;
        if to != END {
            let pair = self.pair(to, level);
            self.prevs[pair] = from;
        }
    }

    pub fn probe(&self, plan: Plan, probe: &mut Probe<'_>) {
        let (remove, insert) = match plan {
            Plan::Split { remove, insert, .. } | Plan::Merge { remove, insert, .. } => {
                (remove, insert)
            }
            _ => (0, 0),
        };
        probe("remove", Reading::Word(remove));
        probe("insert", Reading::Word(insert));
        probe("tree.stocked", Reading::Word(!self.empty));
        for (level, &head) in self.heads[..self.levels].iter().enumerate() {
            probe(&format!("tree.head_{level}"), Reading::Word(head));
        }
    }
}
