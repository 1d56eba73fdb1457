// What collecting.c needs from a collector. collectors/ has one in hardware and one in software.

#include "bench.h"

void *gc_allocate(size_t size);
// The roots are `count` pointers. `finalise` may be NULL.
void gc_mark(void *const *roots, size_t count, void (*finalise)(void *block));
// Frees about `steps` blocks, and says whether that was all.
bool gc_sweep(size_t steps);
// Sweeps with as little of the CPU as can be, and says whether that is over already.
bool gc_sweep_all(void);
size_t gc_bytes_in_use(void);
