// ---- The part of the core's range that is the heap, and how it is emptied.

// Whether the lists in the heap were written after boot code had its turn with that RAM.
static volatile bool prefix_started;

// The books share no line of the CPU's cache with anything else.
#define BOOKS_ALIGNMENT (PREFIX_CACHE_WRITE_BACK > 64 ? PREFIX_CACHE_WRITE_BACK : 64u)

// Takes a block for each bit of `bytes`, from the highest down.
ALWAYS_INLINE void take_powers_of_two(uint32_t bytes) {
    for (uint32_t piece = 1u << 31; piece != 0; piece /= 2) {
        if (bytes & piece) put(PREFIX_REG_ALLOC, piece);
    }
}

// A buddy heap begins as falling powers of two, and an alloc takes from the smallest that fits. So
// this takes them all, and gives back the one that holds the heap's start, to cut that alone.
ALWAYS_INLINE void keep_the_first_buddies(void) {
    const uint32_t end = HEAP_END;
    take_powers_of_two(end);
    for (uint32_t piece = 1u << 31, at = 0; piece != 0; at += end & piece, piece /= 2) {
        if ((end & piece) == 0 || at + piece <= KEPT_BYTES) continue;
        put(PREFIX_REG_FREE, PREFIX_BASE + at);
        if (at < KEPT_BYTES) take_powers_of_two(KEPT_BYTES - at);
    }
}

// Makes the core grant all that lies before the heap's start.
RARE void keep_the_start(void) {
#if PREFIX_FEATURE_SIZED_FREE
    // ema grants from the top, and frees any chunks that are live.
    take_powers_of_two(HEAP_END);
    put(PREFIX_REG_FREE_SIZE, HEAP_BYTES);
    put(PREFIX_REG_FREE, PREFIX_BASE + KEPT_BYTES);
#else
    if (!PREFIX_FEATURE_POWER_OF_TWO) {
        put(PREFIX_REG_ALLOC, KEPT_BYTES);
        return;
    }
    keep_the_first_buddies();
#endif
    // The whole heap was taken for a moment, which is no peak of the program's.
    put(PREFIX_REG_CLEAR, 0);
}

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
#else
    if (DIRTY_LINES) PREFIX_CACHE_FLUSH(header_of(FIRST_ADDRESS), HEAP_END);
    PREFIX_FENCE();
    put(PREFIX_REG_INIT, HEAP_END);
#endif
    if (KEPT_BYTES != 0) keep_the_start();
#if PREFIX_FEATURE_SIZED_FREE
    for (uint32_t chunk = 0; chunk < PREFIX_HEAP_SIZE / PREFIX_MIN_BLOCK; chunk++) {
        prefix_chunks[chunk] = 0;
    }
#endif
    if (PREFIX_FEATURE_SHARES_HEAP) prefix_started = true;
}
