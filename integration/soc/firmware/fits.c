// Exits with 0 if the trace runs on a heap whose size a read of the host gives. It needs no clock.

#include "bench.h"
#include "requests.h"

WORKLOAD(trace);

static void *blocks[SLOTS];

int main(void) {
    bench_start(HOST[0]);
    for (const struct request *next = trace.requests; next != trace.requests + trace.length; next++) {
        void **block = &blocks[next->slot];
        if (next->kind == FREE) {
            bench_free(*block);
            continue;
        }
        *block = next->kind == MALLOC ? bench_malloc(next->size) : bench_realloc(*block, next->size);
        if (*block == NULL) return 1;
    }
    return 0;
}
