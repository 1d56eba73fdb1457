// Made by: hwalloc generate --core pbs --heap 2K --bus wishbone --name heap
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef HEAP_REGS_H
#define HEAP_REGS_H

// The core, as it was generated.
#define HEAP_IS_RBS 0
#define HEAP_IS_OBS 0
#define HEAP_IS_EMA 0
#define HEAP_IS_PBS 1
#define HEAP_BASE 0x0u
#define HEAP_HEAP_SIZE 2048u
#define HEAP_MIN_BLOCK 16u
#define HEAP_HEADER 0u

// Write: Asks for a block of this many bytes.
#define HEAP_REG_ALLOC 0x00u

// Read: The payload's address if the last request was a successful alloc, else 0.
#define HEAP_REG_ADDRESS 0x04u

// Write: Frees the block at this address.
#define HEAP_REG_FREE 0x08u

// Read: How the last alloc, free or init ended.
#define HEAP_REG_STATUS 0x10u
#define HEAP_STATUS_CODE_MASK 0x3u // 0 ok, 1 out of memory, 2 bad request, 3 bad address.
#define HEAP_STATUS_CODE_SHIFT 0

// Read: Whether another access would have to wait. Poll it on a bus that the core's master shares.
#define HEAP_REG_PROGRESS 0x14u
#define HEAP_PROGRESS_BUSY_MASK 0x1u // The core is setting itself up, or has not finished a request.
#define HEAP_PROGRESS_BUSY_SHIFT 0
#define HEAP_PROGRESS_UNANSWERED_MASK 0x2u // The last request has no answer yet.
#define HEAP_PROGRESS_UNANSWERED_SHIFT 1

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

// Write: Looks up the size of the live block at this address.
#define HEAP_REG_QUERY 0x34u

// Read: Bytes in the block of the last QUERY: 0 outside the heap, and arbitrary where no live block starts.
#define HEAP_REG_BLOCK_SIZE 0x38u

// Read: 0x68776131, which is 'hwa1' in ASCII.
#define HEAP_REG_ID 0x40u
#define HEAP_ID_VALUE 0x68776131u

// Read: The options that the core was generated with.
#define HEAP_REG_CONFIG 0x44u
#define HEAP_CONFIG_VALUE 0x403u
#define HEAP_CONFIG_CORE_MASK 0x3u // 0 rbs, 1 obs, 2 ema, 3 pbs.
#define HEAP_CONFIG_CORE_SHIFT 0
#define HEAP_CONFIG_FAST_FIND_MASK 0x4u // Fast Find is on.
#define HEAP_CONFIG_FAST_FIND_SHIFT 2
#define HEAP_CONFIG_FAST_RETURN_MASK 0x8u // Fast Return is on.
#define HEAP_CONFIG_FAST_RETURN_SHIFT 3
#define HEAP_CONFIG_EXACT_FIT_MASK 0x10u // ema looks for exactly enough chunks.
#define HEAP_CONFIG_EXACT_FIT_SHIFT 4
#define HEAP_CONFIG_INTERVAL_MASK 0x60u // The interval of a pipelined pbs, else 0.
#define HEAP_CONFIG_INTERVAL_SHIFT 5
#define HEAP_CONFIG_BLOCK_SHIFT_MASK 0x1f00u // log2 of the minimum block.
#define HEAP_CONFIG_BLOCK_SHIFT_SHIFT 8
#define HEAP_CONFIG_HEADER_MASK 0x7ff0000u // Bytes before each payload.
#define HEAP_CONFIG_HEADER_SHIFT 16

// Read: The address of the heap's first byte.
#define HEAP_REG_BASE 0x48u
#define HEAP_BASE_VALUE 0x0u

// Read: The heap's size in bytes, as generated.
#define HEAP_REG_HEAP 0x4cu
#define HEAP_HEAP_VALUE 0x800u

#endif
