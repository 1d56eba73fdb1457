// ---- The next heap, if there is one.

#ifdef PREFIX_NEXT
#if PREFIX_FREERTOS || PREFIX_FEATURE_COLLECT
#error "PREFIX_NEXT cannot go with FreeRTOS's figures or the collector, which see only their own heap"
#endif
#define HAS_NEXT 1
#define JOINED(name, call) name##_##call
#define NAMED(name, call) JOINED(name, call)
#define NEXT(call) NAMED(PREFIX_NEXT, call)
void *NEXT(malloc)(size_t size);
void *NEXT(aligned_alloc)(size_t alignment, size_t size);
void *NEXT(realloc)(void *pointer, size_t size);
void NEXT(free)(void *pointer);
size_t NEXT(usable_size)(const void *pointer);
void NEXT(add_totals)(struct prefix_totals *totals);
#else
// Nothing calls these, but the calls must compile.
#define HAS_NEXT 0
#define NEXT(call) prefix_##call
#endif

// The last heap takes every pointer, and so is the one to refuse a stray.
ALWAYS_INLINE bool is_for_the_next(const void *pointer) {
    return HAS_NEXT && (uintptr_t)pointer - (uintptr_t)(PREFIX_HEAP) - KEPT_BYTES >= HEAP_BYTES;
}
