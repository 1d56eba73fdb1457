// malloc and free on the core <NAME>. It is gnu99 or later for GCC or Clang, and needs no C library.
//
// Set these macros with -D, or in a file prefix_config.h on the include path:
//
//   PREFIX_REGISTERS
//     The address at which the CPU sees the registers. Required, unless the next two are set.
//   PREFIX_READ(offset), PREFIX_WRITE(offset, value)
//     Another way to reach a register.
//   PREFIX_ENTER(), PREFIX_LEAVE(state)
//     A critical section, needed once threads or interrupts allocate. ENTER gives a uintptr_t,
//     which LEAVE gets back. Sections never nest, and no block is copied or zeroed inside one.
//     With --direct and a base other than 0, malloc, calloc and free need none.
//   PREFIX_SINGLE_CPU
//     Set it to 1 if only one CPU calls the driver, which saves each free a fence. That is the default
//     without --direct if you give no critical section, unless FreeRTOS runs on several CPUs.
//   PREFIX_HEAP
//     The address at which the CPU sees the heap. By default it is --base; but with a base of 0,
//     which would be NULL, and a core without a bus master, it is an array in the driver.
//     One that is not aligned as below does not compile; or, if the compiler cannot tell, the probe
//     and every allocation fail.
//   PREFIX_ALIGNMENT
//     The alignment of every block: a power of two from 4 up. By default it is that of max_align_t.
//   PREFIX_CROSSBAR
//     rbs, obs, --books memory: set it to 1 if the core can reach memory while the CPU waits for a
//     register. That saves polling, but hangs a bus that serves one master at a time.
//   PREFIX_FENCE()
//     rbs, obs: orders the CPU's accesses to the heap against those to the registers.
//   PREFIX_WRITE_FENCE()
//     Keeps later accesses from overtaking a write to a register; and, for several CPUs with --direct,
//     a write to the heap. Both fences have defaults. This one may be ((void)0) if neither the CPU nor
//     the bus posts writes. Behind a bridge that acknowledges a write early, it must also read a register.
//   PREFIX_CACHE_FLUSH(start, bytes), PREFIX_CACHE_WRITE_BACK
//     rbs, obs: needed if the heap is in a cache that the core does not see. FLUSH writes back and
//     drops every line that holds one of those bytes, and returns when that is done. WRITE_BACK is
//     0 if the cache writes through, and else the bytes in a line. With --books memory, only a
//     write-back cache needs them, and only prefix_start and prefix_free_all flush.
//   PREFIX_START_ON_FIRST_USE
//     rbs, obs: boot code may have overwritten the core's lists, so the first allocation sets the
//     heap up again unless a block is live. Set it to 0 if you write INIT yourself.
//   PREFIX_ON_REFUSED(pointer)
//     Called, outside the critical section, with each pointer that a free or a realloc refuses. Each
//     free then waits for its answer, and needs the critical section even with --direct.
//   PREFIX_NEXT
//     The --name of another driver, which gets each allocation that this core cannot serve, and each
//     pointer from outside this heap. It may have a next one itself. The counters stay this core's own.
//   PREFIX_MARK_STACK
//     --ops collect: the blocks that wait to be scanned before a slower bitmap takes over; 32 by default.
//   PREFIX_STANDARD_NAMES
//     Set it to 1 to replace the C library's allocator: malloc and all its relatives. Those give a
//     block of its own for a size of 0, except that realloc frees the one that it is given.
//   PREFIX_ERRNO
//     Whether those set errno. By default they do, unless compiled with -ffreestanding.
//   PREFIX_FREERTOS
//     Set it to 1 to define pvPortMalloc and its relatives, in place of heap_4.c. The critical
//     section then suspends the scheduler, unless you define another.
//
// A tool that builds the system may write its settings to prefix_platform.h, which is read second.

#ifndef PREFIX_DRIVER_H
#define PREFIX_DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Whether the registers belong to a core with the options that this driver relies on.
// Calling it is optional.
bool prefix_probe(void);

// Frees everything, and from now on manages only this RAM, less what alignment and any books take.
// Gives false, with nothing changed, if the RAM is not all within the core's range, has no room for
// a block, or breaks a rule below. On eft, ema and pool it takes time in proportion to the core's
// --heap, inside the critical section.
//   - With --books memory, every allocation fails until it is called.
//   - rbs and obs write headers from their first byte on, so the RAM must start there.
//   - The blocks of a pool have fixed places, so the RAM must be the whole range.
//   - On pbs and ema, RAM that starts later makes this and prefix_free_all clear the counters.
//   - On pbs, and on eft with its books on chip, what lies before the RAM becomes blocks that the driver
//     keeps. A wrong free of one is refused only if PREFIX_ON_REFUSED is defined.
bool prefix_start(void *start, size_t bytes);

// Gives NULL if size is 0 or no free block is large enough. Its time does not depend on how full
// the heap is, beyond the core's own bound.
void *prefix_malloc(size_t size);

// As malloc, at a multiple of `alignment`; NULL also if that is no power of two. Where the core
// cannot align the block, it is larger by about the alignment, and while any such block is live each
// free takes up to log2(heap) more steps.
void *prefix_aligned_alloc(size_t alignment, size_t size);

// Does nothing with NULL. A pointer that the core refuses is counted in bad_frees.
void prefix_free(void *pointer);

