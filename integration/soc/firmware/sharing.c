// Callers that share a heap with no lock: a timer interrupt at every cycle of the main program's
// calls, or with SECOND_CPU, another PicoRV32. Only --direct and instructions bear that.

#include <stdio.h>
#include <string.h>

#include "bench.h"
#include "heap.c"

extern const char interrupt_vector[], reset_vector[], end_of_vectors[];
#define INTERRUPT_VECTOR ((char *)0x3ffe00)
#define RESET_VECTOR ((char *)0x3fff00)

// Each caller keeps a few blocks, and signs them. A block that two callers got loses a signature.
struct caller {
    volatile uint32_t *blocks[3];
    volatile uint32_t turns, faults;
};

static void take_a_turn(struct caller *caller, bool allocating) {
    volatile uint32_t **slot = &caller->blocks[caller->turns++ % 3];
    if (*slot != NULL && **slot != (uintptr_t)slot) caller->faults++;
    heap_free((void *)*slot);
    *slot = allocating ? heap_malloc(1 + caller->turns % 70) : NULL;
    if (*slot != NULL) **slot = (uintptr_t)slot;
    if (*slot == NULL && allocating) caller->faults++;
}

static struct caller first, other;
static volatile bool stopping, stopped;

void on_interrupt(void) { take_a_turn(&other, true); }

void second_main(void) {
    for (uint32_t pause = 0; !stopping; pause++) {
        for (volatile uint32_t left = pause % 5; left != 0; left--) {
        }
        take_a_turn(&other, true);
    }
    for (stopped = true;;) {
    }
}

#ifdef __vexriscv__
static void interrupt_after(uint32_t cycles) { *(volatile uint32_t *)PROBE_ADDRESS = cycles; }

static __attribute__((interrupt("machine"))) void interrupted(void) {
    interrupt_after(0);
    on_interrupt();
    // The line must have fallen before the return.
    (void)*(volatile uint32_t *)PROBE_ADDRESS;
}

static void allow_interrupts(void) {
    __asm__ volatile("csrw mtvec, %0\ncsrs mie, %1" ::"r"(interrupted), "r"(0x80));
    unlock(8);
}
#else
static void interrupt_after(uint32_t cycles) {
    __asm__ volatile(".insn r 0x0b, 6, 5, x0, %0, x0" ::"r"(cycles) : "memory");
}

static void allow_interrupts(void) {
    memcpy(INTERRUPT_VECTOR, interrupt_vector, (size_t)(reset_vector - interrupt_vector));
    memcpy(RESET_VECTOR, reset_vector, (size_t)(end_of_vectors - reset_vector));
    unlock(0);
}
#endif

int main(void) {
    allow_interrupts();
    if (SECOND_CPU) {
        ((volatile uint32_t *)RESET_VECTOR)[-1] = 1;
        while (first.turns < 500) take_a_turn(&first, true);
        for (stopping = true; !stopped;) {
        }
    } else {
        // The delay grows until the interrupt comes well after the whole turn.
        for (uint32_t delay = 1, too_late = 0; too_late < 20; delay++) {
            uint32_t before = other.turns;
            interrupt_after(delay);
            take_a_turn(&first, true);
            too_late += other.turns == before;
            while (other.turns == before) {
            }
        }
    }
    printf("turns %lu %lu\n", first.turns, other.turns);
    for (int slot = 0; slot < 6; slot++) take_a_turn(slot < 3 ? &first : &other, false);
    struct heap_counters counters = heap_read_counters();
    CHECK(first.faults + other.faults + counters.bad_frees + counters.in_use == 0);
    return 0;
}
