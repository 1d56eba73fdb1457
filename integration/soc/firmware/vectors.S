// Code for the PicoRV32s' vectors, which sharing.c copies there. It runs at any address.

    .option norelax
    .globl interrupt_vector, reset_vector, end_of_vectors
interrupt_vector:
    addi sp, sp, -64
    .set slot, 0
    .irp saved, ra, t0, t1, t2, t3, t4, t5, t6, a0, a1, a2, a3, a4, a5, a6, a7
    sw \saved, slot(sp)
    .set slot, slot + 4
    .endr
    lui ra, %hi(on_interrupt)
    jalr ra, %lo(on_interrupt)(ra)
    .set slot, 0
    .irp saved, ra, t0, t1, t2, t3, t4, t5, t6, a0, a1, a2, a3, a4, a5, a6, a7
    lw \saved, slot(sp)
    .set slot, slot + 4
    .endr
    addi sp, sp, 64
    .insn r 0x0b, 0, 2, x0, x0, x0 // retirq

// The second CPU's stack lies below the vectors.
reset_vector:
    li sp, 0x3ffe00
    lui gp, %hi(__global_pointer$)
    addi gp, gp, %lo(__global_pointer$)
    lui ra, %hi(second_main)
    jalr ra, %lo(second_main)(ra)
end_of_vectors:
