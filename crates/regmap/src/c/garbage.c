// ---- The collector's state, and what the other calls must tell it.

#if PREFIX_FEATURE_COLLECT

#ifndef PREFIX_MARK_STACK
#define PREFIX_MARK_STACK 32
#endif

#define GRAINS (PREFIX_HEAP_SIZE / GRAIN)

// Bytes of memory. It has no end address, which would be 0 for the last byte that the CPU has.
struct span {
    uintptr_t start, bytes;
};

enum sweep_stage { SWEEP_IS_OVER, FINALISING, FREEING, IN_THE_BACKGROUND };

static struct {
    enum sweep_stage stage;
    // Whether the core knows of this collection, and so marks each block that it grants.
    bool has_begun;
    bool in_finaliser;
    void (*finalise)(void *block);
    // The offset from which garbage has yet to be finalised, and a bound on its bytes.
    uint32_t unfinalised, unmarked_bytes;
    // Garbage that the driver has marked in order to find it, and so must free itself.
    uint32_t condemned;
    // No bit of the bitmap below this one is set.
    uint32_t lowest;
    // Marked blocks that have yet to be scanned.
    size_t depth;
    struct span stack[PREFIX_MARK_STACK];
    // A bit for each grain. While marking, it is set for all that the stack had no room for.
    // Afterwards it is set for the first grain of each condemned block.
    uint32_t bitmap[(GRAINS + 31) / 32];
} prefix_collector;

// It needs no lock: only the thread that collects can still have a pointer to a condemned block.
RARE void strike_off(uint32_t offset) {
    if (offset >= PREFIX_HEAP_SIZE || offset % GRAIN != 0) return;
    uint32_t *bits = &prefix_collector.bitmap[offset / GRAIN / 32], bit = 1u << offset / GRAIN % 32;
    if ((*bits & bit) == 0) return;
    *bits &= ~bit;
    prefix_collector.condemned--;
}

// The block's address may be granted again, and the sweep must leave that new block alone.
ALWAYS_INLINE void before_a_free(uint32_t address) {
    if (__builtin_expect(prefix_collector.condemned != 0, 0)) strike_off(address - FIRST_ADDRESS);
}

// A block that grows before it is marked would use up the bytes of another.
ALWAYS_INLINE void before_a_resize(void) { prefix_collector.unmarked_bytes = UINT32_MAX; }

ALWAYS_INLINE void forget_the_collection(void) {
    prefix_collector.stage = SWEEP_IS_OVER;
    for (uint32_t offset = 0; prefix_collector.condemned != 0; offset += GRAIN) strike_off(offset);
}

#else
ALWAYS_INLINE void before_a_free(uint32_t address) { (void)address; }
ALWAYS_INLINE void before_a_resize(void) {}
ALWAYS_INLINE void forget_the_collection(void) {}
#endif
