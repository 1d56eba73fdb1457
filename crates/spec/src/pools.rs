//! The pools of the core `pool`: the value of `--pools`.

use std::{fmt, str::FromStr};

use crate::{Bytes, ConfigError};

/// From 1 to 32 pools of equal blocks, by rising size.
///
/// ```
/// # use hwalloc_spec::Pools;
/// let pools: Pools = "1K=8,32=100".parse()?;
/// assert_eq!(pools, Pools::new([(32, 100), (1024, 8)])?);
/// assert_eq!((pools.to_string().as_str(), pools.bytes()), ("32=100,1K=8", 11392));
/// # Ok::<(), hwalloc_spec::ConfigError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pools {
    length: usize,
    pools: [(u32, u32); Self::MOST],
}

impl Pools {
    /// The most pools that a core can have.
    pub const MOST: usize = 32;

    /// Takes each pool's size in bytes and its count of blocks, in any order.
    pub fn new(pools: impl IntoIterator<Item = (u64, u64)>) -> Result<Self, ConfigError> {
        let mut given = Vec::from_iter(pools);
        given.sort_unstable();
        let length = given.len();
        require!(
            (1..=Self::MOST).contains(&length),
            "--pools has {length} pools, but must have from 1 to {}",
            Self::MOST
        );
        let bytes = |&(size, count): &(u64, u64)| size.saturating_mul(count);
        let (mut pools, sum) =
            ([(0, 0); Self::MOST], given.iter().map(bytes).fold(0, u64::saturating_add));
        for (place, &(size, count)) in given.iter().enumerate() {
            require!(size != 0, "--pools has blocks of 0 bytes");
            require!(count != 0, "--pools has an empty pool, {size}=0\n  help: leave it out");
            require!(
                place == 0 || given[place - 1].0 != size,
                "--pools has the size {size} twice\n  help: add its counts together"
            );
            require!(
                sum <= 1 << 32 && size.max(count) < 1 << 32,
                "--pools goes beyond 2^32 bytes, which is all that an address can reach"
            );
            pools[place] = (size as u32, count as u32);
        }
        Ok(Self { length, pools })
    }

    /// Cuts a heap into up to three pools, for a test of a core that was given none.
    pub(crate) fn cut_from(heap: u64, min_block: u64) -> Result<Self, ConfigError> {
        let blocks = heap / min_block;
        let fives = blocks / 15;
        let twos = (blocks - 5 * fives) / 4;
        let counts = [(1, blocks - 5 * fives - 2 * twos), (2, twos), (5, fives)];
        Self::new(counts.into_iter().filter(|it| it.1 > 0).map(|it| (it.0 * min_block, it.1)))
    }

    /// Each pool's size in bytes and its count of blocks, from the smallest size.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, u32)> + Clone + '_ {
        self.pools[..self.length].iter().copied()
    }

    /// The heap that they make together.
    pub fn bytes(&self) -> u64 {
        self.iter().map(|(size, count)| u64::from(size) * u64::from(count)).sum()
    }

    /// The size of the blocks that an alloc of `bytes` takes, unless no pool has any so large.
    pub fn size_for(&self, bytes: u64) -> Option<u32> {
        self.iter().map(|(size, _)| size).find(|&size| u64::from(size) >= bytes)
    }

    /// The largest power of two that divides every size.
    pub fn alignment(&self) -> u32 {
        1 << self.iter().fold(0, |all, (size, _)| all | size).trailing_zeros()
    }
}

impl FromStr for Pools {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let pool = |part: &str| {
            let (size, count) = part.split_once('=')?;
            Some((size.trim().parse::<Bytes>().ok()?.0, count.trim().parse().ok()?))
        };
        let mut pools = Vec::new();
        for part in text.split(',') {
            let pool = pool(part);
            require!(
                pool.is_some(),
                "--pools has {part:?}, but each pool must be SIZE=COUNT, as in 32=100,1K=8"
            );
            pools.extend(pool);
        }
        Self::new(pools)
    }
}

/// The text for `--pools`.
impl fmt::Display for Pools {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pool = |(size, count): (u32, u32)| format!("{}={count}", Bytes(size.into()).argument());
        f.write_str(&Vec::from_iter(self.iter().map(pool)).join(","))
    }
}

impl fmt::Debug for Pools {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pools({self})")
    }
}
