//! Stalls, delays and garbage on idle pins.

use hwalloc_spec::Config;
use rand::{RngCore, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Chances, in quarters. Each seed has its own, so that calm stretches occur as well as stormy ones.
const QUARTERS: [u64; 4] = [0, 0, 1, 3];

pub struct Noise {
    seed: u64,
    random: SplitMix64,
}

/// The draws for one cycle.
pub struct Gust {
    pub memory_stalls: bool,
    pub response_waits: bool,
    pub request_waits: bool,
    pub extra_latency: u64,
    pub garbage: [u32; 3],
}

impl Noise {
    /// No stall or delay goes on for longer, barring odds of 2^-100.
    const LONGEST_WAIT: u64 = 256;

    pub fn new(seed: u64) -> Self {
        Self { seed, random: SplitMix64::seed_from_u64(seed) }
    }

    /// No wait for this core is longer, whatever the noise.
    pub fn patience(config: &Config, mem_latency: u32) -> u64 {
        let worst = config.worst_case(mem_latency);
        Self::LONGEST_WAIT * (worst.alloc.busy + worst.free.busy + worst.init.busy)
    }

    pub fn is_calm(&self) -> bool {
        self.seed == 0
    }

    /// Random bits, or 0 if it is calm.
    #[inline]
    pub fn draw(&mut self) -> u64 {
        if self.is_calm() { 0 } else { self.random.next_u64() }
    }

    /// Whether AXI's receivers hold ready low until they have seen valid, for as long as this seed lasts.
    pub fn ready_waits_for_valid(&self) -> bool {
        self.seed >> 8 & 3 == 1
    }

    pub fn below(&mut self, limit: u32) -> u32 {
        (self.draw() % u64::from(limit)) as u32
    }

    /// True once in so many times, and never if it is calm.
    pub fn chance(&mut self, odds: u32) -> bool {
        self.below(odds) == 1
    }

    #[inline]
    pub fn next(&mut self) -> Gust {
        let [draw, more] = [(); 2].map(|()| self.draw());
        let happens =
            |kind: u32| draw >> (2 * kind) & 3 < QUARTERS[(self.seed >> (2 * kind) & 3) as usize];
        Gust {
            memory_stalls: happens(0),
            response_waits: happens(1),
            request_waits: happens(2),
            extra_latency: if happens(3) { 1 + (draw >> 8 & 3) } else { 0 },
            garbage: [(draw >> 32) as u32, more as u32, (more >> 32) as u32],
        }
    }
}
