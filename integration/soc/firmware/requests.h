// The workloads that workloads.py writes, built into the program. SLOTS comes from -D.

#include <stdint.h>

enum kind { MALLOC, FREE, REALLOC, KINDS };

struct workload {
    uint32_t length;
    struct request {
        uint32_t kind : 2, slot : 30;
        uint32_t size;
    } requests[];
};

#define WORKLOAD(name)                                                     \
    __asm__(".pushsection .rodata\n.balign 4\n" #name ": .incbin \"" #name \
            ".bin\"\n.popsection");                                        \
    extern const struct workload name
