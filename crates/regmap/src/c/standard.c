// ---- The C library's allocator. One function left out would bring in the library's own heap.

#if PREFIX_STANDARD_NAMES

#ifndef PREFIX_ERRNO
#define PREFIX_ERRNO __STDC_HOSTED__
#endif

#if __has_include(<errno.h>)
#include <errno.h>
#endif
#if PREFIX_ERRNO && defined(errno)
#define SET_ERRNO(code) (errno = (code))
#else
#define SET_ERRNO(code) ((void)(code))
#endif

// picolibc has a newlib.h too, but none of the reentrant functions.
#if __has_include(<newlib.h>)
#include <newlib.h>
#ifndef __PICOLIBC__
#include <sys/reent.h>
#define IS_NEWLIB
#endif
#endif

// Linux, newlib and picolibc agree on these.
#ifndef ENOMEM
#define ENOMEM 12
#define EINVAL 22
#endif

#define PAGE_BYTES ((size_t)4096)

// The library's own calls of these come to light only after -flto has dropped what seems unused.
#define EXPORTED __attribute__((used))

// Programs take NULL to mean that memory is exhausted, so a size of 0 gets a block of its own.
ALWAYS_INLINE size_t at_least_1(size_t size) { return size + (size == 0); }

// The bodies of the functions that give a block. A realloc to 0 frees one, and its NULL is no error.
#define CHECKED(call, null_is_error, cause, set_error)                           \
    void *block = (call);                                                        \
    if (__builtin_expect(block == NULL, 0) && (null_is_error)) set_error(cause); \
    return block
#define MALLOC(size, set_error) CHECKED(allocate(at_least_1(size)), true, ENOMEM, set_error)
#define CALLOC(count, size, set_error) \
    CHECKED(count != 0 && size != 0 ? prefix_calloc(count, size) : prefix_malloc(1), true, ENOMEM, set_error)
#define REALLOC(pointer, size, set_error)                                       \
    CHECKED(prefix_realloc(pointer, pointer == NULL ? at_least_1(size) : size), \
            size != 0 || pointer == NULL, ENOMEM, set_error)
#define MEMALIGN(alignment, size, set_error)                         \
    CHECKED(prefix_aligned_alloc(alignment, at_least_1(size)), true, \
            is_power_of_two(alignment) ? ENOMEM : EINVAL, set_error)

ALWAYS_INLINE size_t whole_pages(size_t size) {
    return saturating_sum(size, PAGE_BYTES - 1) & -PAGE_BYTES;
}

EXPORTED void *malloc(size_t size) { MALLOC(size, SET_ERRNO); }
EXPORTED void *calloc(size_t count, size_t size) { CALLOC(count, size, SET_ERRNO); }
EXPORTED void *realloc(void *pointer, size_t size) { REALLOC(pointer, size, SET_ERRNO); }
EXPORTED void *aligned_alloc(size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_ERRNO); }
EXPORTED void *memalign(size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_ERRNO); }
EXPORTED void *valloc(size_t size) { MEMALIGN(PAGE_BYTES, size, SET_ERRNO); }
EXPORTED void *pvalloc(size_t size) { MEMALIGN(PAGE_BYTES, whole_pages(size), SET_ERRNO); }
EXPORTED void free(void *pointer) __attribute__((alias("prefix_free")));
EXPORTED void cfree(void *pointer) { prefix_free(pointer); }

// A driver named malloc has this one already.
#define IS_NAMED_<NAME>
#ifndef IS_NAMED_malloc
EXPORTED size_t malloc_usable_size(void *pointer) { return prefix_usable_size(pointer); }
#endif

EXPORTED int posix_memalign(void **result, size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || alignment < sizeof(void *)) return EINVAL;
    void *block = prefix_aligned_alloc(alignment, at_least_1(size));
    // POSIX asks for no errno here, but programs count on that of glibc and musl.
    if (block == NULL) return SET_ERRNO(ENOMEM), ENOMEM;
    *result = block;
    return 0;
}

// There is no system to give memory back to.
EXPORTED int malloc_trim(size_t pad) { return (void)pad, 0; }

// As in the <malloc.h> of both libraries, which a driver of that name would hide.
struct mallinfo {
    size_t arena, ordblks, smblks, hblks, hblkhd, usmblks, fsmblks, uordblks, fordblks, keepcost;
};

ALWAYS_INLINE struct mallinfo describe_the_heap(void) {
    struct prefix_totals totals;
    totals.bytes = totals.in_use = totals.peaks = totals.free_blocks = 0;
    prefix_add_totals(&totals);
    struct mallinfo info;
    info.ordblks = totals.free_blocks;
    info.smblks = info.hblks = info.hblkhd = info.fsmblks = info.keepcost = 0;
    info.arena = totals.bytes;
    info.usmblks = totals.peaks;
    info.uordblks = totals.in_use;
    info.fordblks = totals.bytes - totals.in_use;
    return info;
}

#ifdef __PICOLIBC__
// Its own malloc_stats prints what this gives.
EXPORTED struct mallinfo mallinfo(void) { return describe_the_heap(); }
EXPORTED int mallopt(int parameter, int value) { return (void)parameter, (void)value, 0; }
#endif

// newlib keeps mallinfo, mallopt and malloc_stats in one object, and they call these.
#ifdef IS_NEWLIB
#define SET_REENT_ERRNO(code) (__errno_r(reent) = (code))
#define REENT struct _reent *reent __attribute__((unused))

EXPORTED void *_malloc_r(REENT, size_t size) { MALLOC(size, SET_REENT_ERRNO); }
EXPORTED void *_calloc_r(REENT, size_t count, size_t size) { CALLOC(count, size, SET_REENT_ERRNO); }
EXPORTED void *_realloc_r(REENT, void *pointer, size_t size) { REALLOC(pointer, size, SET_REENT_ERRNO); }
EXPORTED void *_memalign_r(REENT, size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_REENT_ERRNO); }
EXPORTED void *_valloc_r(REENT, size_t size) { MEMALIGN(PAGE_BYTES, size, SET_REENT_ERRNO); }
EXPORTED void *_pvalloc_r(REENT, size_t size) { MEMALIGN(PAGE_BYTES, whole_pages(size), SET_REENT_ERRNO); }
EXPORTED void _free_r(REENT, void *pointer) { prefix_free(pointer); }
EXPORTED void _cfree_r(REENT, void *pointer) { prefix_free(pointer); }
EXPORTED size_t _malloc_usable_size_r(REENT, void *pointer) { return prefix_usable_size(pointer); }
EXPORTED struct mallinfo _mallinfo_r(REENT) { return describe_the_heap(); }
EXPORTED int _malloc_trim_r(REENT, size_t pad) { return malloc_trim(pad); }
EXPORTED int _mallopt_r(REENT, int parameter, int value) { return (void)parameter, (void)value, 0; }

#ifndef _REENT_STDERR
#define _REENT_STDERR(reent) ((reent)->_stderr)
#endif

// The reference is weak, to keep stdio out of programs that have none. malloc_stats brings it in.
extern int fiprintf(__FILE *file, const char *format, ...) __attribute__((weak));

EXPORTED void _malloc_stats_r(REENT) {
    if (fiprintf == NULL) return;
    const struct mallinfo info = describe_the_heap();
    fiprintf(_REENT_STDERR(reent), "system bytes     = %10u\nin use bytes     = %10u\n",
             (unsigned)info.arena, (unsigned)info.uordblks);
}
#endif

#endif
