// A heap that boot code has overwritten, and whose headers lie in the CPU's cache.

#include "check.h"

static void test_memory_as_a_bios_does(void) {
    (void)heap_read_counters();  // By now the core has set itself up.
    for (int i = 0; i < 64; i++) ((volatile uint32_t *)HEAP_BASE)[i] = 0xaaaaaaaa;
}

static void no_block_is_granted_twice(void) {
    char *quarters[4];
    for (int i = 0; i < 4; i++) {
        quarters[i] = heap_malloc(HEAP_HEAP_SIZE / 4 - 16);
        CHECK(in_heap(quarters[i]));
        for (int other = 0; other < i; other++) CHECK(quarters[other] != quarters[i]);
    }
    CHECK(heap_malloc(HEAP_HEAP_SIZE / 4 - 16) == NULL);
    for (int i = 0; i < 4; i++) heap_free(quarters[i]);
}

static void realloc_sees_the_new_header(void) {
    // This keeps the next header off the line of the cache that the program's own data uses.
    void *spacer = heap_malloc(1000);
    volatile uint32_t *small = heap_malloc(16);
    // This brings the header's line into the cache, while it says that the block is small.
    CHECK(heap_usable_size((void *)small) >= 16);
    heap_free((void *)small);
    volatile uint32_t *large = heap_malloc(200);
    CHECK(large == small);
    for (uint32_t i = 0; i < 50; i++) large[i] = 0x1000 + i;
    large = heap_realloc((void *)large, 400);
    for (uint32_t i = 0; i < 50; i++) CHECK(large[i] == 0x1000 + i);
    heap_free((void *)large);
    heap_free(spacer);
}

int main(void) {
    test_memory_as_a_bios_does();
    no_block_is_granted_twice();
    realloc_sees_the_new_header();
    return conclude(0);
}
