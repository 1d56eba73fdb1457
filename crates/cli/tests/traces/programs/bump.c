// The least allocator that can stand in for libc's.
#include <stdlib.h>

void *malloc(size_t size) {
    static _Alignas(16) char heap[1 << 20];
    static size_t used;
    void *block = heap + used;
    used += (size + 16) / 16 * 16;
    return used <= sizeof heap ? block : NULL;
}

void *calloc(size_t count, size_t size) { return malloc(count * size); }

void free(void *block) { (void)block; }
