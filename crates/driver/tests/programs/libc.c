// Every way that picolibc or newlib has to allocate must lead to the one heap.

#define _GNU_SOURCE
#include <errno.h>
#include <malloc.h>
#include <string.h>

#include "check.h"

static const char text[] = "a string that must survive each move";

#define FAILS_WITH(code, call) (errno = 0, CHECK(OPAQUE(call) == NULL && errno == (code)))

static void the_librarys_own_blocks(void) {
    char *copy = strdup(OPAQUE(&text[0])), *printed;
    CHECK(in_heap(copy) && malloc_usable_size(copy) >= sizeof text);
    copy = realloc(copy, 300);
    CHECK(in_heap(copy) && strcmp(copy, text) == 0);
    copy = reallocarray(copy, 100, 7);
    CHECK(in_heap(copy) && malloc_usable_size(copy) >= 700 && strcmp(copy, text) == 0);
    CHECK(asprintf(&printed, "%s, %d times", copy, 2) > 0 && in_heap(printed));
    free(printed);
    CHECK(reallocf(copy, HEAP_HEAP_SIZE + 1) == NULL);

    unsigned char *zeroed = OPAQUE(calloc(50, 3));
    for (int i = 0; i < 150; i++) CHECK(zeroed[i] == 0);
    cfree(zeroed);
}

static void aligned_blocks(void) {
    for (size_t alignment = sizeof(void *); alignment <= 1024; alignment *= 2) {
        void *blocks[3] = {aligned_alloc(alignment, 3 * alignment), memalign(alignment, 50)};
        CHECK(posix_memalign(&blocks[2], alignment, 70) == 0);
        for (int i = 0; i < 3; i++) {
            CHECK(aligned_in_heap(blocks[i], alignment));
            memset(blocks[i], 'a' + i, malloc_usable_size(blocks[i]));
        }
        for (int i = 0; i < 3; i++) {
            char *grown = realloc(blocks[i], 4 * alignment + 100);
            CHECK(grown != NULL && grown[0] == 'a' + i && grown[11] == 'a' + i);
            free(grown);
        }
    }
    void *page = valloc(1), *pages = pvalloc(4097);
    CHECK(aligned_in_heap(page, 4096) && aligned_in_heap(pages, 4096));
    CHECK(malloc_usable_size(pages) >= 8192);
    free(page);
    free(pages);
}

static void errors(void) {
    void *block = malloc(10), *untouched = block;
    size_t huge = OPAQUE(SIZE_MAX);
    FAILS_WITH(ENOMEM, malloc(HEAP_HEAP_SIZE + 1));
    FAILS_WITH(ENOMEM, calloc(huge / 2 + 2, 2));
    FAILS_WITH(ENOMEM, realloc(OPAQUE(block), huge));
    FAILS_WITH(ENOMEM, aligned_alloc(64, huge - 10));
    FAILS_WITH(ENOMEM, pvalloc(huge));
    FAILS_WITH(EINVAL, memalign(OPAQUE(48), 10));
    void *empty = OPAQUE(malloc(0));
    CHECK(in_heap(empty) && empty != block);
    FAILS_WITH(0, realloc(empty, 0));
    CHECK(posix_memalign(&untouched, 2, 10) == EINVAL && posix_memalign(&untouched, 24, 10) == EINVAL);
    CHECK(posix_memalign(&untouched, 64, huge) == ENOMEM && untouched == block && errno == 0);
#ifndef __PICOLIBC__
    static struct _reent thread;
    CHECK(_malloc_r(&thread, huge) == NULL && thread._errno == ENOMEM && errno == 0);
#endif
    free(block);
}

static void statistics(void) {
    struct mallinfo before = mallinfo();
    void *block = OPAQUE(malloc(1000));
    struct mallinfo after = mallinfo();
    CHECK(after.uordblks >= before.uordblks + 1000 && after.usmblks >= after.uordblks);
    CHECK(HEAP_FEATURE_BOOKS ? after.arena < HEAP_HEAP_SIZE : after.arena == HEAP_HEAP_SIZE);
    CHECK(after.fordblks == after.arena - after.uordblks);
    free(block);
    CHECK(malloc_trim(0) == 0 && mallopt(M_TOP_PAD, 1) == 0);
    malloc_stats();
}

int main(void) {
    // newlib takes its buffers from the heap on first use, and keeps them.
    puts("starting");
    uint32_t kept = heap_read_counters().in_use;
    the_librarys_own_blocks();
    aligned_blocks();
    errors();
    statistics();
    return conclude(kept);
}
