// ---- This core is reached by instructions, so it needs no PREFIX_REGISTERS, and malloc, calloc and
// free need no critical section unless --base is 0 or the core is ema.

#include "prefix_regs.h"

#if __has_include("prefix_config.h")
#include "prefix_config.h"
#endif
#if __has_include("prefix_platform.h")
#include "prefix_platform.h"
#endif

// One instruction, with a PREFIX_FUNCTION_ and an op that are constants.
#define PREFIX_INSTRUCTION(function, op, first, second)                                            \
    __extension__({                                                                                \
        uint32_t prefix_rd;                                                                        \
        __asm__ volatile(".insn r %1, %2, %3, %0, %z4, %z5"                                        \
                         : "=r"(prefix_rd)                                                         \
                         : "i"(PREFIX_OPCODE), "i"(function), "i"(op), "rJ"(first), "rJ"(second)   \
                         : "memory");                                                              \
        prefix_rd;                                                                                 \
    })

// VexRiscv traps on each of these instructions while bit 31 of CSR 0xbc0 is clear. The driver sets it
// in a constructor, in prefix_probe and in prefix_start. That CSR is also the mask of interrupts, so
// call this after LiteX's irq_setmask(0). For another CPU, define PREFIX_ENABLE() as what that needs.
static inline void prefix_enable(void) {
#if defined(PREFIX_ENABLE)
    PREFIX_ENABLE();
#elif PREFIX_ON_CFU
    // csrs, spelled so that it needs no Zicsr in -march.
    __asm__ volatile(".insn i 0x73, 2, x0, %0, 0xbc0 - 0x1000" ::"r"(1u << 31) : "memory");
#endif
}

// Whether the next two are one instruction each. Otherwise they call prefix_malloc and prefix_free.
#if PREFIX_BASE == 0 || PREFIX_FEATURE_SIZED_FREE || defined(PREFIX_HEAP) || defined(PREFIX_NEXT)
#define PREFIX_INLINES 0
#elif defined(PREFIX_ALIGNMENT)
#define PREFIX_INLINES (PREFIX_MIN_BLOCK >= (PREFIX_ALIGNMENT))
#else
#define PREFIX_INLINES (PREFIX_MIN_BLOCK >= 16)
#endif

static inline __attribute__((always_inline)) void *prefix_malloc_inline(size_t size) {
    if (!PREFIX_INLINES) return prefix_malloc(size);
    return (void *)(uintptr_t)PREFIX_INSTRUCTION(PREFIX_FUNCTION_ANSWER, PREFIX_OP_ALLOC, 0, size);
}

// As prefix_free, but not for a block from prefix_aligned_alloc. With --ops collect or
// PREFIX_ON_REFUSED it is a call.
static inline __attribute__((always_inline)) void prefix_free_inline(void *pointer) {
#ifndef PREFIX_ON_REFUSED
    if (PREFIX_INLINES && !PREFIX_FEATURE_COLLECT) {
        if (pointer != NULL) (void)PREFIX_INSTRUCTION(PREFIX_FUNCTION_POST, PREFIX_OP_FREE, pointer, 0);
        return;
    }
#endif
    prefix_free(pointer);
}

