// Made by: hwalloc generate --core obs --heap 2K --base 0x10000 --bus wishbone --name heap
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef HEAP_REGS_H
#define HEAP_REGS_H

// The core, as it was generated.
#define HEAP_IS_RBS 0
#define HEAP_IS_OBS 1
#define HEAP_IS_EMA 0
#define HEAP_IS_PBS 0
#define HEAP_IS_EFT 0
#define HEAP_FEATURE_SHARES_HEAP 1
#define HEAP_FEATURE_POWER_OF_TWO 1
#define HEAP_FEATURE_SIZED_FREE 0
#define HEAP_FEATURE_QUERY 0
#define HEAP_FEATURE_RESIZE 0
#define HEAP_FEATURE_ALIGNED 0
#define HEAP_FEATURE_RETAIN 0
#define HEAP_FEATURE_COLLECT 0
#define HEAP_FEATURE_OPERAND 0
#define HEAP_FEATURE_DIRECT 0
#define HEAP_BASE 0x10000u
#define HEAP_HEAP_SIZE 2048u
#define HEAP_MIN_BLOCK 16u
#define HEAP_HEADER 4u

// Write: Asks for a block of this many bytes.
#define HEAP_REG_ALLOC 0x00u

// Read: The last request's address, size or count; 0 if it has none, or was refused.
#define HEAP_REG_ADDRESS 0x04u

// Write: Frees the block at this address.
#define HEAP_REG_FREE 0x08u

// Read: How the last request ended.
#define HEAP_REG_STATUS 0x10u
#define HEAP_STATUS_CODE_MASK 0x3u // 0 ok, 1 out of memory, 2 bad request, 3 bad address.
#define HEAP_STATUS_CODE_SHIFT 0

// Read: Whether another access would have to wait. Poll it on a bus that the core's master shares.
#define HEAP_REG_PROGRESS 0x14u
#define HEAP_PROGRESS_BUSY_MASK 0x1u // The core is setting itself up, or has not finished a request.
#define HEAP_PROGRESS_BUSY_SHIFT 0
#define HEAP_PROGRESS_UNANSWERED_MASK 0x2u // The last request has no answer yet.
#define HEAP_PROGRESS_UNANSWERED_SHIFT 1
#define HEAP_PROGRESS_SWEEPING_MASK 0x4u // The sweep that SWEEP_ALL began is not over.
#define HEAP_PROGRESS_SWEEPING_SHIFT 2

// Write: Frees everything and manages this many bytes. If that succeeds, IN_USE and PEAK become 0.
#define HEAP_REG_INIT 0x18u

// Write: Any value sets PEAK to IN_USE, and FAILED_ALLOCS, BAD_FREES and FAULTS to 0.
#define HEAP_REG_CLEAR 0x1cu

// Read: Bytes in live blocks, with their headers and rounding.
#define HEAP_REG_IN_USE 0x20u

// Read: The highest that IN_USE has been.
#define HEAP_REG_PEAK 0x24u

// Read: Allocs that were out of memory, modulo 2^32.
#define HEAP_REG_FAILED_ALLOCS 0x28u

// Read: Frees that were refused, modulo 2^32.
#define HEAP_REG_BAD_FREES 0x2cu

// Read: Faults on the buses. Each bit stays set until CLEAR.
#define HEAP_REG_FAULTS 0x30u
#define HEAP_FAULTS_ACCESS_MASK 0x1u // An access to these registers was refused.
#define HEAP_FAULTS_ACCESS_SHIFT 0
#define HEAP_FAULTS_MEMORY_MASK 0x2u // Memory answered the core with an error. The heap cannot be trusted until an init.
#define HEAP_FAULTS_MEMORY_SHIFT 1

// Read: 'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.
#define HEAP_REG_ID 0x40u
#define HEAP_ID_VALUE 0x68776131u

