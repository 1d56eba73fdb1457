//! The policies and defragmenters by name, and which go together.

use hwalloc_spec::{AddressRule, Config, Fit};

use crate::SetupError;

/// A software allocator.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Policy {
    /// Knuth's buddy with last-in, first-out lists: the rule of `rbs`, `obs` and `pbs`.
    Knuth,
    /// The buddy that takes the lowest free block that is large enough.
    FirstFit,
    /// The buddy that takes the lowest free block of the smallest size that is large enough.
    BestFit,
    /// Kaufman's buddy that merges only when a list is empty.
    Revised,
    /// Kaufman's buddy that also merges when a list is longer than desired.
    Tailored,
    /// The buddy with two lists a size, which merges only when it must.
    Estranged,
    /// The highest free window of a power of two, at any alignment.
    Ema,
    /// The highest free window of exactly the size.
    EmaExact,
    /// Chang and Gehringer's OR tree: the lowest aligned window of a power of two.
    Cgma,
    /// One pool for each size that the program asks for.
    Pool,
    /// One list of free blocks, and the first that fits.
    ListFirst,
    /// The same, starting where the last search ended.
    ListNext,
    /// The same, and the smallest that fits.
    ListBest,
    /// The same, and the largest.
    ListWorst,
}

impl Policy {
    /// Whether it rounds every block up to a power of two.
    pub fn is_buddy(self) -> bool {
        use Policy::*;
        matches!(self, Knuth | FirstFit | BestFit | Revised | Tailored | Estranged)
    }

    /// Whether a program that runs on some heap is sure to run on every larger one.
    pub fn is_monotonic(self) -> bool {
        use Policy::*;
        matches!(self, FirstFit | Ema | EmaExact | Cgma | Pool | ListFirst)
    }

    /// The policy of a core. [`crate::Setup::of_core`] adds what it takes to give the same addresses.
    pub fn of_core(config: &Config) -> Self {
        match (config.description().addresses, config.fit()) {
            (AddressRule::Buddy, _) => Self::Knuth,
            (AddressRule::HighestWindow, Fit::Exact) => Self::EmaExact,
            (AddressRule::HighestWindow, _) => Self::Ema,
            (AddressRule::LowestRun, _) => Self::ListFirst,
            (AddressRule::OldestInPool, _) => Self::Pool,
        }
    }

    /// Refuses, with the reason, a defragmenter that cannot work on this policy's heap.
    pub fn accepts(self, defrag: Defrag) -> Result<(), SetupError> {
        let reason = match (self, defrag) {
            (_, Defrag::None) => return Ok(()),
            _ if self.is_buddy() => return Ok(()),
            (Self::Pool, _) => "a pool's blocks are all alike, so moving them frees no other size",
            (_, Defrag::Slide) => return Ok(()),
            _ => {
                "it moves aligned powers of two, which only a buddy has\n  help: use --defrag slide"
            }
        };
        Err(SetupError(format!("--defrag {defrag} cannot go with --policy {self}: {reason}")))
    }
}

/// What to do when a request fails although enough is free.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Defrag {
    /// Let it fail.
    #[default]
    None,
    /// Empty the least occupied chunk of the size asked for.
    Greedy,
    /// Empty a random chunk of that size.
    Random,
    /// Exchange a free block with the busy buddy of another, until enough have merged.
    Swap,
    /// Fill each hole, from the left, with the nearest block that fits.
    LeftFirst,
    /// Fill each hole, from the left, with the farthest block that fits.
    RightFirst,
    /// Slide every block down, in order.
    Slide,
}
