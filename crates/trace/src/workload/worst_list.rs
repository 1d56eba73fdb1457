//! The contrived example of section 3.1 of the 2001 paper.

use super::{LIVE_LIMIT, Script, Workload, WorkloadError, require};

/// Makes a first-fit list walk past half as many holes as there were objects.
///
/// It allocates equal objects, frees every other one, and then asks for one that fits no hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WorstList {
    /// How many equal objects.
    pub objects: u64,
    /// The bytes in each. The last request is for four times as many.
    pub size: u64,
}

impl Workload for WorstList {
    fn run(&self, script: &mut Script<'_>) -> Result<(), WorkloadError> {
        let Self { objects, size } = *self;
        require((2..=LIVE_LIMIT).contains(&objects), || {
            format!(
                "--objects is {objects}, but must be from 2 to the limit of {LIVE_LIMIT} (2^24)"
            )
        })?;
        require((1..=1 << 30).contains(&size), || {
            format!("--size is {size}, but must be from 1 to the limit of 1 GiB")
        })?;
        for pair in script.alloc_many(objects, size)?.chunks_exact(2) {
            script.free(pair[0])?;
        }
        script.alloc(4 * size)?;
        Ok(())
    }
}
