// What the programs here share. Each prints "passed" and exits with 0, or says what failed.

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "heap.h"
#include "heap_regs.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (printf("%s:%d: %s\n", __FILE__, __LINE__, #condition), exit(1)))

// Hides a value from the compiler, which would otherwise work out what malloc must do.
#define OPAQUE(value) ({ __typeof__(value) volatile hidden = (value); hidden; })

static inline bool in_heap(const void *block) {
    return OPAQUE((uintptr_t)block) - HEAP_BASE < HEAP_HEAP_SIZE;
}

static inline bool aligned_in_heap(const void *block, size_t alignment) {
    return in_heap(block) && OPAQUE((uintptr_t)block) % alignment == 0;
}

static inline int conclude(uint32_t still_in_use) {
    struct heap_counters counters = heap_read_counters();
    CHECK(counters.in_use == still_in_use && counters.bad_frees == 0 && counters.faults == 0);
    puts("passed");
    return 0;
}
