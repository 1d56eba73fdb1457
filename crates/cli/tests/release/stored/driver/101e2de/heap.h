// Made by: hwalloc generate --core eft --heap 2K --ops size,resize,aligned --bus wishbone --name heap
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
//     With --direct and a base other than 0, malloc, calloc and free need none.
//   HEAP_HEAP
//     The address at which the CPU sees the heap, aligned as below. By default it is --base; but
//     with a base of 0, which would be NULL, and a core that never touches the heap, it is an array
//     in the driver.
//   HEAP_ALIGNMENT
//     The alignment of every block: a power of two from 4 up. By default it is that of max_align_t.
//   HEAP_CROSSBAR
//     rbs, obs: set it to 1 if the core can reach memory while the CPU waits for a register. That
//     saves polling, but hangs a bus that serves one master at a time.
//   HEAP_FENCE()
//     rbs, obs: orders the CPU's accesses to the heap against those to the registers.
//   HEAP_WRITE_FENCE()
//     Keeps later accesses from overtaking a write to a register. Both fences have defaults. This one
//     may be ((void)0) if neither the CPU nor the bus posts writes.
//   HEAP_CACHE_FLUSH(start, bytes), HEAP_CACHE_WRITE_BACK
//     rbs, obs: needed if the heap is in a cache that the core does not see. FLUSH writes back and
//     drops every line that holds one of those bytes, and returns when that is done. WRITE_BACK is
//     0 if the cache writes through, and else the bytes in a line.
//   HEAP_START_ON_FIRST_USE
//     rbs, obs: boot code may have overwritten the core's lists, so the first allocation sets the
//     heap up again unless a block is live. Set it to 0 if you write INIT yourself.
//   HEAP_MARK_STACK
//     --ops collect: the blocks that wait to be scanned before a slower bitmap takes over; 32 by default.
//   HEAP_STANDARD_NAMES
//     Set it to 1 to replace the C library's allocator: malloc and all its relatives.
//   HEAP_ERRNO
//     Whether those set errno. By default they do, unless compiled with -ffreestanding.
//   HEAP_FREERTOS
//     Set it to 1 to define pvPortMalloc and its relatives, in place of heap_4.c. The critical
//     section then suspends the scheduler, unless you define another.
//
// A tool that builds the system may write its settings to heap_platform.h, which is read second.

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

// As malloc, at a multiple of `alignment`; NULL also if that is no power of two. Where the core
// cannot align the block, it is larger by about the alignment, and while any such block is live each
// free takes up to log2(heap) more steps.
void *heap_aligned_alloc(size_t alignment, size_t size);

// Does nothing with NULL. A pointer that the core refuses is counted in bad_frees.
void heap_free(void *pointer);

// Gives zeroed memory, or NULL if count * size is 0, overflows or does not fit.
void *heap_calloc(size_t count, size_t size);

// A core with `resize` shrinks the block in place, and grows it there if it can. Any other keeps it
// if it is large enough and a new one would not be much smaller. Gives NULL, with the old block
// intact, if growing fails. Shrinking never fails, except on eft with neither `size` nor `resize`,
// where every realloc moves. With a NULL pointer it is malloc. With a size of 0 it frees the block
// and gives NULL.
void *heap_realloc(void *pointer, size_t size);

// The bytes that a live block can hold, which is at least what was asked for; 0 for NULL.
// On eft without `size` nothing can tell, and it is always 0.
size_t heap_usable_size(const void *pointer);

// With --ops retain: adds references to a live block, of which each takes one more free. Gives the
// new count, or 0 if the count would overflow, the block is not live, or it was padded to align it.
// A realloc that moves a block drops one reference, and leaves the others with the old block.
uint32_t heap_retain(void *pointer, uint32_t references);

struct heap_range {
    const void *start, *end;
};

// With --ops collect: marks every block that can be reached from the roots, in time that follows the
// bytes reached. Any aligned word that equals a block's start counts as a pointer, and nothing else
// does: not a pointer into a block, a padded aligned block, or one that is only in a register.
// No pointer may move meanwhile. It first finishes the last sweep, and takes one step of the new one
// if nothing is reachable. `finalise`, unless NULL, gets each block that the sweep has just freed.
void heap_mark(const struct heap_range *roots, size_t count, void (*finalise)(void *block));

// With --ops collect: frees up to `steps` unmarked blocks, each in a bounded time, and says whether
// the sweep is over. The program may run, allocate and free between calls.
bool heap_sweep(size_t steps);

// With --ops collect: returns at once, and leaves the rest of the sweep to the core, with no
// finaliser. Each other call waits for at most one step meanwhile. heap_sweep then only looks, up
// to `steps` times, whether the sweep is over.
void heap_sweep_in_background(void);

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

// Frees every block at once, and rebuilds whatever the core keeps in the heap. Call it first if the
// CPU can restart while the core does not.
void heap_free_all(void);

#ifdef __cplusplus
}
#endif

#endif
