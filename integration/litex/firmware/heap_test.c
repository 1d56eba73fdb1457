// Tests a heap whose books are in memory, and prints the result. It starts the heap itself.

#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heap.h"

#define CHECK(condition) ((condition) ? (void)0 : (printf("FAILED: %s\n", #condition), exit(1)))

enum { MIN_BLOCK = 16, MOST_LIVE = 48, REQUESTS = 600, L2_BYTES = 8192 };

extern char __heap_start[], __heap_end[];

// The live blocks, by rising address. Each has its own address in its first word and its last.
static struct block {
    char *start, *end;
} blocks[MOST_LIVE];
static size_t live;
static struct block whole_heap;

static uint32_t below(uint32_t limit) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (uint64_t)state * limit >> 32;
}

static char *volatile *first_word(struct block block) { return (char **)block.start; }
static char *volatile *last_word(struct block block) { return (char **)block.end - 1; }

// The core must give the lowest gap that is large enough, or nothing if there is none.
static void take(size_t size) {
    size_t rounded = (size + MIN_BLOCK - 1) & -MIN_BLOCK, place = 0;
    char *gap = whole_heap.start;
    while (place < live && (size_t)(blocks[place].start - gap) < rounded) gap = blocks[place++].end;
    char *given = malloc(size);
    CHECK(given == ((size_t)(whole_heap.end - gap) < rounded ? NULL : gap));
    if (given == NULL) return;

    for (size_t later = live++; later > place; later--) blocks[later] = blocks[later - 1];
    blocks[place] = (struct block){given, given + rounded};
    *first_word(blocks[place]) = *last_word(blocks[place]) = given;
}

static void give_back(size_t place) {
    struct block block = blocks[place];
    CHECK(*first_word(block) == block.start && *last_word(block) == block.start);
    free(block.start);
    for (live--; place < live; place++) blocks[place] = blocks[place + 1];
}

int main(void) {
    CHECK(heap_probe());
    char *volatile early = malloc(1);
    CHECK(early == NULL && errno == ENOMEM);

    // As a memory test might, leave the L2 cache dirty where the books will be.
    memset(__heap_end - L2_BYTES, 0x5a, L2_BYTES);
    CHECK(heap_start(__heap_start, __heap_end - __heap_start));
    heap_clear_counters();

    size_t bytes = mallinfo().arena;
    char *start = malloc(bytes);
    CHECK(start >= __heap_start && start + bytes <= __heap_end);
    whole_heap = (struct block){start, start + bytes};
    heap_free(start);
    printf("a heap of %zu KiB\n", bytes >> 10);

    // Sizes up to 8 MiB scatter the blocks over the heap, and at times exhaust it.
    for (int request = 0; request < REQUESTS; request++) {
        if (live > MOST_LIVE / 2 + below(MOST_LIVE / 2)) give_back(below(live));
        else take(1 + below((8u << 20) >> below(3) * below(10)));
    }
    while (live != 0) give_back(below(live));

    heap_free(whole_heap.start);
    struct heap_counters counters = heap_read_counters();
    CHECK(counters.in_use == 0 && counters.bad_frees == 1 && counters.faults == 0);
    CHECK(counters.failed_allocs != 0);
    take(bytes);
    printf("%d requests got the addresses of first fit: passed\n", REQUESTS);
}
