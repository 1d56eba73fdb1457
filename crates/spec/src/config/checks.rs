//! The checks that turn options into a [`Config`].

use super::{Config, ConfigBuilder, ConfigError};
use crate::{Books, Bytes, Extension, Limits, Switch, cores_where, describe};

/// Bytes before a payload.
pub(super) const LARGEST_HEADER: u64 = 1024;

/// Words of marks in a cache.
const LARGEST_CACHE: u32 = 1 << 14;

impl ConfigBuilder {
    pub(super) fn check(&self) -> Result<(), ConfigError> {
        self.check_switches()?;
        self.check_extensions()?;
        self.check_geometry()?;
        self.check_limits()
    }

    fn check_switches(&self) -> Result<(), ConfigError> {
        let core = self.name();
        if let Some(words) = self.cache {
            require!(
                self.description().takes(Switch::Cache),
                "--cache makes sense only with --core eft --books memory"
            );
            require!(
                words.is_power_of_two() && words <= LARGEST_CACHE,
                "--cache is {words}, but must be a power of two from 1 to {LARGEST_CACHE}"
            );
        }
        require!(
            !(self.direct && self.description().books_in_memory),
            "--direct makes no sense for {core}: its read would hold the bus that the core needs for its books"
        );
        for (switch, given) in [
            (Switch::Header, self.header.is_some()),
            (Switch::FastFind, self.fast_find),
            (Switch::FastReturn, self.fast_return),
            (Switch::Fit, self.fit.is_some()),
            (Switch::Interval, self.interval.is_some()),
            (Switch::Latency, self.latency.is_some()),
            (Switch::Direct, self.direct),
            (Switch::Parity, self.parity),
            (Switch::Books, self.books.is_some()),
            (Switch::Pools, self.pools.is_some()),
        ] {
            require!(
                !given || self.description().takes(switch),
                "{switch} makes no sense for {core}: it is only for {}",
                cores_where(|other| other.takes(switch))
            );
        }
        if let Some(interval) = self.interval {
            require!(matches!(interval, 1 | 2), "--interval is {interval}, but must be 1 or 2");
        }
        if let Some(latency) = self.latency {
            require!(
                latency == 4,
                "--latency is {latency}, but must be 4\n  help: leave it out for answers in 2 cycles"
            );
            require!(self.interval == Some(1), "--latency makes sense only with --interval 1");
        }
        if let Some(ports) = self.ports {
            require!((2..=16).contains(&ports), "--ports is {ports}, but must be from 2 to 16");
        }
        if let Some(header) = self.header {
            require!(
                header.is_multiple_of(4) && (4..=LARGEST_HEADER).contains(&header),
                "--header is {header}, but must be a multiple of 4 from 4 to {LARGEST_HEADER}"
            );
        }
        Ok(())
    }

    fn check_extensions(&self) -> Result<(), ConfigError> {
        let core = self.core;
        for extension in self.extensions() {
            require!(
                describe(core).extensions.contains(&extension),
                "--ops {extension} makes no sense for {core}: it is only for {}",
                cores_where(|other| other.extensions.contains(&extension))
            );
            require!(
                self.description().extensions.contains(&extension),
                "--ops {extension} cannot go with --books memory: a record has no room for counts or colours\n  help: use --books chip"
            );
            require!(
                self.heap != 1 << 32
                    || !matches!(
                        extension,
                        Extension::Size | Extension::Collect | Extension::Inspect
                    ),
                "--heap is 4 GiB, but with --ops {extension} it must be less: a block's size has 32 bits"
            );
        }
        require!(
            !(self.has(Extension::Retain) && self.has(Extension::Collect)),
            "--ops has both retain and collect, which exclude each other"
        );
        if let Some(bits) = self.count_bits {
            require!(
                self.has(Extension::Retain),
                "--count-bits makes sense only with --ops retain"
            );
            require!((1..=32).contains(&bits), "--count-bits is {bits}, but must be from 1 to 32");
        }
        Ok(())
    }

    fn check_geometry(&self) -> Result<(), ConfigError> {
        let Self { core, heap, min_block, base, .. } = *self;
        let least = self.description().limits.min_block;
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
            min_block >= least,
            "--min-block is {min_block}, but {core} needs at least {least}"
        );
        self.check_pools()?;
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
        let largest_block = 1u64 << heap.ilog2();
        require!(
            self.header.is_none_or(|header| header < largest_block),
            "--header fills the largest block, of {largest_block} bytes, so nothing can be granted\n  help: raise --heap, or lower --header"
        );
        Ok(())
    }

    fn check_pools(&self) -> Result<(), ConfigError> {
        let Self { pools: Some(pools), heap, min_block, .. } = *self else { return Ok(()) };
        for (size, _) in pools.iter() {
            require!(
                u64::from(size).is_multiple_of(min_block),
                "--pools has blocks of {size} bytes, but each size must be a multiple of --min-block, {min_block}"
            );
        }
        require!(
            heap == pools.bytes(),
            "--heap is {heap}, but the pools add up to {}\n  help: leave out --heap",
            pools.bytes()
        );
        Ok(())
    }

    fn check_limits(&self) -> Result<(), ConfigError> {
        let (Self { heap, min_block, base, .. }, core) = (*self, self.name());
        let (limits, blocks, size) = (&self.description().limits, heap / min_block, Bytes(heap));
        require!(
            base.saturating_add(heap) <= 1 << 32 || heap > limits.heap,
            "--base {base:#x} and a heap of {size} end past the limit of 2^32"
        );
        require!(
            heap <= limits.heap,
            "--heap is {size}, but the limit of {core} is {}",
            Bytes(limits.heap)
        );
        require!(
            blocks <= limits.blocks,
            "--heap is {blocks} minimum blocks, but the limit of {core} is {} (2^{}){}",
            limits.blocks,
            limits.blocks.ilog2(),
            self.way_out(limits)
        );
        Ok(())
    }

    fn way_out(&self, limits: &Limits) -> String {
        if self.pools.is_some() {
            return "\n  help: make the pools' sizes and --base multiples of a larger power of two"
                .into();
        }
        let other_core = limits.instead.map(|core| format!("use --core {core}, or "));
        let in_memory = self.books(Books::Memory).description();
        let other_books =
            (in_memory.limits.blocks > limits.blocks).then(|| "add --books memory, or ".to_owned());
        format!("\n  help: {}raise --min-block", other_books.or(other_core).unwrap_or_default())
    }
}

impl Config {
    /// Refuses a core that exists only as a model.
    pub fn check_rtl_limits(&self) -> Result<(), ConfigError> {
        let limits = &self.description().limits;
        require!(
            u64::from(self.blocks()) <= limits.rtl_blocks,
            "the heap is {} minimum blocks, but the limit of {} as RTL is {}{}",
            self.blocks(),
            self.core(),
            limits.rtl_blocks,
            self.0.way_out(limits)
        );
        Ok(())
    }
}
