//! What each core does. This is the only place that tells cores apart by name.
//!
//! The reference, registers, drivers, proofs, sizing and test lists ask a [`Description`].

use crate::{Books, Core, Extension};

/// All that the rest of hwalloc knows of a core, before its options are applied.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    /// Its number in the registers. A number is never reused.
    pub code: u32,
    /// The model and the modules that build it.
    pub structure: Structure,
    /// Which address an alloc gets.
    pub addresses: AddressRule,
    /// How large a block a request takes.
    pub rounding: Rounding,
    /// How a free learns its block's size.
    pub sizes: SizeSource,
    /// Whether it has the `mem_*` pins, and so a master on a bus. [`Self::has_headers`] says what for.
    pub memory_port: bool,
    /// Whether it keeps books in memory, which an init must place before the core manages anything.
    pub books_in_memory: bool,
    /// The cycles in which it answers, if it takes a request in every cycle whatever its options.
    pub pipeline_latency: Option<u32>,
    /// What `--ops` can add to alloc, free and init.
    pub extensions: &'static [Extension],
    /// Those that it has on a bus, unless `--ops` says otherwise.
    pub bus_extensions: &'static [Extension],
    /// The options that it takes, besides the heap, the minimum block and the base.
    pub switches: &'static [Switch],
    /// Those of them that are always on.
    pub implied: &'static [Switch],
    /// How small and how large it can be.
    pub limits: Limits,
    /// How far its proofs get.
    pub proofs: ProofReach,
}

/// A circuit. Cores that share one differ only in their switches.
///
/// It has no `==`: ask for a property, or match on all of them, so that a new one cannot be forgotten.
#[derive(Clone, Copy, Debug)]
pub enum Structure {
    /// A controller and a datapath over free lists in the heap.
    Buddy,
    /// A bit vector, an OR-prefix circuit and a countdown.
    Ema,
    /// A free list in RAM for each level, all working at once.
    Pbs,
    /// Marks at the ends of extents, under a tree of the longest free ones.
    Eft,
    /// The same marks and tree as records in memory, behind a cache.
    CachedEft,
    /// A ring of free blocks for each size.
    Pool,
}

/// Which of the free places that fit an alloc takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AddressRule {
    /// The head of the smallest buddy list that fits, where the last block in is the first out.
    Buddy,
    /// The start of the highest free window of the length that [`crate::Fit`] asks for.
    HighestWindow,
    /// The start of the lowest free run that is long enough.
    LowestRun,
    /// In the smallest pool that fits, the block that has been free the longest.
    OldestInPool,
}

/// What a request and its header are rounded up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// A power of two of minimum blocks, aligned to its own size within the heap.
    PowerOfTwo,
    /// Whole minimum blocks.
    Blocks,
    /// The size of the smallest pool that fits.
    ToPool,
}

/// Where a live block's size is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SizeSource {
    /// In a header before the payload. A wrong free may find something that looks like one.
    Header,
    /// Nowhere: a free must give it in `req_size`.
    Caller,
    /// In the core's own RAM, so every wrong free is refused.
    Core,
}

/// An option that only some cores take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(prefix = "--", serialize_all = "kebab-case")]
pub enum Switch {
    /// Bytes before each payload.
    Header,
    /// Every list is searched in one cycle.
    FastFind,
    /// The answer comes before splitting or merging.
    FastReturn,
    /// The window to look for.
    Fit,
    /// Cycles between pipelined requests.
    Interval,
    /// A deeper pipeline.
    Latency,
    /// An alloc is one read of the bus, and a free one write.
    Direct,
    /// A parity bit for each word of RAM.
    Parity,
    /// Where the books are kept.
    Books,
    /// The size of the cache before books in memory.
    Cache,
    /// The sizes and counts of the blocks.
    Pools,
}

/// The smallest and the largest core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The fewest bytes in a minimum block.
    pub min_block: u64,
    /// The most bytes in the heap.
    pub heap: u64,
    /// The most minimum blocks.
    pub blocks: u64,
    /// The most minimum blocks as RTL.
    pub rtl_blocks: u64,
    /// The most that a regression tries, as more would be slow and show nothing new.
    pub regression_blocks: u64,
    /// The flip-flops that each minimum block takes, which a device must have.
    pub flip_flops_a_block: u64,
    /// A core that goes further, for the message at a limit.
    pub instead: Option<Core>,
}

/// Where ABC stops finishing within minutes, in minimum blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProofReach {
    /// A heap that is proved within a minute.
    pub quick: u32,
    /// The largest whose proof is unbounded.
    pub unbounded: u32,
    /// The cycles that a bounded check covers unless told otherwise.
    pub depth: u32,
    /// The largest that an induction takes, or 0 if the core has no invariant.
    pub inductive: u32,
    /// The largest on which `prove --circuits` finishes.
    pub circuits: u32,
    /// Whether its answers and its time bounds follow only from an invariant of its RAMs, so that no
    /// check from its ports alone finishes.
    pub needs_invariant: bool,
}

/// What holds for a core that says nothing else.
const UNPROVED: ProofReach = ProofReach {
    quick: 0,
    unbounded: 0,
    depth: 0,
    inductive: 0,
    circuits: u32::MAX,
    needs_invariant: false,
};

const RBS: Description = Description {
    code: 0,
    structure: Structure::Buddy,
    addresses: AddressRule::Buddy,
    rounding: Rounding::PowerOfTwo,
    sizes: SizeSource::Header,
    memory_port: true,
    books_in_memory: false,
    pipeline_latency: None,
    extensions: &[],
    bus_extensions: &[],
    switches: &[Switch::Header, Switch::FastFind, Switch::FastReturn],
    implied: &[],
    // A free block holds three words, and a size must fit one.
    limits: Limits {
        min_block: 16,
        heap: 1 << 31,
        blocks: 1 << 27,
        rtl_blocks: 1 << 27,
        regression_blocks: 1 << 20,
        flip_flops_a_block: 0,
        instead: None,
    },
    proofs: ProofReach { quick: 2, unbounded: 2, depth: 28, inductive: 16, ..UNPROVED },
};

