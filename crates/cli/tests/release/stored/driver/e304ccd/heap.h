// Made by: hwalloc generate --core obs --heap 2K --base 0x10000 --bus wishbone --name heap
// SPDX-License-Identifier: MIT OR Apache-2.0

// malloc and free on the core heap. It is C11 for GCC or Clang, and needs no C library.
//
// Set these macros with -D, or in a file heap_config.h on the include path:
//
//   HEAP_REGISTERS
//     The address at which the CPU sees the registers. Required, unless the next two are set.
//   HEAP_READ(offset), HEAP_WRITE(offset, value)
//     Another way to reach a register.
//   HEAP_ENTER(), HEAP_LEAVE(state)
//     A critical section, needed once threads or interrupts allocate. ENTER gives a uintptr_t,
//     which LEAVE gets back. Sections never nest, and no block is copied or zeroed inside one.
//   HEAP_HEAP
//     The address at which the CPU sees the heap, aligned as below. By default it is --base; but
//     for ema and pbs with a base of 0, which would be NULL, the heap is an array in the driver.
//   HEAP_ALIGNMENT
//     The alignment of every block: a power of two from 4 up. By default it is that of max_align_t.
//   HEAP_CROSSBAR
//     rbs, obs: set it to 1 if the core can reach memory while the CPU waits for a register. That
//     saves polling, but hangs a bus that serves one master at a time.
//   HEAP_FENCE()
//     rbs, obs: orders the CPU's accesses to the heap against those to the registers.
//   HEAP_STANDARD_NAMES
//     Set it to 1 to define malloc, free, calloc and realloc as well.

#ifndef HEAP_DRIVER_H
#define HEAP_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Whether the registers belong to a core generated with this driver's options.
// Calling it is optional: the core sets itself up after reset.
bool heap_probe(void);

// Gives NULL if size is 0 or no free block is large enough. Its time does not depend on how full
// the heap is, beyond the core's own bound.
void *heap_malloc(size_t size);

// Does nothing with NULL. A pointer that the core refuses is counted in bad_frees.
void heap_free(void *pointer);

// Gives zeroed memory, or NULL if count * size is 0, overflows or does not fit.
void *heap_calloc(size_t count, size_t size);

// Keeps the block if it is large enough and a new one would not be much smaller; shrinking never
// fails. Gives NULL, with the old block intact, if growing fails. With a NULL pointer it is malloc.
// With a size of 0 it frees the block and gives NULL.
void *heap_realloc(void *pointer, size_t size);

// The bytes that a live block can hold, which is at least what was asked for; 0 for NULL.
size_t heap_usable_size(const void *pointer);

struct heap_counters {
    uint32_t in_use;        // Bytes in live blocks, with their headers and rounding.
    uint32_t peak;          // The highest that in_use has been.
    uint32_t failed_allocs; // Allocations that were out of memory.
    uint32_t bad_frees;     // Frees that were refused.
    uint32_t faults;        // The FAULTS register: 0 unless a bus has failed.
};

struct heap_counters heap_read_counters(void);

// Sets peak to in_use, and the counts and faults to 0.
void heap_clear_counters(void);

// Frees every block at once.
void heap_free_all(void);

#ifdef __cplusplus
}
#endif

#endif
