//! The address enables, and the binary countdown over them.

use std::ops::Range;

use crate::{Probe, Reading};

pub struct Countdown {
    address_bits: u32,
    enables: Vec<u64>,
    /// The words of `enables` that count; the others are stale.
    loaded: Range<usize>,
    /// One-hot: the address bit under test, or 0 when done.
    step: usize,
    /// The bits above `step`. An address that differs in them has dropped out.
    decided: usize,
}

impl Countdown {
    pub fn new(chunks: usize, address_bits: u32) -> Self {
        Self { address_bits, enables: vec![0; chunks / 64], loaded: 0..0, step: 0, decided: 0 }
    }

    /// `fill` sets enables, and returns the words that it filled.
    #[inline(always)]
    pub fn load(&mut self, fill: impl FnOnce(&mut [u64]) -> Range<usize>) {
        self.loaded = fill(&mut self.enables);
        (self.step, self.decided) = (1 << self.address_bits >> 1, 0);
    }

    #[inline(always)]
    pub fn done(&self) -> bool {
        self.step == 0
    }

    #[inline(always)]
    pub fn step(&mut self) {
        if self.detect_first(self.decided | self.step, self.step) {
            self.decided |= self.step;
        }
        self.step >>= 1;
    }

    #[inline(always)]
    pub fn winner(&self) -> Option<usize> {
        (!self.loaded.is_empty()).then_some(self.decided)
    }

    /// Whether any address is enabled among the `count` from `first`, an aligned power of two.
    #[inline(always)]
    fn detect_first(&self, first: usize, count: usize) -> bool {
        if count < 64 {
            return self.loaded.contains(&(first / 64))
                && self.enables[first / 64] >> (first % 64) & ((1 << count) - 1) != 0;
        }
        let words =
            (first / 64).max(self.loaded.start)..((first + count) / 64).min(self.loaded.end);
        self.enables.get(words).is_some_and(|words| words.iter().any(|&word| word != 0))
    }

    pub fn probe(&self, probe: &mut Probe<'_>) {
        probe("countdown.step", Reading::Word(self.step as u32));
        probe("countdown.decided", Reading::Word(self.decided as u32));
    }
}
