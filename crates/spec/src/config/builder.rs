//! Options, and the checks that turn them into a [`Config`].

use super::{Config, ConfigError};
use crate::{Bytes, Core, Fit, limits};

/// Options for a core, checked by [`Self::build`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ConfigBuilder {
    pub(super) core: Core,
    pub(super) heap: u64,
    pub(super) min_block: u64,
    pub(super) base: u64,
    pub(super) header: Option<u64>,
    pub(super) fit: Option<Fit>,
    pub(super) fast_find: bool,
    pub(super) fast_return: bool,
    pub(super) interval: Option<u32>,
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

    /// Checks the options against each other and against the limits.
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
