//! A core and its options, validated once.

use crate::Bytes;

/// The largest cores that hwalloc builds.
pub mod limits {
    /// Bytes that `rbs` and `obs` manage: a block's size must fit a 32-bit header word.
    pub const MEMORY_CORE_HEAP: u64 = 1 << 31;
    /// Bytes before a payload.
    pub const HEADER: u64 = 1024;
    /// Minimum blocks of `pbs`.
    pub const PBS_BLOCKS: u64 = 1 << 24;
    /// Chunks of `ema` as RTL.
    pub const EMA_RTL_CHUNKS: u64 = 4096;
    /// Chunks of `ema` as a model or a policy.
    pub const EMA_CHUNKS: u64 = 1 << 20;
}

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
}

impl Core {
    /// Whether it keeps headers in the heap, through a memory port.
    pub fn has_memory_port(self) -> bool {
        matches!(self, Self::Rbs | Self::Obs)
    }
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
pub enum Fit {
    /// k rounded up to a power of two, as published.
    #[default]
    Pow2,
    /// Exactly k.
    Exact,
}

/// Options that describe no core. The message names the option, as the command line spells it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(String);

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(ConfigError(format!($($message)+)));
        }
    };
}

/// Options for a core, checked by [`Self::build`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ConfigBuilder {
    core: Core,
    heap: u64,
    min_block: u64,
    base: u64,
    header: Option<u64>,
    fit: Option<Fit>,
    fast_find: bool,
    fast_return: bool,
    interval: Option<u32>,
}

impl ConfigBuilder {
    /// The heap's size in bytes, a multiple of the minimum block. The default is 64 KiB.
    pub fn heap(self, heap: u64) -> Self {
        Self { heap, ..self }
    }

    /// The smallest block in bytes, a power of two. The default is 16.
    pub fn min_block(self, min_block: u64) -> Self {
        Self { min_block, ..self }
    }

    /// The address of the heap's first byte, a multiple of the minimum block. The default is 0.
    pub fn base(self, base: u64) -> Self {
        Self { base, ..self }
    }

    /// Bytes before each payload, for `rbs` and `obs`. The default is 4.
    pub fn header(self, header: u64) -> Self {
        Self { header: Some(header), ..self }
    }

    /// The window that `ema` looks for.
    pub fn fit(self, fit: Fit) -> Self {
        Self { fit: Some(fit), ..self }
    }

    /// Gives `rbs` the Fast Find of `obs`.
    pub fn fast_find(self) -> Self {
        Self { fast_find: true, ..self }
    }

    /// Gives `rbs` the Fast Return of `obs`.
    pub fn fast_return(self) -> Self {
        Self { fast_return: true, ..self }
    }

    /// Pipelines `pbs` to accept a request every 2 cycles, or every 1.
    pub fn interval(self, cycles: u32) -> Self {
        Self { interval: Some(cycles), ..self }
    }

    /// Checks the options against each other and against [`limits`].
    pub fn build(self) -> Result<Config, ConfigError> {
        self.check_options_suit_core()?;
        self.check_geometry()?;
        self.check_limits()?;
        let obs = self.core == Core::Obs;
        Ok(Config(Self {
            header: self.core.has_memory_port().then(|| self.header.unwrap_or(4)),
            fit: (self.core == Core::Ema).then(|| self.fit.unwrap_or_default()),
            fast_find: self.fast_find || obs,
            fast_return: self.fast_return || obs,
            ..self
        }))
    }

    fn check_options_suit_core(&self) -> Result<(), ConfigError> {
        let core = self.core;
        let in_memory = core.has_memory_port();
        for (option, given, suits, owners) in [
            ("--header", self.header.is_some(), in_memory, "rbs and obs keep headers in the heap"),
            ("--fast-find", self.fast_find, in_memory, "rbs and obs have this switch"),
            ("--fast-return", self.fast_return, in_memory, "rbs and obs have this switch"),
            ("--fit", self.fit.is_some(), core == Core::Ema, "ema has a choice of fit"),
            ("--interval", self.interval.is_some(), core == Core::Pbs, "pbs can be pipelined"),
        ] {
            require!(suits || !given, "{option} makes no sense for {core}: only {owners}");
        }
        if let Some(interval) = self.interval {
            require!(matches!(interval, 1 | 2), "--interval is {interval}, but must be 1 or 2");
        }
        if let Some(header) = self.header {
            require!(
                header.is_multiple_of(4) && (4..=limits::HEADER).contains(&header),
                "--header is {header}, but must be a multiple of 4 from 4 to {}",
                limits::HEADER
            );
        }
        Ok(())
    }

    fn check_geometry(&self) -> Result<(), ConfigError> {
        let Self { core, heap, min_block, base, .. } = *self;
        require!(
            min_block.is_power_of_two(),
            "--min-block is {min_block}, but must be a power of two"
        );
        require!(
            min_block <= 1 << 31,
            "--min-block is {}, but the limit is 2 GiB",
            Bytes(min_block)
        );
        require!(
            min_block >= 16 || !core.has_memory_port(),
            "--min-block is {min_block}, but {core} needs at least 16: a free block holds three words"
        );
        require!(
            heap >= min_block,
            "--heap is {heap}, but must hold at least one minimum block of {min_block}"
        );
        require!(
            heap.is_multiple_of(min_block),
            "--heap is {heap}, but must be a multiple of the minimum block, {min_block}"
        );
        require!(
            base.is_multiple_of(min_block),
            "--base is {base:#x}, but must be a multiple of the minimum block, {min_block}"
        );
        Ok(())
    }

