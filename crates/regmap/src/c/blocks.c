// ---- The core's blocks, by its own addresses. A test on constants leaves no instruction behind.

#define ALWAYS_INLINE static inline __attribute__((always_inline, unused))
// A common path ends by jumping to one of these, and so needs no stack frame of its own.
#define RARE static __attribute__((noinline))

// Bytes between the core's payload and the caller's, which make up for a header such as 4.
#define PAD (-PREFIX_HEADER % ALIGNMENT)
// Blocks smaller than the alignment would misalign their neighbours, so none is asked for.
#define ROUNDING (PREFIX_MIN_BLOCK < ALIGNMENT ? ALIGNMENT - 1 : 0)
// Blocks are whole multiples of this, and start at one.
#define GRAIN (PREFIX_MIN_BLOCK < ALIGNMENT ? ALIGNMENT : PREFIX_MIN_BLOCK)
// Where the caller's bytes start in the heap's first block.
#define FIRST_POINTER ((uintptr_t)(PREFIX_HEAP) + PREFIX_HEADER + PAD)
#define FIRST_ADDRESS (PREFIX_BASE + PREFIX_HEADER)
// With a base of 0, a read of the direct window cannot tell the first block from a refusal.
#define USES_WINDOW (PREFIX_FEATURE_DIRECT && PREFIX_BASE != 0)
// Nor can an instruction. The table of sizes that ema needs would take a lock anyway.
#define USES_INSTRUCTIONS (PREFIX_BY_INSTRUCTIONS && PREFIX_BASE != 0 && !PREFIX_FEATURE_SIZED_FREE)
// Whether anything can tell a live block's size.
#define KNOWS_SIZES (PREFIX_FEATURE_SIZED_FREE || PREFIX_FEATURE_QUERY || PREFIX_FEATURE_SHARES_HEAP)

_Static_assert((PREFIX_HEAP_SIZE & ROUNDING) == 0, "--heap must be a multiple of the alignment");

typedef uint32_t __attribute__((may_alias)) word;

// The part of the core's range that is the heap, as offsets. All are 0 before prefix_start. The core
// grants all that lies before the heap's start, and the driver keeps that. Any books follow its end.
static struct {
    uint32_t start, end, books;
} prefix_bounds;
// The bytes that the core counts as in use although no caller has them, and where the heap ends.
#define KEPT_BYTES (prefix_bounds.start)
#define HEAP_END (PREFIX_FEATURE_BOOKS || prefix_bounds.end != 0 ? prefix_bounds.end : PREFIX_HEAP_SIZE)
#define HEAP_BYTES (HEAP_END - KEPT_BYTES)

// What to ask the core for: `size` with its header and pad, rounded up to the alignment if a
// minimum block is less, without the header. A size that would wrap becomes one that no heap holds.
ALWAYS_INLINE uint32_t request_for(size_t size) {
    const uint32_t extra = PREFIX_HEADER + PAD + ROUNDING;
    const size_t largest = UINT32_MAX - extra;
    if (size > largest) return UINT32_MAX;
    return size == 0 ? 0 : (((uint32_t)size + extra) & ~ROUNDING) - PREFIX_HEADER;
}

// The core's address for a pointer. A wide pointer from outside must not wrap into the heap.
ALWAYS_INLINE uint32_t address_of(const void *pointer) {
    uintptr_t offset = (uintptr_t)pointer - FIRST_POINTER;
    if (sizeof offset > 4 && offset > PREFIX_HEAP_SIZE) offset = PREFIX_HEAP_SIZE;
    // With books in memory, the first block is the driver's own. The core refuses the byte after its start.
    if (PREFIX_FEATURE_BOOKS) offset += offset == 0;
    // Elsewhere that check would cost every program cycles.
    if (!PREFIX_FEATURE_BOOKS && TELLS_REFUSALS && offset < KEPT_BYTES) offset = PREFIX_HEAP_SIZE;
    return FIRST_ADDRESS + (uint32_t)offset;
}

ALWAYS_INLINE void *pointer_to(uint32_t address) {
    return (void *)(FIRST_POINTER - FIRST_ADDRESS + address);
}

ALWAYS_INLINE void *header_of(uint32_t address) {
    return (void *)((uintptr_t)(PREFIX_HEAP) + (address - FIRST_ADDRESS));
}

ALWAYS_INLINE bool may_start_a_block(uint32_t address) {
    uint32_t offset = address - FIRST_ADDRESS;
    return offset < PREFIX_HEAP_SIZE && offset % PREFIX_MIN_BLOCK == 0;
}

#if PREFIX_FEATURE_SIZED_FREE
// The core forgets where a block ends. Each live block's chunks stand at its first one; the rest are 0.
static uint16_t prefix_chunks[PREFIX_HEAP_SIZE / PREFIX_MIN_BLOCK];
#define CHUNKS_AT(address) prefix_chunks[((address) - PREFIX_BASE) / PREFIX_MIN_BLOCK]
#endif

// Writes a register. No later access overtakes it.
ALWAYS_INLINE void put(uint32_t offset, uint32_t value) {
    PREFIX_WRITE(offset, value);
    PREFIX_WRITE_FENCE();
}

// A waiting access would hold a shared bus, which the core needs in order to finish.
ALWAYS_INLINE void poll_while(uint32_t progress) {
    if (HAS_MASTER && !PREFIX_CROSSBAR) {
        while (PREFIX_READ(PREFIX_REG_PROGRESS) & progress) {
        }
    }
}

