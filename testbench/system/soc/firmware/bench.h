// What the replay needs from an allocator. run.py defines ARENA, ARENA_SIZE, TRACE and SLOTS.

#ifndef BENCH_H
#define BENCH_H

#include <stddef.h>
#include <stdint.h>

// Calls a function of one or two arguments, and keeps the cycles from the call to the return.
uintptr_t timed_call(uintptr_t first, uintptr_t second, void (*function)(void));
#define TIMED(function, first, second) \
    timed_call((uintptr_t)(first), (uintptr_t)(second), (void (*)(void))(function))

_Noreturn void fault(const char *what);
#define CHECK(condition) ((condition) ? (void)0 : fault(#condition))

// One file for each allocator defines these. The last two make exactly one timed call.
void before_replay(void);
void after_replay(void);
void *timed_malloc(size_t size);
void timed_free(void *block);

#endif
