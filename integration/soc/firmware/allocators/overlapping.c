// A wrong allocator, whose blocks overlap by a byte or more: it shows that the replay notices.

#include "bench.h"

const size_t bench_alignment = 8;

static uintptr_t next = ARENA;

void bench_start(size_t heap_bytes) { (void)heap_bytes; }

void *bench_malloc(size_t size) {
    void *block = (void *)next;
    next += (size - 1) / 8 * 8;
    return block;
}

void bench_free(void *block) { (void)block; }

void *bench_realloc(void *block, size_t size) { return (void)block, bench_malloc(size); }

bool bench_is_empty(void) { return true; }
