// Calls every function of the driver, and prints one line a step.

#include <stdio.h>
#include <string.h>

#include "heap.h"
#include "heap_config.h"
#include "heap_regs.h"

static unsigned char *show_block(const char *step, unsigned char *block) {
    if (block == NULL) {
        printf("%s gives NULL\n", step);
    } else {
        printf("%s gives offset %td, usable size %zu\n", step, block - bench_memory,
               heap_usable_size(block));
    }
    return block;
}

static void show_bytes(const char *step, const unsigned char *block, size_t size, int value) {
    size_t equal = 0;
    for (size_t index = 0; index < size; index++) equal += block[index] == value;
    printf("%s has %zu of %zu bytes right\n", step, equal, size);
}

static void show_counters(const char *step) {
    struct heap_counters counters = heap_read_counters();
    printf("%s leaves in_use %u, peak %u, failed_allocs %u, bad_frees %u, faults %u\n", step,
           counters.in_use, counters.peak, counters.failed_allocs, counters.bad_frees,
           counters.faults);
}

#if HEAP_FEATURE_COLLECT
static void finalise(void *block) {
    printf("finalise(%td) is called\n", (unsigned char *)block - bench_memory);
}

static void collect(void) {
    static void *root;
    struct heap_range roots = {&root, &root + 1};
    void **parent = root = heap_calloc(1, 32);
    heap_calloc(1, 48);
    *parent = heap_calloc(1, 64);
    heap_calloc(1, 80);
    heap_mark(&roots, 1, finalise);
    printf("sweep(1) gives %d\n", heap_sweep(1));
    printf("sweep(9) gives %d\n", heap_sweep(9));
    show_counters("sweeping");
    *parent = NULL;
    heap_mark(&roots, 1, NULL);
    heap_sweep_in_background();
    printf("sweep(999) gives %d\n", heap_sweep(999));
    show_counters("sweeping-in-background");
}
#endif

void firmware(void) {
    printf("probe gives %d\n", heap_probe());
    unsigned char *first = show_block("malloc(100)", heap_malloc(100));
    unsigned char *second = show_block("malloc(1)", heap_malloc(1));
    size_t second_size = heap_usable_size(second);
    memset(first, 0x11, 100);
    memset(second, 0x22, second_size);
    show_block("malloc(0)", heap_malloc(0));
    show_block("malloc(1M)", heap_malloc(1 << 20));
    show_counters("allocating");

    first = show_block("realloc(104)", heap_realloc(first, 104));
    first = show_block("realloc(300)", heap_realloc(first, 300));
    show_bytes("grown", first, 100, 0x11);
    show_block("realloc(1M)", heap_realloc(first, 1 << 20));
    first = show_block("realloc(20)", heap_realloc(first, 20));
    show_bytes("shrunk", first, 20, 0x11);
    unsigned char *zeroed = show_block("calloc(5,10)", heap_calloc(5, 10));
    show_bytes("zeroed", zeroed, 50, 0);
    show_bytes("neighbour", second, second_size, 0x22);
    show_counters("reallocating");

    heap_free(second);
    heap_free(NULL);
    heap_free(zeroed);
    show_counters("freeing");
    heap_free(first + 1);
    show_counters("misaligned-free");
    heap_clear_counters();
    show_counters("clearing");
    heap_free_all();
    show_counters("freeing-all");
    show_block("malloc(1000)", heap_malloc(1000));

#ifndef RELEASE_e304ccd
    heap_free(show_block("aligned_alloc(64,20)", heap_aligned_alloc(64, 20)));
    show_counters("aligning");
#endif
#if HEAP_FEATURE_RETAIN
    void *shared = heap_malloc(40);
    printf("retain(1) gives %u\n", heap_retain(shared, 1));
    heap_free(shared);
    show_counters("dropping-one-reference");
    heap_free(shared);
    show_counters("dropping-the-last");
#endif
#if HEAP_FEATURE_COLLECT
    heap_free_all();
    collect();
#endif
}
