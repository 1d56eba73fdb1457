// ---- The part of the core's range that is the heap, and how it is emptied.

#if PREFIX_FEATURE_BOOKS
// As offsets in the core's range. The books lie from the heap's end on. The core grants all that lies
// before the heap's start as one block, which the driver keeps. All are 0 before prefix_start.
static struct {
    uint32_t start, end, books;
} prefix_bounds;
// The bytes that the core counts as in use although no caller has them, and where the heap ends.
#define KEPT_BYTES (prefix_bounds.start)
#define HEAP_END (prefix_bounds.end)
#else
#define KEPT_BYTES 0u
#define HEAP_END PREFIX_HEAP_SIZE
#endif
#define HEAP_BYTES (HEAP_END - KEPT_BYTES)

// Whether the lists in the heap were written after boot code had its turn with that RAM.
static volatile bool prefix_started;

static void empty_the_heap(void) {
#if PREFIX_FEATURE_BOOKS
    if (HEAP_END == 0) return;
    // No line that boot code or an old block left dirty may be written over the books later.
    PREFIX_CACHE_FLUSH(header_of(PREFIX_BASE + prefix_bounds.books), PREFIX_BOOKS_VALUE);
    DEVICE_FENCE();
    put(PREFIX_REG_OPERAND, PREFIX_BASE + prefix_bounds.books);
    put(PREFIX_REG_INIT, HEAP_END);
    // This polls on any bus, as one may give up on an access that waits for as long as an init takes.
    while (PREFIX_READ(PREFIX_REG_PROGRESS) & PREFIX_PROGRESS_BUSY_MASK) {
    }
    put(PREFIX_REG_ALLOC, KEPT_BYTES);
#else
    if (DIRTY_LINES) PREFIX_CACHE_FLUSH(header_of(FIRST_ADDRESS), PREFIX_HEAP_SIZE);
    PREFIX_FENCE();
    put(PREFIX_REG_INIT, PREFIX_HEAP_SIZE);
#endif
#if PREFIX_FEATURE_SIZED_FREE
    for (uint32_t chunk = 0; chunk < PREFIX_HEAP_SIZE / PREFIX_MIN_BLOCK; chunk++) {
        prefix_chunks[chunk] = 0;
    }
#endif
    if (PREFIX_FEATURE_SHARES_HEAP) prefix_started = true;
}
