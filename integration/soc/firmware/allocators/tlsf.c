// Matthew Conte's TLSF, as LVGL ships it, without assertions or logging.

#include <string.h>

#include "bench.h"

#define LV_CONF_SKIP
#define LV_MEM_SIZE ARENA_SIZE
#define LV_ASSERT_H
#define LV_ASSERT(condition) ((void)0)
#define LV_MEM_H
#define lv_memcpy memcpy
#ifdef COUNTS_ZEROS
#define __builtin_clz(word) (int)LEADING_ZEROS(word)
// It never asks about a word of 0.
#define __builtin_ffs(word) ((int)TRAILING_ZEROS(word) + 1)
#elif defined(INLINE_SCANS)
// This selects its own bit scans, in place of calls to libgcc.
#undef __GNUC_PATCHLEVEL__
#endif

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-function"
#include <lv_tlsf.c>
#pragma GCC diagnostic pop

const size_t bench_alignment = ALIGN_SIZE;

// Its control structure lies at the start of the heap.
#define INSTANCE ((lv_tlsf_t)ARENA)

void bench_start(size_t heap_bytes) {
    CHECK(heap_bytes > lv_tlsf_size() + 64);
    CHECK(lv_tlsf_create_with_pool((void *)ARENA, heap_bytes) == INSTANCE);
}

HOT FLAT void *bench_malloc(size_t size) {
    void *block;
    LOCKED(block = lv_tlsf_malloc(INSTANCE, size));
    return block;
}

HOT FLAT void bench_free(void *block) { LOCKED(lv_tlsf_free(INSTANCE, block)); }

FLAT void *bench_realloc(void *block, size_t size) {
    LOCKED(block = lv_tlsf_realloc(INSTANCE, block, size));
    return block;
}

static void count_used(void *block, size_t size, int used, void *total) {
    (void)block, (void)size;
    *(int *)total += used;
}

bool bench_is_empty(void) {
    int used = 0;
    lv_tlsf_walk_pool(lv_tlsf_get_pool(INSTANCE), count_used, &used);
    return used == 0;
}
