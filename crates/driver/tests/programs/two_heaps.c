// The pools 32=2,256=1 in SRAM, named fast, before a heap in SDRAM.

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "fast.h"
#include "fast_regs.h"
#include "heap.h"

static bool is_pooled(const void *block) { return (uintptr_t)block - FAST_BASE < FAST_HEAP_SIZE; }

int main(void) {
    // This may allocate, so it comes before the count.
    puts("starting");
    const struct mallinfo before = mallinfo();
    char *small[3];
    for (int i = 0; i < 3; i++) strcpy(small[i] = OPAQUE(malloc(20)), "contents");
    CHECK(is_pooled(small[0]) && is_pooled(small[1]) && !is_pooled(small[2]));
    CHECK(malloc_usable_size(small[0]) == 32 && malloc_usable_size(small[2]) == 32);
    CHECK(mallinfo().uordblks == before.uordblks + 96 && heap_read_counters().in_use == 32);

    small[0] = OPAQUE(realloc(small[0], 5000));
    CHECK(small[0] != NULL && !is_pooled(small[0]) && strcmp(small[0], "contents") == 0);
    void *aligned = OPAQUE(aligned_alloc(4096, 4096));
    CHECK(aligned != NULL && (uintptr_t)aligned % 4096 == 0);
    free(aligned);

    // With the SDRAM full, a block there grows by moving to a pool.
    void *rest = OPAQUE(heap_malloc(before.arena - FAST_HEAP_SIZE - heap_read_counters().in_use));
    CHECK(rest != NULL);
    small[2] = OPAQUE(realloc(small[2], 200));
    CHECK(is_pooled(small[2]) && strcmp(small[2], "contents") == 0);
    CHECK(OPAQUE(realloc(small[1], 300)) == NULL && OPAQUE(malloc(100)) == NULL);

    free(rest);
    for (int i = 0; i < 3; i++) free(small[i]);
    CHECK(mallinfo().uordblks == before.uordblks);
    CHECK(fast_read_counters().bad_frees == 0 && heap_read_counters().bad_frees == 0);
    fast_free(&small);
    CHECK(fast_read_counters().bad_frees == 0 && heap_read_counters().bad_frees == 1);
    puts("passed");
}
