//! Options, not yet checked.

use super::{Config, ConfigError, checks::LARGEST_HEADER};
use crate::{Books, Core, Description, Extension, Fit, Pools, Switch, description::describe_with};

/// Options for a core, checked by [`Self::build`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct ConfigBuilder {
    pub(super) core: Core,
    pub(super) heap: u64,
    pub(super) min_block: u64,
    /// Whether those two were given, and so do not follow from the pools.
    pub(super) has_own_heap: bool,
    pub(super) has_own_min_block: bool,
    pub(super) pools: Option<Pools>,
    pub(super) base: u64,
    pub(super) header: Option<u64>,
    pub(super) fit: Option<Fit>,
    pub(super) fast_find: bool,
    pub(super) fast_return: bool,
    pub(super) interval: Option<u32>,
    pub(super) latency: Option<u32>,
    pub(super) ports: Option<u32>,
    pub(super) direct: bool,
    pub(super) parity: bool,
    /// A bit for each extension, if any choice was made.
    pub(super) ops: Option<u8>,
    pub(super) count_bits: Option<u32>,
    pub(super) books: Option<Books>,
    pub(super) cache: Option<u32>,
    pub(super) place_bits: u32,
}

impl ConfigBuilder {
    /// The heap's size in bytes, a multiple of the minimum block. The default is 64 KiB.
    pub fn heap(self, heap: u64) -> Self {
        Self { heap, has_own_heap: true, ..self }
    }

    /// The smallest block in bytes, a power of two. The default is 16.
    pub fn min_block(self, min_block: u64) -> Self {
        Self { min_block, has_own_min_block: true, ..self }
    }

    /// The pools of `pool`. Their sum is the heap. The default minimum block is then the largest
    /// power of two that divides every size and the base.
    pub fn pools(self, pools: Pools) -> Self {
        Self { pools: Some(pools), ..self }
    }

    /// Refuses a `pool` without pools, for a core that is to be shipped. [`Self::build`] would cut
    /// its heap into some, which suits only a test.
    pub fn with_its_own_pools(self) -> Result<Self, ConfigError> {
        require!(
            self.pools.is_some() || !self.description().has_pools(),
            "{} needs --pools, such as 32=100,1K=8\n  help: `hwalloc size TRACE --core pool` chooses them",
            self.core
        );
        Ok(self)
    }

    pub(super) fn default_min_block(&self) -> u64 {
        self.pools
            .map_or(16, |pools| 1 << (u64::from(pools.alignment()) | self.base).trailing_zeros())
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

    /// With an interval of 1: answers within 4 cycles and not 2, at a higher clock rate.
    pub fn latency(self, cycles: u32) -> Self {
        Self { latency: Some(cycles), ..self }
    }

    /// Gives the RTL this many sets of request and response pins, from 2 to 16.
    pub fn ports(self, requesters: u32) -> Self {
        Self { ports: Some(requesters), ..self }
    }

    /// Behind registers, adds a window in which an alloc is one read and a free one write.
    pub fn direct(self) -> Self {
        Self { direct: true, ..self }
    }

    /// Gives each word of the core's RAMs a parity bit, and the core the output `fault`.
    pub fn parity(self) -> Self {
        Self { parity: true, ..self }
    }

    /// Adds exactly these requests to alloc, free and init.
    pub fn ops(self, extensions: &[Extension]) -> Self {
        Self { ops: Some(extensions.iter().fold(0, |set, &each| set | 1 << each as u8)), ..self }
    }

    /// With [`Extension::Retain`]: the bits of a block's count. The default is 4.
    pub fn count_bits(self, bits: u32) -> Self {
        Self { count_bits: Some(bits), ..self }
    }

    /// Where `eft` keeps its books. The default is on the chip.
    pub fn books(self, place: Books) -> Self {
        Self { books: Some(place), ..self }
    }

    /// With [`Books::Memory`]: the words of marks that the cache holds, a power of two. The default is
    /// a sixteenth of the heap's, up to 128.
    pub fn cache(self, words: u32) -> Self {
        Self { cache: Some(words), ..self }
    }

    /// What a core with these options does.
    #[inline]
    pub fn description(&self) -> &'static Description {
        describe_with(self.core, self.books)
    }

    /// The core as a message names it: `pbs`, or `eft --books memory`.
    pub fn name(&self) -> String {
        let books = if self.description().books_in_memory { " --books memory" } else { "" };
        format!("{}{books}", self.core)
    }

    /// For proofs only: gives `eft` words of 8 minimum blocks, so that a small heap needs two levels
    /// of its tree. The search for a word's longest run allows none narrower.
    #[doc(hidden)]
    pub fn narrow_words(self) -> Self {
        Self { place_bits: 3, ..self }
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.ops.unwrap_or(0) >> extension as u8 & 1 == 1
    }

    pub(super) fn extensions(self) -> impl Iterator<Item = Extension> {
        let all = <Extension as strum::VariantArray>::VARIANTS.iter().copied();
        all.filter(move |&each| self.has(each))
    }

    /// The smallest heap on which these options can grant a block. Given pools fix the heap.
    pub fn smallest_heap(self) -> Self {
        if self.pools.is_some() {
            return self;
        }
        let header = self.header.unwrap_or(0).min(LARGEST_HEADER);
        self.heap(self.min_block.max((header + 1).next_power_of_two()))
    }

    /// Checks the options against each other and against the limits.
    pub fn build(mut self) -> Result<Config, ConfigError> {
        if !self.has_own_min_block {
            self.min_block = self.default_min_block();
        }
        if let Some(pools) = self.pools.filter(|_| !self.has_own_heap) {
            self.heap = pools.bytes();
        }
        self.check()?;
        let core = self.description();
        let implied = |switch| core.implied.contains(&switch);
        Ok(Config(Self {
            header: core.takes(Switch::Header).then(|| self.header.unwrap_or(4)),
            fit: core.takes(Switch::Fit).then(|| self.fit.unwrap_or_default()),
            fast_find: self.fast_find || implied(Switch::FastFind),
            fast_return: self.fast_return || implied(Switch::FastReturn),
            count_bits: self.has(Extension::Retain).then(|| self.count_bits.unwrap_or(4)),
            has_own_heap: false,
            has_own_min_block: self.min_block != self.default_min_block(),
            books: self.books.filter(|_| core.books_in_memory),
            ..self
        }))
    }
}
