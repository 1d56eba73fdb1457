//! The program from the proof of Lemma 3.3.2 in Cholleti's thesis.

use super::{Envelope, Script, Workload, WorkloadError, require};

/// Makes the `first-fit` buddy use exactly M (log2 n + 2) / 2 bytes.
///
/// It fills maxlive with the smallest blocks. Then, for each larger size, it frees every other block
/// of each size so far, and fills the half that this frees with blocks that fit none of the gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Adversary(pub Envelope);

impl Workload for Adversary {
    fn run(&self, script: &mut Script<'_>) -> Result<(), WorkloadError> {
        self.0.check()?;
        let Envelope { maxlive, min_block, max_block } = self.0;
        require(maxlive.is_multiple_of(max_block) && (maxlive / max_block) % 2 == 0, || {
            format!(
                "--maxlive is {maxlive}, but must be an even multiple of --max-block, {max_block}"
            )
        })?;

        // Every size has an even count, so every other block of all is every other of each.
        let mut live = script.alloc_many(maxlive / min_block, min_block)?;
        for level in min_block.ilog2() + 1..=max_block.ilog2() {
            live.iter().skip(1).step_by(2).try_for_each(|&block| script.free(block))?;
            live = live.into_iter().step_by(2).collect();
            live.extend(script.alloc_many((maxlive / 2) >> level, 1 << level)?);
        }
        Ok(())
    }
}