const OBS: Description =
    Description { code: 1, implied: &[Switch::FastFind, Switch::FastReturn], ..RBS };

const EMA: Description = Description {
    code: 2,
    structure: Structure::Ema,
    addresses: AddressRule::HighestWindow,
    rounding: Rounding::Blocks,
    sizes: SizeSource::Caller,
    memory_port: false,
    books_in_memory: false,
    pipeline_latency: None,
    extensions: &[],
    bus_extensions: &[],
    switches: &[Switch::Fit],
    implied: &[],
    // Each chunk has its bit in the vector, and its enable in the countdown.
    limits: Limits {
        min_block: 1,
        heap: 1 << 32,
        blocks: 1 << 20,
        rtl_blocks: 4096,
        regression_blocks: 256,
        flip_flops_a_block: 2,
        instead: Some(Core::Eft),
    },
    proofs: ProofReach { quick: 5, unbounded: 6, depth: 20, circuits: 256, ..UNPROVED },
};

const PBS: Description = Description {
    code: 3,
    structure: Structure::Pbs,
    addresses: AddressRule::Buddy,
    rounding: Rounding::PowerOfTwo,
    sizes: SizeSource::Core,
    memory_port: false,
    books_in_memory: false,
    pipeline_latency: None,
    extensions: &[Extension::Size, Extension::Retain],
    bus_extensions: &[],
    switches: &[Switch::Interval, Switch::Latency, Switch::Direct, Switch::Parity],
    implied: &[],
    limits: Limits {
        min_block: 1,
        heap: 1 << 32,
        blocks: 1 << 24,
        rtl_blocks: 1 << 24,
        regression_blocks: 1 << 16,
        flip_flops_a_block: 0,
        instead: Some(Core::Obs),
    },
    proofs: ProofReach { quick: 3, unbounded: 4, depth: 20, inductive: 32, ..UNPROVED },
};

const EFT: Description = Description {
    code: 4,
    structure: Structure::Eft,
    addresses: AddressRule::LowestRun,
    rounding: Rounding::Blocks,
    sizes: SizeSource::Core,
    memory_port: false,
    books_in_memory: false,
    pipeline_latency: None,
    extensions: <Extension as strum::VariantArray>::VARIANTS,
    bus_extensions: &[Extension::Size, Extension::Resize, Extension::Aligned],
    switches: &[Switch::Direct, Switch::Books, Switch::Parity],
    implied: &[],
    limits: Limits { min_block: 4, ..PBS.limits },
    proofs: ProofReach { quick: 6, inductive: 64, needs_invariant: true, ..UNPROVED },
};

const EFT_IN_MEMORY: Description = Description {
    code: 5,
    structure: Structure::CachedEft,
    memory_port: true,
    books_in_memory: true,
    extensions: &[Extension::Size, Extension::Resize, Extension::Aligned, Extension::Inspect],
    switches: &[Switch::Books, Switch::Cache, Switch::Parity],
    limits: Limits {
        blocks: 1 << 28,
        rtl_blocks: 1 << 28,
        regression_blocks: 1 << 15,
        instead: None,
        ..EFT.limits
    },
    ..EFT
};

const POOL: Description = Description {
    code: 6,
    structure: Structure::Pool,
    addresses: AddressRule::OldestInPool,
    rounding: Rounding::ToPool,
    pipeline_latency: Some(4),
    bus_extensions: &[Extension::Size],
    switches: &[Switch::Pools, Switch::Direct, Switch::Parity],
    limits: Limits { regression_blocks: 1 << 11, instead: None, ..PBS.limits },
    proofs: ProofReach { quick: 1024, inductive: u32::MAX, ..UNPROVED },
    ..PBS
};

/// What `core` does with its books in that place.
#[inline]
pub(crate) const fn describe_with(core: Core, books: Option<Books>) -> &'static Description {
    match (core, books) {
        (Core::Eft, Some(Books::Memory)) => &EFT_IN_MEMORY,
        _ => describe(core),
    }
}

/// What `core` does, unless its options say otherwise. It is no method, as [`Core`] is public and descriptions are not.
#[inline]
pub const fn describe(core: Core) -> &'static Description {
    match core {
        Core::Rbs => &RBS,
        Core::Obs => &OBS,
        Core::Ema => &EMA,
        Core::Pbs => &PBS,
        Core::Eft => &EFT,
        Core::Pool => &POOL,
    }
}

/// Every core.
pub fn cores() -> impl Iterator<Item = Core> + Clone {
    <Core as strum::VariantArray>::VARIANTS.iter().copied()
}

/// The cores that something is true of, for a message: `rbs and obs`.
pub fn cores_where(holds: impl Fn(&Description) -> bool) -> String {
    let names: Vec<String> =
        cores().filter(|&core| holds(describe(core))).map(|core| core.to_string()).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

impl Description {
    /// Whether it keeps a header before each payload, and so reads and writes the heap itself.
    pub fn has_headers(&self) -> bool {
        self.sizes == SizeSource::Header
    }

    /// Whether its blocks are fixed when it is generated. An init must then name the whole heap.
    pub fn has_pools(&self) -> bool {
        self.rounding == Rounding::ToPool
    }

    /// Whether it takes this option.
    pub fn takes(&self, switch: Switch) -> bool {
        self.switches.contains(&switch)
    }
}
