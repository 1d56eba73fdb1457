// picolibc's malloc. The linker points its sbrk at the arena.

#include <stdlib.h>

#include "bench.h"

void before_replay(void) {}

void after_replay(void) {}

void *timed_malloc(size_t size) { return (void *)TIMED(malloc, size, 0); }

void timed_free(void *block) { TIMED(free, block, 0); }
