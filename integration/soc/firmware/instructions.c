// On VexRiscv: what an inline call costs, and that an instruction which the CPU cancels does nothing.

#include <stdio.h>

#include "bench.h"
#include "heap.h"

#define NOW(cycle) __asm__ volatile("csrr %0, mcycle" : "=r"(cycle)::"memory")
// The CPU reads its counter only once all that came before has retired.
#define TIMED(statement)       \
    ({                         \
        uint32_t before, after; \
        NOW(before);           \
        statement;             \
        NOW(after);            \
        after - before;        \
    })

static __attribute__((noipa)) void time_the_calls(size_t size, uint32_t *malloc, uint32_t *free) {
    void *block;
    const uint32_t nothing = TIMED();
    *malloc = TIMED(block = heap_malloc_inline(size)) - nothing;
    // It waits until the core is idle.
    CHECK(heap_read_counters().in_use >= size);
    *free = TIMED(heap_free_inline(block)) - nothing;
    CHECK(heap_read_counters().in_use == 0);
}

static volatile uint32_t traps, bytes_to_skip;

static __attribute__((interrupt("machine"))) void skip(void) {
    uint32_t place;
    __asm__ volatile("csrr %0, mepc" : "=r"(place));
    __asm__ volatile("csrw mepc, %0" ::"r"(place + bytes_to_skip));
    traps++;
}

// An alloc straight after `first` and some nops. The first round fills the cache.
#define AFTER(first, nops, expected_traps, skips)                                               \
    for (int round = 0; round < 2; round++) {                                                   \
        void *block = NULL;                                                                     \
        traps = 0, bytes_to_skip = skips ? 8 + 4 * nops : 4;                                    \
        __asm__ volatile("la t0, 1f\n" first "\n.rept " #nops "\nnop\n.endr\n"                 \
                         ".insn r 0x0b, 0, 0, %0, x0, %1\n1:"                                   \
                         : "+r"(block) : "r"(16) : "t0", "memory");                            \
        CHECK(traps == expected_traps && (block == NULL) == skips);                             \
        heap_free(block);                                                                       \
        if (heap_read_counters().in_use != 0) fault("a block leaked after " first);             \
    }
#define BRANCH(first) AFTER(first, 0, 0, true) AFTER(first, 1, 0, true)
// A handler may go on elsewhere, or come back to the instruction, which must then run once.
#define TRAP(first) \
    AFTER(first, 0, 1, true) AFTER(first, 1, 1, true) AFTER(first, 2, 1, true) AFTER(first, 0, 1, false)

int main(void) {
    CHECK(HEAP_INLINES && heap_probe());
    uint32_t malloc, free;
    for (int round = 0; round < 2; round++) time_the_calls(16, &malloc, &free);
    printf("malloc %lu free %lu\n", malloc, free);

    __asm__ volatile("csrw mtvec, %0" ::"r"(skip));
    BRANCH("beq x0, x0, 1f")
    BRANCH("j 1f")
    BRANCH("jr t0")
    TRAP("ecall")
    TRAP(".word 0xffffffff")
    TRAP("csrr x0, 0x7ff")
    TRAP("lw t0, 1(sp)")
    TRAP("sw x0, 1(sp)")
    TRAP("jr 2(t0)")
    return 0;
}
