//! The levels' registers and RAMs. A mask has one bit a level, and an index counts minimum blocks.

use hwalloc_spec::{Config, Op, Response, Status};

use crate::{Probe, Reading, counts::Counts, decode::ExtensionJob, fast_find::fast_find};

/// What one side of a buddy pair is. Below a side that is not split the hardware has garbage, and
/// this has anything but a busy side.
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
    /// The level of the busy node that starts at the address, if there is one.
    live: u32,
    /// The unbroken run of levels, from there up, whose buddy is free.
    buddy_free: u32,
}

/// What a request about an address wants.
#[derive(Clone, Copy)]
pub enum BlockRequest {
    Free,
    Size,
    Retain { added: u32 },
}

impl BlockRequest {
    /// Also gives the address.
    pub fn of(job: ExtensionJob) -> (Self, u32) {
        match job.op {
            Op::Size => (Self::Size, job.index),
            Op::Retain => (Self::Retain { added: job.count }, job.index),
            _ => unreachable!("PBS takes no other --ops"),
        }
    }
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
    /// The levels' RAMs lie end to end, top level first, in the order of [`Self::node`].
    states: Vec<u8>,
    nexts: Vec<u32>,
    prevs: Vec<u32>,
    counts: Counts,
}

#[inline(always)]
fn each_level(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let level = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        level
    })
}

impl Tree {
    pub fn new(config: &Config) -> Self {
        let levels = config.levels() as usize;
        let pairs = 1 << levels;
        Self {
            levels,
            shift: config.block_shift(),
            base: config.base(),
            heads: [END; 32],
            empty: u32::MAX,
            states: vec![0; 2 * pairs],
            nexts: vec![0; pairs],
            prevs: vec![0; pairs],
            counts: Counts::new(config),
        }
    }

    /// The number of the node that holds `index`. Its buddy's differs in bit 0.
    #[inline(always)]
    fn node(&self, index: u32, level: usize) -> usize {
        (1 << self.levels | index as usize) >> level
    }

    #[inline(always)]
    fn pair(&self, index: u32, level: usize) -> usize {
        self.node(index, level) / 2
    }

    #[inline(always)]
    fn set_pair(&mut self, pair: usize, sides: [u8; 2], next: u32) {
        self.states[2 * pair..][..2].copy_from_slice(&sides);
        self.nexts[pair] = next;
    }

    #[inline(always)]
    fn set_head(&mut self, level: usize, link: u32) {
        self.heads[level] = link;
        self.empty = self.empty & !(1 << level) | u32::from(link == END) << level;
    }

    #[inline(always)]
    pub fn plan_alloc(&mut self, fits: u32) -> (Plan, Response) {
        let remove = fast_find(fits, self.empty);
        if remove == 0 {
            return (Plan::Nothing, Status::OutOfMemory.into());
        }
        let index = self.heads[remove.trailing_zeros() as usize];
        self.counts.grant(index);
        (
            Plan::Split { index, remove, insert: fits & (remove - 1) },
            Response::granted(self.base + (index << self.shift)),
        )
    }

    /// The hardware reads every level and masks most of them out. This skips those.
    #[inline(always)]
    pub fn classify(&self, index: u32) -> Path {
        let leaf = self.node(index, 0);
        let mut starting_here = 0..self.levels.min(index.trailing_zeros() as usize + 1);
        let Some(level) = starting_here.find(|&level| self.states[leaf >> level] == side::BUSY)
        else {
            return Path::default();
        };
        let merging = (level..).take_while(|&above| self.states[leaf >> above ^ 1] == side::FREE);
        Path { live: 1 << level, buddy_free: merging.fold(0, |mask, above| mask | 1 << above) }
    }

    #[inline(always)]
    pub fn resolve(&mut self, request: BlockRequest, index: u32, path: Path) -> (Plan, Response) {
        let response = match request {
            _ if path.live == 0 => Status::BadAddress.into(),
            BlockRequest::Size => Response::granted(path.live << self.shift),
            BlockRequest::Retain { added } => self.counts.retain(index, added),
            BlockRequest::Free => match self.counts.release(index) {
                0 => {
                    let (remove, insert) = (path.buddy_free, path.buddy_free + path.live);
                    return (Plan::Merge { index, remove, insert }, Status::Ok.into());
                }
                left => Response::granted(left),
            },
        };
        (Plan::Nothing, response)
    }

    /// The write edge: at most one write to each RAM.
    #[inline(always)]
    pub fn write(&mut self, plan: Plan) {
        match plan {
            Plan::Nothing => {}
            Plan::Seed { blocks } => {
                [2, 3].into_iter().for_each(|top| self.forget_below(top));
                (0..self.levels).for_each(|level| self.seed(level, blocks));
            }
            Plan::Split { index, remove, insert } => {
                let lowest = (remove | insert).trailing_zeros() as usize;
                let taken = |level| if level == lowest { side::BUSY } else { side::SPLIT };
                let level = remove.trailing_zeros() as usize;
                let node = self.node(index, level);
                self.states[node] = taken(level);
                self.set_head(level, self.nexts[node / 2]);
                for level in each_level(insert) {
                    self.set_pair(self.pair(index, level), [taken(level), side::FREE], END);
                    self.heads[level] = index | 1 << level;
                }
                self.empty &= !insert;
            }
            Plan::Merge { index, remove, insert } => {
                let freed = self.node(index, (remove | insert).trailing_zeros() as usize);
                self.states[freed] = side::FREE;
                each_level(remove)
                    .for_each(|level| self.unlink(level, (index >> level ^ 1) << level));
                let level = insert.trailing_zeros() as usize;
                self.push(level, index >> level << level);
            }
        }
    }

    /// Leaves no busy side from `node` down. It visits only what is split.
    fn forget_below(&mut self, node: usize) {
        if self.states.get_mut(node).map(std::mem::take) == Some(side::SPLIT) {
            self.forget_below(2 * node);
            self.forget_below(2 * node + 1);
        }
    }

    fn seed(&mut self, level: usize, blocks: u32) {
        let has_block = blocks >> level & 1 == 1;
        let sides = if has_block { [side::FREE, side::SPLIT] } else { [side::SPLIT, side::ABSENT] };
        self.set_pair(self.pair(blocks, level), sides, END);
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
        let node = self.node(block, level);
        self.states[node] = side::FREE;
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
