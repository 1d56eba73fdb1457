// What the benchmarks need from an allocator, and the stopwatch. ARENA and ARENA_SIZE come from -D.

#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "board.h"

// Each file in allocators/ defines these. The three calls take the interrupt lock.
extern const size_t bench_alignment;
void bench_start(size_t heap_bytes);
void *bench_malloc(size_t size);
void bench_free(void *block);
void *bench_realloc(void *block, size_t size);
bool bench_is_empty(void);

// A software allocator is compiled into its wrapper, so that the lock costs it no call.
#define FLAT __attribute__((flatten))
#define LOCKED(statement)         \
    do {                          \
        uintptr_t state = lock(); \
        statement;                \
        unlock(state);            \
    } while (0)

struct call {
    void (*function)(void);
    uintptr_t first, second, result;
};
#define CALL(function, first, second) \
    ((struct call){(void (*)(void))(function), (uintptr_t)(first), (uintptr_t)(second), 0})

// These give the cycles from the first call to the last return, plus those of time_nothing.
uint32_t time_one(struct call *call);
// Each of the two takes one argument, and nothing runs between them.
uint32_t time_two(struct call *calls);
uint32_t time_nothing(void);

struct tally {
    uint32_t calls, worst;
    uint64_t cycles;
};

void start_stopwatch(void);
void count(struct tally *tally, uint32_t reading);
void report(const char *workload, const char *call, const struct tally *tally);

_Noreturn void fault(const char *what);
#define CHECK(condition) ((condition) ? (void)0 : fault(#condition))

#endif
