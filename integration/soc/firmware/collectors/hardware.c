// The driver's collector.

#include "collecting.h"
#include "heap.c"

void *gc_allocate(size_t size) __attribute__((alias("heap_malloc")));
bool gc_sweep(size_t steps) __attribute__((alias("heap_sweep")));

void gc_mark(void *const *roots, size_t count, void (*finalise)(void *block)) {
    heap_mark(&(struct heap_range){roots, roots + count}, 1, finalise);
}

bool gc_sweep_all(void) { return heap_sweep_in_background(), false; }

size_t gc_bytes_in_use(void) { return heap_read_counters().in_use; }
