//! Random programs of a given maxlive.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Envelope, Script, Workload, WorkloadError};

/// Fills maxlive exactly, frees a random share of its blocks, and repeats. At the end it frees all.
///
/// Sizes are powers of two, each as likely as another, so maxlive is the same under every policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random {
    /// The sizes and the peak.
    pub envelope: Envelope,
    /// How many allocs to make, unless the first fill takes more.
    pub allocs: u64,
    /// Decides every choice.
    pub seed: u64,
}

impl Workload for Random {
    fn run(&self, script: &mut Script<'_>) -> Result<(), WorkloadError> {
        self.envelope.check()?;
        let Envelope { maxlive, min_block, max_block } = self.envelope;
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let (mut live, mut room, mut filled) = (Vec::new(), maxlive, false);
        while !filled || script.allocs < self.allocs {
            if room == 0 {
                for _ in 0..random.random_range(1..=live.len()) {
                    let block = live.swap_remove(random.random_range(0..live.len()));
                    script.free(block)?;
                    room += block.size;
                }
            }
            let size = 1 << random.random_range(min_block.ilog2()..=max_block.min(room).ilog2());
            live.push(script.alloc(size)?);
            room -= size;
            filled |= room == 0;
        }
        Ok(live.into_iter().try_for_each(|block| script.free(block))?)
    }
}
