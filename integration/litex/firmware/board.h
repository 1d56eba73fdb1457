// The simulator's host device, and the CPU's interrupt lock.

#ifndef BOARD_H
#define BOARD_H

#define HOST_ADDRESS 0x90000000
// The benchmarks' device that counts misses and raises interrupts.
#define PROBE_ADDRESS 0x90001000

#ifndef __ASSEMBLER__
#include <stdint.h>

#define HOST ((volatile uint32_t *)HOST_ADDRESS)
enum { HOST_PRINT, HOST_EXIT, HOST_SHOW_LIFE };

#ifdef __picorv32__
static inline uintptr_t mask_interrupts(uintptr_t mask) {
    __asm__ volatile(".insn r 0x0b, 6, 3, %0, %1, x0" : "=r"(mask) : "r"(mask) : "memory");
    return mask;
}

static inline uintptr_t lock(void) { return mask_interrupts(UINTPTR_MAX); }
static inline void unlock(uintptr_t state) { mask_interrupts(state); }
#else
static inline uintptr_t lock(void) {
    uintptr_t status;
    __asm__ volatile("csrrci %0, mstatus, 8" : "=r"(status)::"memory");
    return status & 8;
}

static inline void unlock(uintptr_t state) {
    __asm__ volatile("csrs mstatus, %0" ::"r"(state) : "memory");
}
#endif

#endif
#endif
