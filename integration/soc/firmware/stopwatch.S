// The one stopwatch, whatever the allocator. What lies between two readings fits one line of a cache.

#include "board.h"

// VexRiscv has no cycle counter as LiteX builds it. A load also waits for the stores before it.
#ifdef __vexriscv__
#define NOW(register) lw register, 0(s1)
#else
#define NOW(register) rdcycle register
#endif

.macro begin name
    .globl \name
\name:
    addi sp, sp, -48
    sw ra, 0(sp)
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    sw s\number, 4 + 4 * \number(sp)
    .endr
    li s1, HOST_ADDRESS
    mv s2, a0
.endm

// The first reading only lets the stores above drain.
.macro start
#ifdef HAS_PROBE
    li s7, PROBE_ADDRESS
    lw s6, 0(s7)
#endif
    .balign 32
    NOW(s0)
    NOW(s0)
.endm

    .section .text.startup.timed, "ax"
begin time_nothing
    start
    NOW(t0)
    j end

begin time_one
    lw t1, 0(s2)
    lw a0, 4(s2)
    lw a1, 8(s2)
    start
    jalr t1
    NOW(t0)
    sw a0, 12(s2)
    j end

begin time_two
    lw t1, 0(s2)
    lw a0, 4(s2)
    lw s3, 16(s2)
    lw s4, 20(s2)
    start
    jalr t1
    mv s5, a0
    mv a0, s4
    jalr s3
    NOW(t0)
    sw s5, 12(s2)
    sw a0, 28(s2)

end:
#ifdef HAS_PROBE
    lw t1, 0(s7)
    sub t1, t1, s6
    sw t1, refills, t2
#endif
    sub a0, t0, s0
    lw ra, 0(sp)
    .irp number, 0, 1, 2, 3, 4, 5, 6, 7
    lw s\number, 4 + 4 * \number(sp)
    .endr
    addi sp, sp, 48
    ret
