//! Heaps that are proved to run every program with a given maxlive and largest block.

use std::f64::consts::LN_2;

use crate::{Defrag, Policy, allocator::level_of};

/// All that a guarantee knows of a program. Each is in bytes of whole blocks, and none is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Peaks {
    /// The most that is live at once.
    pub maxlive: u64,
    /// The largest block.
    pub max_block: u64,
    /// The smallest block.
    pub min_block: u64,
}

impl Peaks {
    /// The heap on which `policy` never fails, if one is proved for it. Any larger heap is safe too.
    ///
    /// With M the maxlive and n the largest block over the smallest, it is:
    ///
    /// - M (log2 n + 2) / 2 for `first-fit`, and M (log2 n + 1) for `knuth` and `best-fit`, with M
    ///   rounded up to a multiple of the largest block;
    /// - M H(n) / ln 2 for `ema-exact` and `list-first`, where H is the harmonic number;
    /// - M (3 ceil(log2 n) + 1) for `ema`.
    ///
    /// The proofs are in docs/trust/bounds.md.
    pub fn guaranteed_heap(self, policy: Policy) -> Option<u64> {
        let log_n = u64::from(level_of(self.max_block / self.min_block));
        let rounded = || self.maxlive.checked_next_multiple_of(self.max_block);
        match policy {
            Policy::FirstFit => Some(rounded()?.checked_mul(log_n + 2)? / 2),
            Policy::Knuth | Policy::BestFit => rounded()?.checked_mul(log_n + 1),
            Policy::EmaExact | Policy::ListFirst => self.robsons_heap(),
            Policy::Ema => self.maxlive.checked_mul(3 * log_n + 1),
            _ => None,
        }
    }

    fn robsons_heap(self) -> Option<u64> {
        let (live, largest) = (self.maxlive / self.min_block, self.max_block / self.min_block);
        // Blocks of one size leave no hole that is too short.
        let factor = if largest == 1 { 1.0 } else { harmonic(largest) / LN_2 };
        ((live as f64 * factor).ceil() as u64).checked_mul(self.min_block)
    }

    /// A defragmenter, and the heap on which `policy` never fails with it.
    pub fn defragmented_heap(self, policy: Policy) -> Option<(Defrag, u64)> {
        match policy {
            _ if policy.is_buddy() => Some((Defrag::Greedy, self.maxlive)),
            Policy::Pool | Policy::Cgma => None,
            Policy::Ema => {
                // A request fills more than half of its window.
                let window = (self.max_block / self.min_block).next_power_of_two();
                let slack = (window / 2).saturating_sub(1) * self.min_block;
                Some((Defrag::Slide, self.maxlive.checked_add(slack)?))
            }
            _ => Some((Defrag::Slide, self.maxlive)),
        }
    }
}

/// 1 + 1/2 + … + 1/n. For a large n it is Euler's series, cut off where it errs upwards.
fn harmonic(n: u64) -> f64 {
    const EULERS_CONSTANT: f64 = 0.577_215_664_901_532_9;
    match n {
        ..100_000 => (1..=n).rev().map(|k| 1.0 / k as f64).sum(),
        _ => (n as f64).ln() + EULERS_CONSTANT + 0.5 / n as f64,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_takes_over_from_the_sum() {
        assert_eq!(harmonic(2), 1.5);
        let excess = harmonic(100_000) - harmonic(99_999) - 1e-5;
        assert!((0.0..1e-10).contains(&excess), "{excess}");
    }
}
