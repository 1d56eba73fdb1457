//! A core and its options.

use super::{Books, ConfigError, Core, Extension, Fit, Op, Pools, WorstCase};

/// A core and its options, known to be valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config(pub(crate) hwalloc_spec::Config);

/// Options for a core, checked by [`Self::build`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ConfigBuilder(hwalloc_spec::ConfigBuilder);

impl Config {
    /// Starts from the defaults for `core`.
    pub fn builder(core: Core) -> ConfigBuilder {
        ConfigBuilder(hwalloc_spec::Config::builder(core))
    }

    /// Starts from this configuration.
    pub fn to_builder(&self) -> ConfigBuilder {
        ConfigBuilder(self.0.to_builder())
    }

    /// The design.
    pub fn core(&self) -> Core {
        self.0.core()
    }

    /// The heap's size in bytes.
    pub fn heap(&self) -> u64 {
        self.0.heap()
    }

    /// The smallest block in bytes.
    pub fn min_block(&self) -> u32 {
        self.0.min_block()
    }

    /// The address of the heap's first byte.
    pub fn base(&self) -> u32 {
        self.0.base()
    }

    /// Whether the core reads and writes memory, so that each [`super::Access`] needs serving.
    pub fn has_memory_port(&self) -> bool {
        self.0.has_memory_port()
    }

    /// The bytes of memory that an init must give the core for its books; 0 if it keeps none there.
    pub fn books_bytes(&self) -> u32 {
        self.0.books_bytes()
    }

    /// Whether a free must give its block's size.
    pub fn free_needs_size(&self) -> bool {
        self.0.free_needs_size()
    }

    /// Whether the core serves this request. Any other is a bad request.
    pub fn serves(&self, op: Op) -> bool {
        self.0.serves(op)
    }

    /// The worst case when a read of memory takes `mem_latency` edges.
    pub fn worst_case(&self, mem_latency: u32) -> WorstCase {
        self.0.worst_case(mem_latency)
    }

    /// The command-line options that give this configuration.
    pub fn arguments(&self) -> String {
        self.0.arguments()
    }
}

impl ConfigBuilder {
    /// The heap's size in bytes, a multiple of the minimum block. The default is 64 KiB.
    pub fn heap(self, bytes: u64) -> Self {
        Self(self.0.heap(bytes))
    }

    /// The smallest block in bytes, a power of two. The default is 16.
    pub fn min_block(self, bytes: u64) -> Self {
        Self(self.0.min_block(bytes))
    }

    /// The address of the heap's first byte, a multiple of the minimum block. The default is 0.
    pub fn base(self, address: u64) -> Self {
        Self(self.0.base(address))
    }

    /// Bytes before each payload, for `rbs` and `obs`. The default is 4.
    pub fn header(self, bytes: u64) -> Self {
        Self(self.0.header(bytes))
    }

    /// The window that `ema` looks for.
    pub fn fit(self, fit: Fit) -> Self {
        Self(self.0.fit(fit))
    }

    /// Gives `rbs` the Fast Find of `obs`.
    pub fn fast_find(self) -> Self {
        Self(self.0.fast_find())
    }

    /// Gives `rbs` the Fast Return of `obs`.
    pub fn fast_return(self) -> Self {
        Self(self.0.fast_return())
    }

    /// Pipelines `pbs` to accept a request every 2 cycles, or every 1.
    pub fn interval(self, cycles: u32) -> Self {
        Self(self.0.interval(cycles))
    }

    /// With an interval of 1: answers within 4 cycles and not 2, at a higher clock rate.
    pub fn latency(self, cycles: u32) -> Self {
        Self(self.0.latency(cycles))
    }

    /// Gives the Verilog this many sets of request and response pins, from 2 to 16.
    ///
    /// A [`super::Model`] is of the core behind them.
    pub fn ports(self, requesters: u32) -> Self {
        Self(self.0.ports(requesters))
    }

    /// Behind registers, adds a window in which an alloc is one read and a free one write.
    pub fn direct(self) -> Self {
        Self(self.0.direct())
    }

    /// `eft`, `pbs`, `pool`: gives each word of RAM a parity bit, and the core the output `fault`.
    pub fn parity(self) -> Self {
        Self(self.0.parity())
    }

    /// Adds exactly these requests to alloc, free and init.
    ///
    /// The default is none, but `eft` on a bus has size, resize and aligned.
    pub fn ops(self, extensions: &[Extension]) -> Self {
        Self(self.0.ops(extensions))
    }

    /// With [`Extension::Retain`]: the bits of a block's count. The default is 4.
    pub fn count_bits(self, bits: u32) -> Self {
        Self(self.0.count_bits(bits))
    }

    /// Where `eft` keeps its books. The default is on the chip.
    ///
    /// In memory, the core manages nothing until an init gives the books' address in `req_addr`.
    pub fn books(self, place: Books) -> Self {
        Self(self.0.books(place))
    }

    /// With [`Books::Memory`]: the words of marks that the cache holds, a power of two. The default is
    /// a sixteenth of the heap's, up to 128.
    pub fn cache(self, words: u32) -> Self {
        Self(self.0.cache(words))
    }

    /// The pools, which [`Core::Pool`] needs. Their sum is the heap. The default minimum block is then
    /// the largest power of two that divides every size and the base.
    pub fn pools(self, pools: Pools) -> Self {
        Self(self.0.pools(pools))
    }

    /// Checks the options against each other and against the limits.
    pub fn build(self) -> Result<Config, ConfigError> {
        self.0.with_its_own_pools()?.build().map(Config)
    }
}
