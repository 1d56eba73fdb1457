//! A core and its options, validated once.

use crate::{
    BooksShape, Bytes, Core, Description, EftShape, Extension, Fit, Op, Pools, Request, Rounding,
    SizeSource, Structure, Switch,
    operands::{all_requests, extension_of},
};

/// Options that describe no core. The message names the option, as the command line spells it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(pub(crate) String);

mod builder;
mod checks;
mod variants;

pub use builder::ConfigBuilder;
pub use variants::{all_variants, extended_variants, variants};

/// A core and its options, known to be valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config(ConfigBuilder);

impl Config {
    /// Starts from the defaults for `core`.
    pub fn builder(core: Core) -> ConfigBuilder {
        ConfigBuilder {
            core,
            heap: 64 << 10,
            has_own_heap: false,
            min_block: 16,
            has_own_min_block: false,
            pools: None,
            base: 0,
            header: None,
            fit: None,
            fast_find: false,
            fast_return: false,
            interval: None,
            latency: None,
            ports: None,
            direct: false,
            parity: false,
            ops: None,
            count_bits: None,
            books: None,
            cache: None,
            place_bits: 5,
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

    /// What the design does.
    #[inline]
    pub fn description(&self) -> &'static Description {
        self.0.description()
    }

    /// The core as a message names it: `pbs`, or `eft --books memory`.
    pub fn name(&self) -> String {
        self.0.name()
    }

    /// The bytes of memory that an init must give the core for its books; 0 if it keeps none there.
    pub fn books_bytes(&self) -> u32 {
        if self.description().books_in_memory { BooksShape::of(self).bytes() } else { 0 }
    }

    /// The init of the whole heap, with any books at `books`. `req_size` cannot say 4 GiB, so such a
    /// heap loses its last block.
    pub fn whole_init(&self, books: u32) -> Request {
        let bytes = self.heap().min((1 << 32) - u64::from(self.min_block()));
        Request::new(Op::Init, bytes as u32, books)
    }

    /// The pools, if the core has any. Where none were given, its heap is cut into a few.
    pub fn pools(&self) -> Option<Pools> {
        let cut = || Pools::cut_from(self.0.heap, self.0.min_block).expect("the heap is valid");
        self.description().has_pools().then(|| self.0.pools.unwrap_or_else(cut))
    }

    pub(crate) fn cache(&self) -> Option<u32> {
        self.0.cache
    }

    /// Whether it has the `mem_*` pins.
    #[inline]
    pub fn has_memory_port(&self) -> bool {
        self.description().memory_port
    }

    /// Whether a free must give its block's size.
    #[inline]
    pub fn free_needs_size(&self) -> bool {
        self.description().sizes == SizeSource::Caller
    }

    /// The same core as it is on a bus, where it may have more requests by default.
    pub fn on_a_bus(&self) -> Self {
        match (self.0.ops, self.description().bus_extensions) {
            // Without `size`, the wrapper of a buddy system would have a RAM that no parity covers.
            _ if self.has_parity() && self.description().rounding == Rounding::PowerOfTwo => {
                Self(self.0.ops(&Vec::from_iter(self.extensions().chain([Extension::Size]))))
            }
            (None, usual @ [_, ..]) => Self(self.0.ops(usual)),
            _ => *self,
        }
    }

    /// What `--ops` has added.
    pub fn extensions(&self) -> impl Iterator<Item = Extension> + use<> {
        self.0.extensions()
    }

    /// The requests that it serves, by code.
    pub fn requests(&self) -> impl Iterator<Item = Op> + use<> {
        let options = self.0;
        all_requests().filter(move |&op| extension_of(op).is_none_or(|it| options.has(it)))
    }

    /// Whether `op` is one of them.
    pub fn serves(&self, op: Op) -> bool {
        !matches!(op, Op::Unassigned { .. }) && extension_of(op).is_none_or(|it| self.0.has(it))
    }

    /// The width of `req_op`.
    pub fn op_bits(&self) -> u32 {
        if self.extensions().next().is_some() { 4 } else { 2 }
    }

    /// The bits of a block's count of references; 0 without `retain`.
    #[inline]
    pub fn count_bits(&self) -> u32 {
        self.0.count_bits.unwrap_or(0)
    }

    pub(crate) fn place_bits(&self) -> u32 {
        self.0.place_bits
    }

    /// The most references that a block can have.
    #[inline]
    pub fn highest_count(&self) -> u32 {
        u32::MAX >> (32 - self.count_bits().max(1))
    }

    /// The bytes of the block that a request for `size` takes, with its header and rounding.
    #[inline]
    pub fn block_for(&self, size: u32) -> u64 {
        let slack = self.0.min_block - 1;
        let blocks = (u64::from(size) + u64::from(self.header()) + slack) & !slack;
        match self.description().rounding {
            Rounding::PowerOfTwo => blocks.next_power_of_two(),
            Rounding::Blocks => blocks,
            Rounding::ToPool => {
                self.pools().and_then(|pools| pools.size_for(blocks)).map_or(blocks, u64::from)
            }
        }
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

    /// Bytes before each payload; 0 for a core without headers.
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

    /// Cycles between requests, if the core is pipelined.
    #[inline]
    pub fn interval(&self) -> Option<u32> {
        self.0.interval.or(self.description().pipeline_latency.map(|_| 1))
    }

    /// The cycles in which a pipelined core answers.
    #[inline]
    pub fn latency(&self) -> Option<u32> {
        self.0.interval.map(|_| self.0.latency.unwrap_or(2)).or(self.description().pipeline_latency)
    }

    /// The requests that can be under way at once.
    pub fn under_way(&self) -> u32 {
        // A response is taken `latency` edges after its request, and its place is free one edge later.
        self.latency()
            .zip(self.interval())
            .map_or(1, |(latency, interval)| (latency + 1).div_ceil(interval))
    }

    /// Whether the core itself can hold a response back. An arbiter takes each at once, and behind one
    /// the deep pipeline is faster without its queue.
    #[doc(hidden)]
    pub fn lets_responses_wait(&self) -> bool {
        self.latency() != Some(4) || self.ports() == 1
    }

    /// The sets of request and response pins.
    pub fn ports(&self) -> u32 {
        self.0.ports.unwrap_or(1)
    }

    /// Whether the registers have the direct window.
    pub fn is_direct(&self) -> bool {
        self.0.direct
    }

    /// Whether each word of its RAMs has a parity bit.
    #[inline]
    pub fn has_parity(&self) -> bool {
        self.0.parity
    }

    /// The core that stands inside the guard of `--parity`.
    pub fn unguarded(&self) -> Self {
        Self(ConfigBuilder { parity: false, ..self.0 })
    }

    /// With `--parity`, the cycles in which every word of every RAM is written after a reset or a
    /// fault: a power of two that no RAM's depth exceeds. Without it, 0.
    pub fn scrubbing_cycles(&self) -> u64 {
        let deepest = match self.description().structure {
            _ if !self.has_parity() => return 0,
            Structure::CachedEft => BooksShape::of(self).lines(),
            Structure::Eft if !self.serves(Op::Retain) => EftShape::of(self).words,
            // Each ring is rounded up to a power of two.
            Structure::Pool => 2 * self.blocks(),
            _ => self.blocks(),
        };
        u64::from(deepest).next_power_of_two().max(4)
    }

    /// The core without what stands before its own pins.
    pub fn bare(&self) -> Self {
        Self(ConfigBuilder { ports: None, direct: false, ..self.0 })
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

    /// The command-line options that give this configuration.
    pub fn arguments(&self) -> String {
        let ConfigBuilder { heap, min_block, base, header, fit, interval, .. } = self.0;
        let chosen = |on: bool, switch: Switch| {
            (on && !self.description().implied.contains(&switch)).then(|| switch.to_string())
        };
        let ops = Vec::from_iter(self.extensions().map(|each| each.to_string())).join(",");
        let extent = match self.pools() {
            Some(pools) => format!("--pools {pools}"),
            None => format!("--heap {}", Bytes(heap).argument()),
        };
        let usual_block = ConfigBuilder { pools: self.pools(), ..self.0 }.default_min_block();
        [
            Some(format!("--core {} {extent}", self.name())),
            (min_block != usual_block)
                .then(|| format!("--min-block {}", Bytes(min_block).argument())),
            (base != 0).then(|| format!("--base {base:#x}")),
            header.filter(|&bytes| bytes != 4).map(|bytes| format!("--header {bytes}")),
            fit.filter(|&fit| fit != Fit::Pow2).map(|fit| format!("--fit {fit}")),
            chosen(self.fast_find(), Switch::FastFind),
            chosen(self.fast_return(), Switch::FastReturn),
            interval.map(|cycles| format!("--interval {cycles}")),
            self.0.latency.map(|cycles| format!("--latency {cycles}")),
            self.0.ops.map(|set| format!("--ops {}", if set == 0 { "none" } else { &ops })),
            self.0.count_bits.filter(|&bits| bits != 4).map(|bits| format!("--count-bits {bits}")),
            self.0.cache.map(|words| format!("--cache {words}")),
            chosen(self.0.parity, Switch::Parity),
            self.0.ports.map(|ports| format!("--ports {ports}")),
            chosen(self.0.direct, Switch::Direct),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
    }
}
