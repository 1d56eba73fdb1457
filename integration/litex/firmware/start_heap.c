// Before main, gives the core all the RAM that the linker left.

#include <stdlib.h>

#include "heap.h"

extern char __heap_start[], __heap_end[];

// Its priority puts it before other constructors, which may allocate.
static __attribute__((constructor(101))) void start_heap(void) {
    if (!heap_start(__heap_start, __heap_end - __heap_start)) abort();
}
