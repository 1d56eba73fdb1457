// Pavel Kirienko's o1heap, a bounded-time allocator.

#include <o1heap.h>

#include "bench.h"

static O1HeapInstance *heap;

void before_replay(void) {
    heap = o1heapInit((void *)ARENA, ARENA_SIZE);
    CHECK(heap != NULL);
}

void after_replay(void) { CHECK(o1heapGetDiagnostics(heap).allocated == 0); }

void *timed_malloc(size_t size) { return (void *)TIMED(o1heapAllocate, heap, size); }

void timed_free(void *block) { TIMED(o1heapFree, heap, block); }
