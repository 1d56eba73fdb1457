//! Byte offsets and field masks. `make registers` writes this file from the register table.

/// Asks for a block of this many bytes.
pub const ALLOC: usize = 0x0;
/// The last request's address, size or count; 0 if it has none, or was refused.
pub const ADDRESS: usize = 0x4;
/// Frees the block at this address.
pub const FREE: usize = 0x8;
/// The size in bytes that each later FREE gives the core. It is 0 after reset.
pub const FREE_SIZE: usize = 0xc;
/// How the last request ended.
pub const STATUS: usize = 0x10;
/// 0 ok, 1 out of memory, 2 bad request, 3 bad address.
pub const STATUS_CODE: u32 = 0x3;
/// Whether another access would have to wait. Poll it on a bus that the core's master shares.
pub const PROGRESS: usize = 0x14;
/// The core is setting itself up, or has not finished a request.
pub const PROGRESS_BUSY: u32 = 0x1;
/// The last request has no answer yet.
pub const PROGRESS_UNANSWERED: u32 = 0x2;
/// The sweep that SWEEP_ALL began is not over.
pub const PROGRESS_SWEEPING: u32 = 0x4;
/// Frees everything and manages this many bytes, with any books at the address in OPERAND. If that succeeds, IN_USE and PEAK become 0.
pub const INIT: usize = 0x18;
/// Any value sets PEAK to IN_USE, each POOL_LEAST to its POOL_FREE, and FAILED_ALLOCS, BAD_FREES and the faults of the buses to 0.
pub const CLEAR: usize = 0x1c;
/// Bytes in live blocks, with their headers and rounding.
pub const IN_USE: usize = 0x20;
/// The highest that IN_USE has been.
pub const PEAK: usize = 0x24;
/// Allocs that were out of memory, modulo 2^32.
pub const FAILED_ALLOCS: usize = 0x28;
/// Frees that were refused, modulo 2^32.
pub const BAD_FREES: usize = 0x2c;
/// What has gone wrong. The faults of the buses stay set until CLEAR.
pub const FAULTS: usize = 0x30;
/// An access to these registers was refused.
pub const FAULTS_ACCESS: u32 = 0x1;
/// Memory answered the core with an error. The heap cannot be trusted until an init.
pub const FAULTS_MEMORY: u32 = 0x2;
/// With `--parity`: a word was read with wrong parity. Until an init, which clears this, every other request is refused.
pub const FAULTS_PARITY: u32 = 0x4;
/// Looks up the size of the live block at this address. With `--ops size`, that is a request.
pub const QUERY: usize = 0x34;
/// Bytes in the block of the last QUERY, or 0 outside the heap. Where no live block starts it is 0 with `--ops size`, and else arbitrary.
pub const BLOCK_SIZE: usize = 0x38;
/// Chooses the pool that POOL_FREE and POOL_LEAST show, counted from 0 by rising size. It is 0 after reset.
pub const POOL: usize = 0x3c;
/// 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
pub const ID: usize = 0x40;
/// The options that the core was generated with.
pub const CONFIG: usize = 0x44;
/// The low bits of the core's code.
pub const CONFIG_CORE: u32 = 0x3;
/// Fast Find is on.
pub const CONFIG_FAST_FIND: u32 = 0x4;
/// Fast Return is on.
pub const CONFIG_FAST_RETURN: u32 = 0x8;
/// ema looks for exactly enough chunks.
pub const CONFIG_EXACT_FIT: u32 = 0x10;
/// The interval of a pipelined core, else 0.
pub const CONFIG_INTERVAL: u32 = 0x60;
/// As in FEATURES, for a driver that cannot be sure of that register.
pub const CONFIG_RETAIN: u32 = 0x80;
/// log2 of the minimum block.
pub const CONFIG_BLOCK_SHIFT: u32 = 0x1f00;
/// The bits of the core's code above CORE.
pub const CONFIG_CORE_HIGH: u32 = 0xe000;
/// Bytes before each payload.
pub const CONFIG_HEADER: u32 = 0x7ff0000;
/// The address of the heap's first byte.
pub const BASE: usize = 0x48;
/// The heap's size in bytes, as generated.
pub const HEAP: usize = 0x4c;
/// What the core does, for a driver that serves any.
pub const FEATURES: usize = 0x50;
/// The core keeps headers in the heap, through a bus master.
pub const FEATURES_SHARES_HEAP: u32 = 0x1;
/// A block is a power of two, aligned to its size within the heap.
pub const FEATURES_POWER_OF_TWO: u32 = 0x2;
/// A free must give its block's size.
pub const FEATURES_SIZED_FREE: u32 = 0x4;
/// A live block's size can be looked up.
pub const FEATURES_QUERY: u32 = 0x8;
/// A block can be resized where it is.
pub const FEATURES_RESIZE: u32 = 0x10;
/// A block can be granted at a multiple of any power of two.
pub const FEATURES_ALIGNED: u32 = 0x20;
/// Each block has a count of references.
pub const FEATURES_RETAIN: u32 = 0x40;
/// Blocks can be marked, and the others swept.
pub const FEATURES_COLLECT: u32 = 0x80;
/// Some request takes a second operand.
pub const FEATURES_OPERAND: u32 = 0x100;
/// An alloc can be one read, and a free one write.
pub const FEATURES_DIRECT: u32 = 0x200;
/// The core keeps its books in memory, through a bus master, and manages nothing before an INIT.
pub const FEATURES_BOOKS: u32 = 0x400;
/// The blocks lie in pools of fixed sizes, and an INIT must name the whole heap.
pub const FEATURES_POOLS: u32 = 0x800;
/// Each extent can be looked up, and so can the longest free one.
pub const FEATURES_INSPECT: u32 = 0x1000;
/// The second operand of each later RESIZE, ALIGNED, RETAIN or INIT. It is 0 after reset.
pub const OPERAND: usize = 0x54;
/// Makes the block at this address hold OPERAND bytes, without moving it.
pub const RESIZE: usize = 0x58;
/// Asks for a block of this many bytes, at a multiple of OPERAND.
pub const ALIGNED: usize = 0x5c;
/// Adds OPERAND references to the block at this address.
pub const RETAIN: usize = 0x60;
/// Marks the block at this address. ADDRESS gives its bytes, or 0 if it was marked already.
pub const MARK: usize = 0x64;
/// Any value frees the lowest unmarked block, and ADDRESS gives it. With none left, it unmarks every block and is out of memory.
pub const SWEEP: usize = 0x68;
/// The offset of the direct window, which is also its size.
pub const DIRECT: usize = 0x6c;
/// As SWEEP, and the further steps follow by themselves, between other requests, whose answers they leave alone.
pub const SWEEP_ALL: usize = 0x70;
/// The bytes of memory that the books take, from a multiple of 64.
pub const BOOKS: usize = 0x74;
/// The bytes in each block of the chosen pool, or 0 if there is no such pool.
pub const POOL_SIZE: usize = 0x74;
/// The sizes of the free blocks.
pub const STOCKED: usize = 0x78;
/// Bit k says that some block of 2^k minimum blocks is free.
pub const STOCKED_LEVELS: u32 = 0x7fffffff;
/// Always 1. A core that was generated without this register gives 0.
pub const STOCKED_KNOWN: u32 = 0x80000000;
/// The free blocks in the chosen pool, or 0 if there is no such pool.
pub const POOL_FREE: usize = 0x78;
/// The lowest that the chosen pool's POOL_FREE has been since a reset, an init or a CLEAR.
pub const POOL_LEAST: usize = 0x7c;
/// Looks up the free or live extent that starts at this address. ADDRESS gives its bytes, plus 1 if it is live.
pub const EXTENT: usize = 0x80;
/// Any value makes ADDRESS give the bytes of the longest free extent.
pub const LARGEST: usize = 0x84;
/// What [`ID`] holds if [`CONFIG_CORE_HIGH`] is 0.
pub const ID_VALUE: u32 = 0x68776131;
/// What it holds otherwise.
pub const ID_VALUE_2: u32 = 0x68776132;
/// The opcode of the instructions.
pub const OPCODE: u32 = 0xb;
/// A `funct3` of the instructions.
pub const FUNCTION_ANSWER: u32 = 0x0;
/// A `funct3` of the instructions.
pub const FUNCTION_STATUS: u32 = 0x1;
/// A `funct3` of the instructions.
pub const FUNCTION_POST: u32 = 0x2;
/// A `funct3` of the instructions.
pub const FUNCTION_READ: u32 = 0x3;
/// A `funct3` of the instructions.
pub const FUNCTION_WRITE: u32 = 0x4;
/// A `funct7` of the instructions.
pub const OP_ALLOC: u32 = 0x0;
/// A `funct7` of the instructions.
pub const OP_FREE: u32 = 0x1;
/// The code of rbs in [`CONFIG`].
pub const CORE_RBS: u32 = 0x0;
/// The code of obs in [`CONFIG`].
pub const CORE_OBS: u32 = 0x1;
/// The code of ema in [`CONFIG`].
pub const CORE_EMA: u32 = 0x2;
/// The code of pbs in [`CONFIG`].
pub const CORE_PBS: u32 = 0x3;
/// The code of eft in [`CONFIG`].
pub const CORE_EFT: u32 = 0x4;
/// The code of pool in [`CONFIG`].
pub const CORE_POOL: u32 = 0x6;
/// [`FEATURES`] by [`CONFIG_CORE`], as a core whose ID is [`ID_VALUE`] may lack that register.
pub(crate) const IMPLIED_FEATURES: [u32; 4] = [0x3, 0x3, 0x4, 0xa];
