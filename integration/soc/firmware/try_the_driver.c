// The driver's calls that a trace does not make. This is linked last: it is not timed, and would push
// the stopwatch onto the cache lines of the loop that calls it.

#include <string.h>

#include "bench.h"
#include "heap.h"

static const char text[] = "this must survive each move";

void try_the_driver(void) {
    CHECK(heap_probe());
    CHECK(heap_malloc(0) == NULL);
    CHECK(heap_malloc(SIZE_MAX) == NULL);
    CHECK(heap_calloc(0x10001, 0x10000) == NULL);
    heap_free(NULL);

    char *block = heap_calloc(7, 4);
    CHECK(block != NULL && (uintptr_t)block % _Alignof(max_align_t) == 0);
    for (int i = 0; i < 28; i++) CHECK(block[i] == 0);
    strcpy(block, text);
    CHECK(heap_realloc(block, heap_usable_size(block)) == block);
    block = heap_realloc(block, 1000);
    CHECK(block != NULL && heap_usable_size(block) >= 1000 && strcmp(block, text) == 0);
    CHECK(heap_realloc(block, ARENA_SIZE + 1) == NULL);
    block = heap_realloc(block, sizeof text);
    CHECK(block != NULL && heap_usable_size(block) < 1000 && strcmp(block, text) == 0);
    heap_free(block);
    heap_free(block);

    struct heap_counters counters = heap_read_counters();
    CHECK(counters.in_use == 0 && counters.peak > 1000);
    CHECK(counters.failed_allocs == 3 && counters.bad_frees == 1);

    CHECK(heap_malloc(1) != NULL);
    heap_free_all();
    heap_clear_counters();
}
