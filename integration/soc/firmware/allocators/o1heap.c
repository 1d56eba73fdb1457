// Pavel Kirienko's o1heap, a bounded-time allocator.

#include "bench.h"

#ifdef COUNTS_ZEROS
#define O1HEAP_CLZ LEADING_ZEROS
#endif

#include <o1heap.c>
#include <string.h>

const size_t bench_alignment = O1HEAP_ALIGNMENT;

// Its instance lies at the start of the heap.
#define INSTANCE ((O1HeapInstance *)ARENA)

void bench_start(size_t heap_bytes) { CHECK(o1heapInit((void *)ARENA, heap_bytes) == INSTANCE); }

HOT FLAT void *bench_malloc(size_t size) {
    void *block;
    LOCKED(block = o1heapAllocate(INSTANCE, size));
    return block;
}

HOT FLAT void bench_free(void *block) { LOCKED(o1heapFree(INSTANCE, block)); }

// This version has no realloc. Ours keeps a block that is still the right power of two.
void *bench_realloc(void *block, size_t size) {
    if (block == NULL) return bench_malloc(size);
    size_t fragment = ((FragmentHeader *)((char *)block - O1HEAP_ALIGNMENT))->size;
    size_t held = fragment - O1HEAP_ALIGNMENT;
    if (size <= held && size + O1HEAP_ALIGNMENT > fragment / 2) return block;
    void *moved = bench_malloc(size);
    if (moved == NULL) return size <= held ? block : NULL;
    memcpy(moved, block, size < held ? size : held);
    bench_free(block);
    return moved;
}

bool bench_is_empty(void) { return o1heapGetDiagnostics(INSTANCE).allocated == 0; }
