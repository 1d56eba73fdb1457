//! The largest cores that hwalloc builds.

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
