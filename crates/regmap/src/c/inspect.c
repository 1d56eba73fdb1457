// ---- Looking into the heap.

#if PREFIX_FEATURE_INSPECT
// Gives 0 if the core refuses.
ALWAYS_INLINE uint32_t inspect(uint32_t request, uint32_t address) {
    uintptr_t state = enter();
    put(request, address);
    poll_while(PREFIX_PROGRESS_UNANSWERED_MASK);
    uint32_t bytes = PREFIX_READ(PREFIX_REG_ADDRESS);
    leave_section(state);
    return bytes;
}

size_t prefix_largest_free(void) { return inspect(PREFIX_REG_LARGEST, 0) & ~ROUNDING; }

bool prefix_walk(struct prefix_extent *extent) {
    uintptr_t offset = extent->bytes == 0 ? 0 : (uintptr_t)extent->start - FIRST_POINTER + extent->bytes;
    if (offset < KEPT_BYTES) offset = KEPT_BYTES;
    // Only if the heap has changed since the last step does no extent start where that one ended.
    for (; offset < HEAP_END; offset += GRAIN) {
        uint32_t address = FIRST_ADDRESS + (uint32_t)offset, answer = inspect(PREFIX_REG_EXTENT, address);
        if (answer == 0) continue;
        extent->start = pointer_to(address);
        extent->bytes = answer & ~1u;
        extent->live = (answer & 1u) != 0;
        return true;
    }
    return false;
}

static char *append(char *to, const char *text) {
    while ((*to = *text++) != 0) to++;
    return to;
}

static char *append_hex(char *to, uintptr_t number) {
    to = append(to, " 0x");
    unsigned digits = 1;
    while (digits < 2 * sizeof number && number >> 4 * digits != 0) digits++;
    while (digits != 0) *to++ = "0123456789abcdef"[number >> 4 * --digits & 15];
    return to;
}

void prefix_dump(void (*print)(const char *line)) {
    char line[64];
    uint32_t check = 0;
    struct prefix_extent extent;
    print("~map1 begin\n");
    for (extent.bytes = 0; prefix_walk(&extent);) {
        char *end = append(line, extent.live ? "~map1 live" : "~map1 free");
        append(append_hex(append_hex(end, (uintptr_t)extent.start), extent.bytes), "\n");
        print(line);
        check = (check * 33 + (uint32_t)(uintptr_t)extent.start) * 33 + (uint32_t)extent.bytes + extent.live;
    }
    append(append_hex(append(line, "~map1 end"), check), "\n");
    print(line);
}
#endif

struct free_blocks {
    size_t count, smallest, largest;
};

ALWAYS_INLINE void note_free_blocks(struct free_blocks *all, size_t count, size_t bytes) {
    if (count == 0) return;
    if (all->count == 0 || bytes < all->smallest) all->smallest = bytes;
    if (bytes > all->largest) all->largest = bytes;
    all->count += count;
}

#if PREFIX_FEATURE_POWER_OF_TWO
// The bytes that a caller gets of the lowest or the highest size that is free.
static size_t free_buddy(bool highest) {
    uintptr_t state = enter();
    PREFIX_WRITE_FENCE();
    uint32_t levels = PREFIX_READ(PREFIX_REG_STOCKED) & PREFIX_STOCKED_LEVELS_MASK;
    leave_section(state);
    while (highest && (levels & (levels - 1)) != 0) levels &= levels - 1;
    const size_t bytes = (levels & -levels) * PREFIX_MIN_BLOCK;
    return bytes < GRAIN || bytes <= PREFIX_HEADER + PAD ? 0 : bytes - PREFIX_HEADER - PAD;
}

size_t prefix_largest_free(void) {
    if (must_start()) start_the_heap();
    return free_buddy(true);
}
#endif

// Each is 0 where the core cannot tell.
ALWAYS_INLINE struct free_blocks survey_free_blocks(void) {
    struct free_blocks all;
    all.count = all.smallest = all.largest = 0;
#if PREFIX_FEATURE_INSPECT
    struct prefix_extent extent;
    for (extent.bytes = 0; prefix_walk(&extent);) note_free_blocks(&all, !extent.live, extent.bytes);
#elif PREFIX_FEATURE_POOLS
    struct prefix_pool pool;
    for (size_t number = 0; prefix_read_pool(number, &pool); number++) note_free_blocks(&all, pool.free, pool.size);
#elif PREFIX_FEATURE_POWER_OF_TWO
    all.smallest = free_buddy(false);
    all.largest = free_buddy(true);
#endif
    return all;
}

#if PREFIX_FEATURE_POOLS
size_t prefix_largest_free(void) { return survey_free_blocks().largest; }
#endif

void prefix_add_totals(struct prefix_totals *totals) {
    const struct prefix_counters counters = prefix_read_counters();
    totals->bytes += HEAP_BYTES;
    totals->in_use += counters.in_use;
    totals->peaks += counters.peak;
    totals->free_blocks += survey_free_blocks().count;
#ifdef PREFIX_NEXT
    NEXT(add_totals)(totals);
#endif
}
