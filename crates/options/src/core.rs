//! The options that describe a core.

use std::sync::LazyLock;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use hwalloc_spec::{
    Books, Bytes, Candidate, Config, ConfigBuilder, ConfigError, Core, Extension, Fit, Pools,
};

use super::one_of;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Core")]
pub struct CoreArgs {
    /// The allocator design
    #[arg(long, default_value_t, value_parser = one_of::<Core>())]
    pub core: Core,
    /// Heap size, a multiple of the minimum block [default: 64K; with a trace, sized from it]
    #[arg(long, value_name = "BYTES")]
    pub heap: Option<Bytes>,
    /// Smallest block, or EMA's chunk; a power of two. With --pools it is by default the largest that divides every size and the base [default: 16]
    #[arg(long, value_name = "BYTES")]
    pub min_block: Option<Bytes>,
    /// pool: the bytes and the count of each pool's blocks, as in 32=100,1K=8 [default: with a trace, chosen from it]
    #[arg(long, value_name = "SIZE=COUNT,…")]
    pub pools: Option<Pools>,
    /// Address of the heap's first byte
    #[arg(long, value_name = "ADDRESS", default_value = "0")]
    pub base: Bytes,
    /// rbs, obs: bytes before each payload; 8 or 16, by ABI, gives C's alignment [default: 4]
    #[arg(long, value_name = "BYTES")]
    pub header: Option<Bytes>,
    /// rbs: search every free list in one cycle, as obs does
    #[arg(long)]
    pub fast_find: bool,
    /// rbs: answer before splitting or merging, as obs does
    #[arg(long)]
    pub fast_return: bool,
    /// ema: look for a power of two of free chunks, or for exactly enough [default: pow2]
    #[arg(long, value_parser = one_of::<Fit>())]
    pub fit: Option<Fit>,
    /// pbs: pipeline the core, to accept a request every 2 cycles or every 1
    #[arg(long, value_name = "CYCLES")]
    pub interval: Option<u32>,
    /// With --interval 1: answer within 4 cycles and not 2, at a higher clock rate
    #[arg(long, value_name = "CYCLES")]
    pub latency: Option<u32>,
    /// pbs, eft, pool: further requests [default: none; for eft on a bus, size,resize,aligned; for pool on a bus, size]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = extension())]
    pub ops: Vec<Choice>,
    /// With --ops retain: the bits of a block's count of references [default: 4]
    #[arg(long, value_name = "BITS")]
    pub count_bits: Option<u32>,
    /// eft: keep the marks and the tree in block RAM, or in outside memory such as SDRAM [default: chip]
    #[arg(long, value_name = "PLACE", value_parser = one_of::<Books>())]
    pub books: Option<Books>,
    /// With --books memory: the words of 32 minimum blocks that the cache holds, a power of two [default: a sixteenth of the heap's, up to 128]
    #[arg(long, value_name = "WORDS")]
    pub cache: Option<u32>,
    /// eft, pbs, pool: give each word of RAM a parity bit, and the core the output `fault`
    #[arg(long)]
    pub parity: bool,
}

/// A word of `--ops`, which may be `none`.
type Choice = Option<Extension>;

fn extension() -> impl TypedValueParser<Value = Choice> {
    let names = <Extension as strum::VariantNames>::VARIANTS.iter().chain(&["none"]);
    PossibleValuesParser::new(names).map(|name| name.parse().ok())
}

/// A word of `--beside`.
pub fn candidate() -> impl TypedValueParser<Value = Candidate> {
    static NAMES: LazyLock<Vec<String>> =
        LazyLock::new(|| Candidate::all().map(|it| it.to_string()).collect());
    PossibleValuesParser::new(NAMES.iter().map(String::as_str))
        .try_map(|name| name.parse::<Candidate>())
}

impl CoreArgs {
    /// The options as given, not yet checked.
    pub fn builder(&self) -> ConfigBuilder {
        let mut builder = Config::builder(self.core).base(self.base.0);
        if let Some(min_block) = self.min_block {
            builder = builder.min_block(min_block.0);
        }
        if let Some(pools) = self.pools {
            builder = builder.pools(pools);
        }
        if let Some(heap) = self.heap {
            builder = builder.heap(heap.0);
        }
        if let Some(header) = self.header {
            builder = builder.header(header.0);
        }
        if let Some(fit) = self.fit {
            builder = builder.fit(fit);
        }
        if let Some(interval) = self.interval {
            builder = builder.interval(interval);
        }
        if let Some(latency) = self.latency {
            builder = builder.latency(latency);
        }
        if !self.ops.is_empty() {
            builder = builder.ops(&Vec::from_iter(self.ops.iter().flatten().copied()));
        }
        if let Some(bits) = self.count_bits {
            builder = builder.count_bits(bits);
        }
        if let Some(place) = self.books {
            builder = builder.books(place);
        }
        if let Some(words) = self.cache {
            builder = builder.cache(words);
        }
        if self.parity {
            builder = builder.parity();
        }
        if self.fast_find {
            builder = builder.fast_find();
        }
        if self.fast_return {
            builder = builder.fast_return();
        }
        builder
    }

    /// The minimum block, where no pools decide it.
    pub fn min_block(&self) -> u64 {
        self.min_block.map_or(16, |bytes| bytes.0)
    }

    /// Whether `--heap` or `--pools` says how large the heap is.
    pub fn has_a_heap(&self) -> bool {
        self.heap.is_some() || self.pools.is_some()
    }

    pub fn config(&self) -> Result<Config, ConfigError> {
        self.builder().build()
    }
}
