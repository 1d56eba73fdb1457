//! The options that describe a core.

use hwalloc_spec::{Bytes, Config, ConfigBuilder, ConfigError, Core, Fit};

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
    /// Smallest block, or EMA's chunk; a power of two
    #[arg(long, value_name = "BYTES", default_value = "16")]
    pub min_block: Bytes,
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
}

impl CoreArgs {
    /// The options as given, not yet checked.
    pub fn builder(&self) -> ConfigBuilder {
        let mut builder = Config::builder(self.core).min_block(self.min_block.0).base(self.base.0);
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
        if self.fast_find {
            builder = builder.fast_find();
        }
        if self.fast_return {
            builder = builder.fast_return();
        }
        builder
    }

    pub fn config(&self) -> Result<Config, ConfigError> {
        self.builder().build()
    }
}
