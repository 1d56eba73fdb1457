// ---- Pools.

#if PREFIX_FEATURE_POOLS
_Static_assert(PREFIX_POOL_ALIGNMENT >= ALIGNMENT, "each pool's size must be a multiple of the alignment");

static const uint32_t prefix_pool_sizes[] = {PREFIX_POOL_SIZES};

// Whether a new block of `size` bytes would come from the pool of this one, which can hold `held`.
// A realloc keeps a block only then, so that each pool holds just the sizes that it was made for.
ALWAYS_INLINE bool may_keep(const void *pointer, size_t held, size_t size) {
    size_t pool = 0;
    while (pool + 1 < PREFIX_POOL_COUNT && prefix_pool_sizes[pool] < size) pool++;
    if (prefix_pool_sizes[pool] != held) return false;
    if (!any_shifts()) return true;
    uintptr_t state = enter();
    bool is_padded = shift_of(pointer) != 0;
    leave_section(state);
    return !is_padded;
}

bool prefix_read_pool(size_t number, struct prefix_pool *pool) {
    static const uint32_t blocks[] = {PREFIX_POOL_BLOCKS};
    if (number >= PREFIX_POOL_COUNT) return false;
    pool->size = prefix_pool_sizes[number];
    pool->blocks = blocks[number];
    uintptr_t state = enter();
    PREFIX_WRITE_FENCE();
    put(PREFIX_REG_POOL, (uint32_t)number);
    pool->free = PREFIX_READ(PREFIX_REG_POOL_FREE);
    pool->least_free = PREFIX_READ(PREFIX_REG_POOL_LEAST);
    leave_section(state);
    return true;
}
#else
// Whether the new request with its header is more than half of the block, or half is less than a minimum block.
ALWAYS_INLINE bool may_keep(const void *pointer, size_t held, size_t size) {
    (void)pointer;
    size_t half = (held + PREFIX_HEADER + PAD) / 2;
    return half < PREFIX_MIN_BLOCK || request_for(size) + PREFIX_HEADER > half;
}
#endif