// Gives zeroed memory, or NULL if count * size is 0, overflows or does not fit.
void *prefix_calloc(size_t count, size_t size);

// A core with `resize` shrinks the block in place, and grows it there if it can. Any other keeps it
// if it is large enough and a new one would not be much smaller. Gives NULL, with the old block
// intact, if growing fails. Shrinking never fails, except on eft or pool with neither `size` nor `resize`,
// where every realloc moves. With a NULL pointer it is malloc. With a size of 0 it frees the block
// and gives NULL. A pointer that the core refuses gives NULL, and no block changes; but pbs without
// `size` cannot tell unless the block would move, and else gives that pointer back.
void *prefix_realloc(void *pointer, size_t size);

// The bytes that a live block can hold, which is at least what was asked for; 0 for NULL.
// On eft or pool without `size` nothing can tell, and it is always 0.
size_t prefix_usable_size(const void *pointer);

// The most that one prefix_malloc could get from this core now. ema lacks it, and eft needs --ops inspect.
size_t prefix_largest_free(void);

struct prefix_extent {
    void *start; // For a block that was padded to align it, this lies before the caller's pointer.
    size_t bytes;
    bool live;
};

// With --ops inspect: steps to the next free or live extent, by rising address. Begin with a zeroed
// one. Gives false after the last. It holds the critical section for one request at a time, and the
// heap may change between them. The walk then still gives each block that was live throughout, but
// a step may take a request for each minimum block that it must pass to find the next extent.
bool prefix_walk(struct prefix_extent *extent);

// With --ops inspect: prints a walk for `hwalloc map` to read. `print` gets one line at a time, with
// its newline, outside the critical section.
void prefix_dump(void (*print)(const char *line));

// With --ops retain: adds references to a live block, of which each takes one more free. Gives the
// new count, or 0 if the count would overflow, the block is not live, or it was padded to align it.
// A realloc that moves a block drops one reference, and leaves the others with the old block.
uint32_t prefix_retain(void *pointer, uint32_t references);

struct prefix_range {
    const void *start, *end;
};

// With --ops collect: marks every block that can be reached from the roots, in time that follows the
// bytes reached. Any aligned word that equals a pointer which the driver gave counts, and nothing
// else does: not a pointer into a block, or one that is only in a register. A root may be all of
// .data and .bss, as the driver's own state is left out, and so is the heap unless the root lies in it.
// No pointer may move meanwhile. It first finishes the last sweep, and begins the new one if nothing
// is reachable. One thread at a time may call this function and the next two.
//
// `finalise`, unless NULL, gets each dead block once, by rising address, before the sweep frees any.
// It runs outside the critical section, and must return.
//   - It may read and write its block, and any that can be reached from there.
//   - It may allocate, realloc and free, dead blocks too. One that it frees is not finalised later.
//   - It may ask for a collection, which is declined: this function and the next two do nothing
//     there, and prefix_sweep gives true.
//   - It cannot save a dead block. A pointer to one is stale once the last finaliser has returned.
void prefix_mark(const struct prefix_range *roots, size_t count, void (*finalise)(void *block));

// With --ops collect: takes up to `steps` steps, and says whether the sweep is over. A step frees or
// finalises at most one block, in a bounded time. The program may run, allocate and free between calls.
// The CPU waits for each step, so this costs it more than a sweep of bitmaps in software would.
// Without a finaliser, prefer prefix_sweep_in_background.
bool prefix_sweep(size_t steps);

// With --ops collect: leaves the rest of the sweep to the core, with no finaliser. It returns once it
// has freed the dead blocks that are padded or already finalised. Each other call waits for at most
// one step meanwhile. prefix_sweep then only looks, up to `steps` times, whether the sweep is over.
void prefix_sweep_in_background(void);

struct prefix_counters {
    uint32_t in_use;        // Bytes in live blocks, with their headers and rounding.
    uint32_t peak;          // The highest that in_use has been.
    uint32_t failed_allocs; // Allocations that were out of memory.
    uint32_t bad_frees;     // Frees that were refused.
    uint32_t faults;        // The FAULTS register: 0 unless a bus has failed, or --parity has found a
                            // flipped bit. After that, every call fails until prefix_free_all.
};

struct prefix_counters prefix_read_counters(void);

// The bytes of this heap and all next ones, how many are in use, the sum of their peaks, and the
// free blocks of those cores that can count them.
struct prefix_totals {
    size_t bytes, in_use, peaks, free_blocks;
};

void prefix_add_totals(struct prefix_totals *totals);

struct prefix_pool {
    uint32_t size;       // Bytes in each block.
    uint32_t blocks;     // How many the pool has.
    uint32_t free;       // How many are free now.
    uint32_t least_free; // The fewest that have been free: the margin that the program has left.
};

// On the core pool: describes a pool, counted from 0 by rising size. Gives false after the last.
bool prefix_read_pool(size_t number, struct prefix_pool *pool);

// Sets peak to in_use, each pool's least_free to its free, and the counts and faults to 0.
void prefix_clear_counters(void);

// Frees every block at once, and rebuilds whatever the core keeps in the heap. Call it first if the
// CPU can restart while the core does not.
void prefix_free_all(void);

<INSTRUCTIONS>#ifdef __cplusplus
}
#endif

#endif
