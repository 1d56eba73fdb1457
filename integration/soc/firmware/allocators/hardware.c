// A core, as the C library's allocator.

#include "bench.h"

#define HEAP_STANDARD_NAMES 1
#define HEAP_ENTER() lock()
#define HEAP_LEAVE(state) unlock(state)
#include "heap.c"

// These set no errno, and nor do the bounded allocators that they are set beside.
void *bench_malloc(size_t size) __attribute__((alias("heap_malloc")));
void bench_free(void *block) __attribute__((alias("heap_free")));
void *bench_realloc(void *block, size_t size) __attribute__((alias("heap_realloc")));

const size_t bench_alignment = ALIGNMENT;

void try_the_driver(void);

void bench_start(size_t heap_bytes) {
#if HEAP_FEATURE_BOOKS
    CHECK(heap_start((void *)ARENA, heap_bytes));
#elif HEAP_FEATURE_POOLS
    CHECK(heap_bytes >= HEAP_HEAP_SIZE);
#else
    CHECK(heap_bytes == HEAP_HEAP_SIZE);
    try_the_driver();
#endif
}

bool bench_is_empty(void) {
    struct heap_counters counters = heap_read_counters();
    CHECK(counters.peak != 0 && counters.bad_frees == 0 && counters.faults == 0);
    return counters.in_use == 0;
}
