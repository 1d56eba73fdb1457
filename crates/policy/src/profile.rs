//! How many blocks of each size a program holds at once, and the heap that this guarantees.

use std::{fmt, str::FromStr};

use hwalloc_spec::Bytes;

use crate::{Policy, SetupError};

/// The most blocks of one size that are live at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct SizeClass {
    /// Their bytes, with header and rounding. Where blocks are not rounded to powers of two, the
    /// class holds every block that is too large for the class before it and no larger than this.
    pub block: u64,
    /// How many.
    pub count: u64,
}

/// One or more size classes, the smallest first, none of them empty. It reads from `32=100,1K=4`.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Profile(Vec<SizeClass>);

impl SizeClass {
    pub(crate) fn raised(self, percent: u32) -> Self {
        let count = (u128::from(self.count) * (100 + u128::from(percent))).div_ceil(100);
        Self { count: count.try_into().unwrap_or(u64::MAX), ..self }
    }
}

impl Profile {
    /// `None` if no class has a block.
    pub fn new(classes: impl IntoIterator<Item = SizeClass>) -> Option<Self> {
        let mut classes: Vec<_> = classes.into_iter().filter(|class| class.count > 0).collect();
        classes.sort_unstable_by_key(|class| class.block);
        (!classes.is_empty()).then_some(Self(classes))
    }

    /// The smallest first.
    pub fn classes(&self) -> &[SizeClass] {
        &self.0
    }

    /// The bytes in the largest block.
    pub fn max_block(&self) -> u64 {
        self.0.last().map_or(0, |class| class.block)
    }

    /// The bytes that are live if every class is full at once. It saturates.
    pub fn bytes(&self) -> u64 {
        let each = self.0.iter().map(|class| class.block.saturating_mul(class.count));
        each.fold(0, u64::saturating_add)
    }

    /// Each count raised by `percent`, and rounded up.
    #[must_use]
    pub fn raised(&self, percent: u32) -> Self {
        Self(self.0.iter().map(|class| class.raised(percent)).collect())
    }

    /// The heap on which `policy` never fails a program within these counts, if one is proved for
    /// it. Any larger heap is safe too. It saturates. The proofs are in docs/trust/bounds.md.
    ///
    /// Every block is a multiple of `unit` bytes, and for a buddy a power of two.
    pub fn guaranteed_heap(&self, policy: Policy, unit: u64) -> Option<u64> {
        match policy {
            Policy::Knuth | Policy::BestFit => Some(self.buddy_heap()),
            Policy::ListFirst | Policy::EmaExact => Some(self.first_fit_heap(unit, |block| block)),
            Policy::Ema => Some(self.first_fit_heap(unit, u128::next_power_of_two)),
            _ => None,
        }
    }

    /// A block is split only while no half is free, so the blocks of one size that are live or
    /// split fill the split blocks of the next size, all but one half.
    fn buddy_heap(&self) -> u64 {
        let (mut block, mut taken) = (self.0[0].block, 0_u64);
        for class in &self.0 {
            taken = taken.div_ceil(class.block / block).saturating_add(class.count);
            block = class.block;
        }
        taken.saturating_mul(block)
    }

    /// A request passes over only live blocks, and holes shorter than its `window`. The smaller
    /// classes are cheaper to count by how far they reach, and the larger block by block.
    fn first_fit_heap(&self, unit: u64, window: fn(u128) -> u128) -> u64 {
        // reach[i] is the furthest end of a block from the i smallest classes.
        let (mut reach, mut furthest_start) = (vec![0_u128], 0);
        for (own, class) in self.0.iter().enumerate() {
            let window = window(class.block.into());
            let (mut covered, mut start) = (0_u128, u128::MAX);
            for (index, other) in self.0.iter().enumerate().rev() {
                let others = u128::from(other.count - u64::from(index == own));
                let with_hole = u128::from(other.block) + window - u128::from(unit);
                covered = covered.saturating_add(others.saturating_mul(with_hole));
                if index <= own {
                    start = start.min(reach[index].saturating_add(covered));
                }
            }
            // A smaller block may grow into this class where it is.
            furthest_start = start.max(furthest_start);
            reach.push(furthest_start.saturating_add(window));
        }
        reach[self.0.len()].try_into().unwrap_or(u64::MAX)
    }
}

/// Reads `32=100,1K=4`, in any order.
pub(crate) fn parse_classes(text: &str) -> Result<Vec<SizeClass>, SetupError> {
    let class = |entry: &str| {
        let (block, count) = entry.split_once('=')?;
        Some(SizeClass { block: block.parse::<Bytes>().ok()?.0, count: count.trim().parse().ok()? })
    };
    let mut classes = Vec::new();
    for entry in text.split(',') {
        classes.push(class(entry).ok_or_else(|| {
            SetupError(format!("{entry:?} is not a block size and a count, as in 32=100,1K=4"))
        })?);
    }
    classes.sort_unstable_by_key(|class| class.block);
    match classes.windows(2).find(|pair| pair[0].block == pair[1].block) {
        Some(pair) => Err(SetupError(format!("{} is given twice", Bytes(pair[0].block)))),
        None => Ok(classes),
    }
}

impl FromStr for Profile {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        Self::new(parse_classes(text)?).ok_or_else(|| SetupError("every count is 0".into()))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry =
            |class: &SizeClass| format!("{}={}", Bytes(class.block).argument(), class.count);
        f.write_str(&self.0.iter().map(entry).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_in_any_order_and_reads_back() {
        let profile: Profile = "1KiB=4, 64=0, 0x20 = 100".parse().unwrap();
        assert_eq!(profile.to_string(), "32=100,1K=4");
        assert_eq!(profile.to_string().parse(), Ok(profile));
        for text in ["", "32", "32=", "=1", "32=-1", "32=1.5", "32=2,", "32=0", "1K=1,1024=2"] {
            assert!(text.parse::<Profile>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_margin_rounds_up() {
        let profile: Profile = "32=100,1K=4".parse().unwrap();
        assert_eq!(profile.raised(10).to_string(), "32=110,1K=5");
        assert_eq!(profile.raised(0), profile);
    }

    #[test]
    fn huge_counts_saturate() {
        let profile: Profile = format!("1={0},2={0},8388608T={0}", u64::MAX).parse().unwrap();
        for policy in [Policy::Knuth, Policy::ListFirst, Policy::Ema] {
            assert_eq!(profile.raised(50).guaranteed_heap(policy, 1), Some(u64::MAX));
        }
    }
}
