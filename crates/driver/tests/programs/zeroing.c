// On the LiteX example, calloc takes no more cycles than malloc and the C library's memset.

#include <string.h>

#include "board.h"
#include "check.h"

static void *with_calloc(size_t size) { return heap_calloc(1, size); }
static void *with_memset(size_t size) { return memset(heap_malloc(size), 0, size); }

// The second call is the one timed, with its code in the cache.
static uint32_t cycles(void *(*volatile zeroed)(size_t), size_t size) {
    heap_free(memset(zeroed(size), 0xff, size));
    uint32_t start = HOST[0];
    unsigned char *block = zeroed(size);
    uint32_t end = HOST[0];
    for (size_t at = 0; at < size; at++) CHECK(block[at] == 0);
    heap_free(block);
    return end - start;
}

int main(void) {
    static const size_t sizes[] = {4000, 65536};
    for (size_t each = 0; each < sizeof sizes / sizeof *sizes; each++) {
        uint32_t ours = cycles(with_calloc, sizes[each]), theirs = cycles(with_memset, sizes[each]);
        printf("%zu bytes: calloc %lu, malloc and memset %lu\n", sizes[each], ours, theirs);
        CHECK(ours <= theirs);
    }
    return conclude(0);
}
