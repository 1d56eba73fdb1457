//! What a heap is sized for, and the blocks that it can have.

use hwalloc_policy::{Geometry, HEAP_LIMIT, Peaks, Policy};
use hwalloc_spec::{Candidate, Config};

use crate::{Caller, StudyError, sibling};

/// What a heap is sized for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::large_enum_variant, reason = "a study has a handful, and copies them freely")]
pub enum Subject {
    /// A software policy.
    Policy(Policy, Geometry),
    /// A core, whose own heap size is ignored.
    Core {
        config: Config,
        /// The edges that a read of its memory takes.
        mem_latency: u32,
        caller: Caller,
    },
}

pub(super) fn refusal(what: &str, bytes: u64, rule: &str) -> StudyError {
    let help = "sizes count whole blocks: add any header and padding, then round up";
    StudyError::Options(format!("{what} is {bytes}, but must {rule}\n  help: {help}"))
}

impl Subject {
    /// A core, behind its C driver if that has an `alignment`.
    pub fn core(
        config: Config,
        mem_latency: u32,
        alignment: Option<u64>,
    ) -> Result<Self, StudyError> {
        let (config, caller) = Caller::of_core(config, alignment)?;
        Ok(Self::Core { config, mem_latency, caller })
    }

    pub(super) fn config(&self) -> Option<&Config> {
        if let Self::Core { config, .. } = self { Some(config) } else { None }
    }

    /// Whether sizing it means choosing pools.
    pub fn has_pools(&self) -> bool {
        self.config().is_some_and(|config| config.description().has_pools())
    }

    /// The policy that places its blocks.
    pub fn policy(&self) -> Policy {
        match self {
            Self::Policy(policy, _) => *policy,
            Self::Core { config, .. } => Policy::of_core(config),
        }
    }

    /// What makes the requests.
    pub fn caller(&self) -> Caller {
        match self {
            Self::Policy(_, geometry) => (*geometry).into(),
            Self::Core { caller, .. } => *caller,
        }
    }

    /// Each of `cores` once, but for its own, with as many of its options as they can take.
    pub fn on_other_cores(&self, cores: &[Candidate]) -> Result<Vec<Self>, StudyError> {
        let Self::Core { config, mem_latency, caller } = self else { return Ok(Vec::new()) };
        let mut others = Vec::new();
        for &core in cores.iter().filter(|&&core| core != Candidate::of(config)) {
            let config = sibling(config, core).smallest_heap().build()?;
            let other = Self::core(config, *mem_latency, caller.alignment())?;
            others.extend((!others.contains(&other)).then_some(other));
        }
        Ok(others)
    }

    /// Whether it is a core that gets the trace's own requests, and not its C driver's.
    pub(super) fn lacks_its_driver(&self) -> bool {
        matches!(self, Self::Core { caller, .. } if caller.alignment().is_none())
    }

    pub(super) fn peaks(&self, maxlive: u64, max_block: u64) -> Peaks {
        Peaks { maxlive, max_block, min_block: self.caller().smallest_block() }
    }

    /// Refuses bytes that no number of blocks adds up to.
    pub(super) fn check_whole_blocks(&self, what: &str, bytes: u64) -> Result<(), StudyError> {
        let min_block = self.caller().smallest_block();
        if bytes > HEAP_LIMIT {
            return Err(StudyError::PastLimit);
        } else if bytes == 0 || !bytes.is_multiple_of(min_block) {
            return Err(refusal(
                what,
                bytes,
                &format!("be one or more minimum blocks of {min_block}"),
            ));
        }
        Ok(())
    }

    /// Refuses bytes that no one block has.
    pub(super) fn check_block(&self, what: &str, bytes: u64) -> Result<(), StudyError> {
        self.check_whole_blocks(what, bytes)?;
        if self.policy().is_buddy() && !bytes.is_power_of_two() {
            return Err(refusal(what, bytes, "be a power of two for a buddy"));
        }
        Ok(())
    }
}
