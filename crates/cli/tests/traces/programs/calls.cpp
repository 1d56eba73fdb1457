// Makes every kind of call once, each with a size of its own, and some calls that fail.
#include <malloc.h>
#include <mcheck.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

int main() {
    mtrace();
    volatile size_t huge = SIZE_MAX / 4;
    void *block = realloc(nullptr, 101);
    block = realloc(block, 102);
    block = reallocarray(block, 103, 1);
    if (malloc(huge) || calloc(huge, 8) || reallocarray(block, huge, 8) || realloc(block, 0)) return 1;
    free(nullptr);
    free(malloc(0));
    free(calloc(26, 4));
    free(memalign(64, 105));
    free(valloc(106));
    if (posix_memalign(&block, 3, 1) == 0 || posix_memalign(&block, 64, 107) != 0) return 1;
    free(block);
    free(aligned_alloc(64, 128));
    free(strdup("ten bytes"));
    delete new int64_t;
    delete[] new (std::nothrow) char[109];
    operator delete(operator new(256, std::align_val_t{64}), std::align_val_t{64});
    return malloc_usable_size(malloc(110)) < 110;
}
