// uintptr_t timed_call(first, second, function): the one stopwatch, whatever the allocator.

    .text
    .globl timed_call
timed_call:
    addi sp, sp, -16
    sw ra, 12(sp)
    sw s0, 8(sp)
    rdcycle s0
    jalr a2
    rdcycle t0
    sub t0, t0, s0

    // Take off what reading the counter costs by itself.
    rdcycle t1
    rdcycle t2
    sub t2, t2, t1
    sub t0, t0, t2
    sw t0, last_call_cycles, t1

    lw s0, 8(sp)
    lw ra, 12(sp)
    addi sp, sp, 16
    ret
