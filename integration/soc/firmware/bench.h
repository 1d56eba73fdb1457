// What the benchmarks need from an allocator, and the stopwatch. ARENA and ARENA_SIZE come from -D.

#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "board.h"

// Each file in allocators/ defines these. The three calls take the interrupt lock, unless NO_LOCK.
extern const size_t bench_alignment;
void bench_start(size_t heap_bytes);
void *bench_malloc(size_t size);
void bench_free(void *block);
void *bench_realloc(void *block, size_t size);
bool bench_is_empty(void);

#ifdef NO_LOCK
#define lock() 0
#define unlock(state) ((void)(state))
#endif

#ifdef COUNTS_ZEROS
// The instructions of zeros.v. Each gives 32 for 0.
#define ZEROS(function, value)                                                         \
    ({                                                                                 \
        uint32_t zeros;                                                                \
        __asm__(".insn r 0x0b, " #function ", 0x10, %0, %1, x0" : "=r"(zeros) : "r"(value)); \
        if (zeros > 32) __builtin_unreachable();                                       \
        zeros;                                                                         \
    })
#define LEADING_ZEROS(value) ZEROS(0, value)
#define TRAILING_ZEROS(value) ZEROS(1, value)
#endif

// A software allocator is compiled into its wrapper, so that the lock costs it no call.
#define FLAT __attribute__((flatten))
// The linker puts these beside main and the stopwatch, so that all fit the cache together.
#define HOT __attribute__((section(".text.startup.timed")))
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
// With HAS_PROBE, the cycles of the last of those in which a cache was filled.
extern uint32_t refills;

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
