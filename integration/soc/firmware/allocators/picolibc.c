// picolibc's malloc. Its own lock hooks stay empty.

#include <malloc.h>
#include <unistd.h>

#include "bench.h"

const size_t bench_alignment = 8;

static uintptr_t top = ARENA, limit;

void *sbrk(ptrdiff_t more) {
    if (more > (ptrdiff_t)(limit - top)) return (void *)-1;
    top += more;
    return (void *)(top - more);
}

void bench_start(size_t heap_bytes) { limit = ARENA + heap_bytes; }

void *bench_malloc(size_t size) {
    void *block;
    LOCKED(block = malloc(size));
    return block;
}

void bench_free(void *block) { LOCKED(free(block)); }

void *bench_realloc(void *block, size_t size) {
    LOCKED(block = realloc(block, size));
    return block;
}

bool bench_is_empty(void) { return mallinfo().uordblks == 0; }