    fn check_limits(&self) -> Result<(), ConfigError> {
        let Self { core, heap, min_block, base, .. } = *self;
        let blocks = heap / min_block;
        let size = Bytes(heap);
        match core {
            Core::Rbs | Core::Obs => require!(
                heap <= limits::MEMORY_CORE_HEAP,
                "--heap is {size}, but the limit of {core} is 2 GiB"
            ),
            Core::Pbs => require!(
                blocks <= limits::PBS_BLOCKS,
                "--heap is {blocks} minimum blocks, but the limit of pbs is {} (2^24)\n  help: raise --min-block, or use --core obs",
                limits::PBS_BLOCKS
            ),
            Core::Ema => require!(
                blocks <= limits::EMA_CHUNKS,
                "--heap is {blocks} chunks, but the limit of ema is {} (2^20) as a model and {} as RTL\n  help: raise --min-block, or use --core pbs",
                limits::EMA_CHUNKS,
                limits::EMA_RTL_CHUNKS
            ),
        }
        require!(
            base.saturating_add(heap) <= 1 << 32,
            "--base {base:#x} and a heap of {size} end past the limit of 2^32"
        );
        Ok(())
    }
}

/// A core and its options, known to be valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config(ConfigBuilder);

impl Config {
    /// Starts from the defaults for `core`.
    pub fn builder(core: Core) -> ConfigBuilder {
        ConfigBuilder {
            core,
            heap: 64 << 10,
            min_block: 16,
            base: 0,
            header: None,
            fit: None,
            fast_find: false,
            fast_return: false,
            interval: None,
        }
    }

    /// Starts from this configuration.
    pub fn to_builder(&self) -> ConfigBuilder {
        self.0
    }

    /// The design.
    #[inline]
    pub fn core(&self) -> Core {
        self.0.core
    }

    /// The heap's size in bytes.
    #[inline]
    pub fn heap(&self) -> u64 {
        self.0.heap
    }

    /// The smallest block, or EMA's chunk, in bytes.
    #[inline]
    pub fn min_block(&self) -> u32 {
        self.0.min_block as u32
    }

    /// The address of the heap's first byte.
    #[inline]
    pub fn base(&self) -> u32 {
        self.0.base as u32
    }

    /// Bytes before each payload; 0 for `ema` and `pbs`.
    #[inline]
    pub fn header(&self) -> u32 {
        self.0.header.unwrap_or(0) as u32
    }

    /// The window that `ema` looks for.
    #[inline]
    pub fn fit(&self) -> Fit {
        self.0.fit.unwrap_or_default()
    }

    /// Whether `rbs` or `obs` searches every list in one cycle.
    #[inline]
    pub fn fast_find(&self) -> bool {
        self.0.fast_find
    }

    /// Whether `rbs` or `obs` answers before it splits or merges.
    #[inline]
    pub fn fast_return(&self) -> bool {
        self.0.fast_return
    }

    /// Cycles between requests, if `pbs` is pipelined.
    #[inline]
    pub fn interval(&self) -> Option<u32> {
        self.0.interval
    }

    /// Minimum blocks, or chunks, in the heap.
    #[inline]
    pub fn blocks(&self) -> u32 {
        (self.0.heap >> self.block_shift()) as u32
    }

    /// log2 of the minimum block.
    #[inline]
    pub fn block_shift(&self) -> u32 {
        self.0.min_block.trailing_zeros()
    }

    /// Block sizes that fit the heap, which is also the width of [`Self::blocks`].
    #[inline]
    pub fn levels(&self) -> u32 {
        self.blocks().ilog2() + 1
    }

    /// ceil(log2 [`Self::blocks`]): the bits that tell minimum blocks apart.
    #[inline]
    pub fn index_bits(&self) -> u32 {
        self.blocks().next_power_of_two().ilog2()
    }

    /// Refuses a core that exists only as a model.
    pub fn check_rtl_limits(&self) -> Result<(), ConfigError> {
        require!(
            self.core() != Core::Ema || u64::from(self.blocks()) <= limits::EMA_RTL_CHUNKS,
            "the heap is {} chunks, but the limit of ema as RTL is {}\n  help: use --core pbs, which keeps its state in block RAM, or raise --min-block",
            self.blocks(),
            limits::EMA_RTL_CHUNKS
        );
        Ok(())
    }

    /// The command-line options that give this configuration.
    pub fn arguments(&self) -> String {
        let ConfigBuilder { core, heap, min_block, base, header, fit, interval, .. } = self.0;
        let rbs = core == Core::Rbs;
        [
            Some(format!("--core {core} --heap {}", Bytes(heap).argument())),
            (min_block != 16).then(|| format!("--min-block {}", Bytes(min_block).argument())),
            (base != 0).then(|| format!("--base {base:#x}")),
            header.filter(|&bytes| bytes != 4).map(|bytes| format!("--header {bytes}")),
            fit.filter(|&fit| fit != Fit::Pow2).map(|fit| format!("--fit {fit}")),
            (rbs && self.fast_find()).then(|| "--fast-find".to_owned()),
            (rbs && self.fast_return()).then(|| "--fast-return".to_owned()),
            interval.map(|cycles| format!("--interval {cycles}")),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
    }
}
