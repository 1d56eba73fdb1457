//! The designs to choose from.

#[cfg(doc)]
use crate::Op;

/// An allocator design.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Core {
    /// Reference Buddy System: a linear Find, and an answer after Block.
    Rbs,
    /// Optimized Buddy System: RBS with Fast Find and Fast Return.
    #[default]
    Obs,
    /// A bit vector searched by an OR-prefix circuit and a binary countdown.
    Ema,
    /// Parallel Buddy System: every level works at once, in constant time.
    Pbs,
    /// Exact-Fit Tree: the lowest free run that is long enough, found through a tree.
    Eft,
    /// Pools of equal blocks, made for one program, with a request in every cycle.
    Pool,
}

/// Further requests that a core can be built with: the words of `--ops`.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Extension {
    /// [`Op::Size`].
    Size,
    /// [`Op::Resize`].
    Resize,
    /// [`Op::Aligned`].
    Aligned,
    /// [`Op::Retain`], and a count of references for each block.
    Retain,
    /// [`Op::Mark`] and [`Op::Sweep`].
    Collect,
    /// [`Op::Extent`] and [`Op::Largest`].
    Inspect,
}

/// The free window that EMA looks for, given a request for k chunks.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Fit {
    /// k rounded up to a power of two, as published.
    #[default]
    Pow2,
    /// Exactly k.
    Exact,
}

/// Where EFT keeps its books: its marks, links, leads and tree.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Books {
    /// In block RAM.
    #[default]
    Chip,
    /// In outside memory, behind a cache, at an address that each init gives.
    Memory,
}