// Read: The options that the core was generated with.
#define HEAP_REG_CONFIG 0x44u
#define HEAP_CONFIG_VALUE 0x4040du
#define HEAP_CONFIG_CORE_MASK 0x3u // The low bits of the core's code.
#define HEAP_CONFIG_CORE_SHIFT 0
#define HEAP_CONFIG_FAST_FIND_MASK 0x4u // Fast Find is on.
#define HEAP_CONFIG_FAST_FIND_SHIFT 2
#define HEAP_CONFIG_FAST_RETURN_MASK 0x8u // Fast Return is on.
#define HEAP_CONFIG_FAST_RETURN_SHIFT 3
#define HEAP_CONFIG_EXACT_FIT_MASK 0x10u // ema looks for exactly enough chunks.
#define HEAP_CONFIG_EXACT_FIT_SHIFT 4
#define HEAP_CONFIG_INTERVAL_MASK 0x60u // The interval of a pipelined pbs, else 0.
#define HEAP_CONFIG_INTERVAL_SHIFT 5
#define HEAP_CONFIG_RETAIN_MASK 0x80u // As in FEATURES, for a driver that cannot be sure of that register.
#define HEAP_CONFIG_RETAIN_SHIFT 7
#define HEAP_CONFIG_BLOCK_SHIFT_MASK 0x1f00u // log2 of the minimum block.
#define HEAP_CONFIG_BLOCK_SHIFT_SHIFT 8
#define HEAP_CONFIG_CORE_HIGH_MASK 0xe000u // The bits of the core's code above CORE.
#define HEAP_CONFIG_CORE_HIGH_SHIFT 13
#define HEAP_CONFIG_HEADER_MASK 0x7ff0000u // Bytes before each payload.
#define HEAP_CONFIG_HEADER_SHIFT 16

// Read: The address of the heap's first byte.
#define HEAP_REG_BASE 0x48u
#define HEAP_BASE_VALUE 0x10000u

// Read: The heap's size in bytes, as generated.
#define HEAP_REG_HEAP 0x4cu
#define HEAP_HEAP_VALUE 0x800u

// Read: What the core does, for a driver that serves any.
#define HEAP_REG_FEATURES 0x50u
#define HEAP_FEATURES_VALUE 0x3u
#define HEAP_FEATURES_SHARES_HEAP_MASK 0x1u // The core keeps headers in the heap, through a bus master.
#define HEAP_FEATURES_SHARES_HEAP_SHIFT 0
#define HEAP_FEATURES_POWER_OF_TWO_MASK 0x2u // A block is a power of two, aligned to its size within the heap.
#define HEAP_FEATURES_POWER_OF_TWO_SHIFT 1
#define HEAP_FEATURES_SIZED_FREE_MASK 0x4u // A free must give its block's size.
#define HEAP_FEATURES_SIZED_FREE_SHIFT 2
#define HEAP_FEATURES_QUERY_MASK 0x8u // A live block's size can be looked up.
#define HEAP_FEATURES_QUERY_SHIFT 3
#define HEAP_FEATURES_RESIZE_MASK 0x10u // A block can be resized where it is.
#define HEAP_FEATURES_RESIZE_SHIFT 4
#define HEAP_FEATURES_ALIGNED_MASK 0x20u // A block can be granted at a multiple of any power of two.
#define HEAP_FEATURES_ALIGNED_SHIFT 5
#define HEAP_FEATURES_RETAIN_MASK 0x40u // Each block has a count of references.
#define HEAP_FEATURES_RETAIN_SHIFT 6
#define HEAP_FEATURES_COLLECT_MASK 0x80u // Blocks can be marked, and the others swept.
#define HEAP_FEATURES_COLLECT_SHIFT 7
#define HEAP_FEATURES_OPERAND_MASK 0x100u // Some request takes a second operand.
#define HEAP_FEATURES_OPERAND_SHIFT 8
#define HEAP_FEATURES_DIRECT_MASK 0x200u // An alloc can be one read, and a free one write.
#define HEAP_FEATURES_DIRECT_SHIFT 9

#endif
