// A wrong allocator, whose blocks overlap by a byte or more: it shows that the replay notices.

#include "bench.h"

static uintptr_t next = ARENA;

void before_replay(void) {}

void after_replay(void) {}

void *timed_malloc(size_t size) {
    void *block = (void *)next;
    next += (size - 1) / 8 * 8;
    return block;
}

void timed_free(void *block) { (void)block; }