// A lock orders only those CPUs that take it. Through the direct window another may get the block at
// once, so its last owner's writes must be over.
ALWAYS_INLINE void before_giving_up_bytes(void) {
    PREFIX_FENCE();
    if (USES_WINDOW && !PREFIX_SINGLE_CPU) PREFIX_WRITE_FENCE();
}

// Starts a critical section in which the next access may be to any register.
// Each function below needs one, and may leave the core busy.
ALWAYS_INLINE uintptr_t enter(void) {
    uintptr_t state = PREFIX_ENTER();
    // With -flto, the compiler takes a call of malloc or free to leave the driver's own state alone.
    COMPILER_FENCE();
    poll_while(PREFIX_PROGRESS_BUSY_MASK);
    return state;
}

// FreeRTOS reads two counters with no lock, which could hang a bus that the core shares.
#define COPIES_COUNTERS (PREFIX_FREERTOS && HAS_MASTER && !PREFIX_CROSSBAR)
static volatile uint32_t prefix_last_in_use, prefix_last_peak;

ALWAYS_INLINE void leave_section(uintptr_t state) {
    if (COPIES_COUNTERS) {
        poll_while(PREFIX_PROGRESS_BUSY_MASK);
        uint32_t in_use = PREFIX_READ(PREFIX_REG_IN_USE);
        prefix_last_in_use = in_use;
        if (in_use > prefix_last_peak) prefix_last_peak = in_use;
    }
    PREFIX_LEAVE(state);
}

// Makes the CPU see the header that the core has written, which Fast Return does after it answers.
ALWAYS_INLINE void fetch_header(uint32_t address) {
    (void)address;
    (void)PREFIX_READ(PREFIX_REG_IN_USE);
    PREFIX_FENCE();
    PREFIX_CACHE_FLUSH(header_of(address), sizeof(word));
}

// A buddy core's size is arbitrary where no block starts. This gives 0 for one that cannot be right.
ALWAYS_INLINE uint32_t if_a_buddy(uint32_t address, uint32_t bytes) {
    uint32_t offset = address - FIRST_ADDRESS;
    bool is_sound = bytes >= PREFIX_MIN_BLOCK && ((offset | bytes) & (bytes - 1)) == 0;
    return is_sound && bytes <= PREFIX_HEAP_SIZE - offset ? bytes : 0;
}

// The bytes of a live block, header and all; 0 if nothing can tell, or if there is plainly none.
ALWAYS_INLINE uint32_t block_size(uint32_t address) {
#if PREFIX_FEATURE_SIZED_FREE
    return may_start_a_block(address) ? CHUNKS_AT(address) * PREFIX_MIN_BLOCK : 0;
#elif PREFIX_FEATURE_QUERY
    put(PREFIX_REG_QUERY, address);
    poll_while(PREFIX_PROGRESS_BUSY_MASK);
    uint32_t bytes = PREFIX_READ(PREFIX_REG_BLOCK_SIZE);
    return PREFIX_FEATURE_POWER_OF_TWO ? if_a_buddy(address, bytes) : bytes;
#else
    if (!PREFIX_FEATURE_SHARES_HEAP || !may_start_a_block(address)) return 0;
    fetch_header(address);
    // Bit 0 is set while the block is live.
    return if_a_buddy(address, *(const volatile word *)header_of(address) ^ 1u);
#endif
}

ALWAYS_INLINE bool was_accepted(void) {
    poll_while(PREFIX_PROGRESS_UNANSWERED_MASK);
    return PREFIX_READ(PREFIX_REG_STATUS) == 0;
}

// The block that the last request answered with, or NULL.
ALWAYS_INLINE void *answer(void) {
    poll_while(PREFIX_PROGRESS_UNANSWERED_MASK);
    uint32_t address = PREFIX_READ(PREFIX_REG_ADDRESS);
    bool granted = address != 0 || (FIRST_ADDRESS == 0 && PREFIX_READ(PREFIX_REG_STATUS) == 0);
    return granted ? pointer_to(address) : NULL;
}

ALWAYS_INLINE void *take_block(uint32_t request) {
    put(PREFIX_REG_ALLOC, request);
    void *block = answer();
#if PREFIX_FEATURE_SIZED_FREE
    if (block != NULL) CHUNKS_AT(address_of(block)) = (uint16_t)((request - 1) / PREFIX_MIN_BLOCK + 1);
#endif
    if (DIRTY_LINES && block != NULL) {
        // The caller will dirty the header's line, which must not be stale by then.
        poll_while(PREFIX_PROGRESS_BUSY_MASK);
        fetch_header(address_of(block));
    }
    PREFIX_FENCE();
    return block;
}

ALWAYS_INLINE void return_block(uint32_t address) {
    if (DIRTY_LINES) {
        uint32_t bytes = block_size(address);
        if (bytes != 0) PREFIX_CACHE_FLUSH(header_of(address), bytes);
    }
    before_giving_up_bytes();
#if PREFIX_FEATURE_SIZED_FREE
    // The core refuses a size of 0, so a pointer to no live block is counted and does no harm.
    put(PREFIX_REG_FREE_SIZE, block_size(address));
    if (may_start_a_block(address)) CHUNKS_AT(address) = 0;
#endif
    PREFIX_WRITE(PREFIX_REG_FREE, address);
    // A late write would change ADDRESS under the next CPU to take the lock. On one CPU only the
    // counters could tell, and they fence for themselves.
    if (HAS_MASTER || !PREFIX_SINGLE_CPU) PREFIX_WRITE_FENCE();
}
