#if PREFIX_FEATURE_COLLECT
// ---- A conservative collector. The core keeps the marks, and finds the garbage.
//
// The core names a dead block only as it frees it, which is too late for a finaliser or for the note
// of a padded block. The driver finds those by marking them: a mark that is new shows garbage.

typedef uintptr_t __attribute__((may_alias)) maybe_pointer;
_Static_assert(ALIGNMENT >= sizeof(maybe_pointer), "the collector needs blocks aligned for pointers");

// The most places that one step of a sweep looks at.
#define LOOKS_A_STEP 16

// Gives the bytes of the block at this offset, unless it was marked already or there is none.
ALWAYS_INLINE uint32_t mark_block(uint32_t offset) {
    put(PREFIX_REG_MARK, FIRST_ADDRESS + offset);
    uint32_t bytes = PREFIX_READ(PREFIX_REG_ADDRESS);
    if (bytes != 0) {
        prefix_collector.has_begun = true;
        prefix_collector.unmarked_bytes -= bytes;
    }
    return bytes;
}

ALWAYS_INLINE void set_bit_of(uint32_t grain) {
    prefix_collector.bitmap[grain / 32] |= 1u << grain % 32;
    if (grain < prefix_collector.lowest) prefix_collector.lowest = grain;
}

// Raises `lowest` over at most this many words of the bitmap, and says whether its bit is set.
ALWAYS_INLINE bool find_a_bit(uint32_t words) {
    uint32_t grain = prefix_collector.lowest, bits = 0;
    for (; words != 0 && grain < GRAINS; words--, grain = (grain | 31) + 1) {
        bits = prefix_collector.bitmap[grain / 32] >> grain % 32;
        if (bits != 0) break;
    }
    for (; bits != 0 && bits % 2 == 0; bits /= 2) grain++;
    prefix_collector.lowest = grain;
    return bits != 0;
}

// ---- Marking.

RARE void postpone(uint32_t offset, uint32_t bytes) {
    for (uint32_t grain = offset / GRAIN; grain < (offset + bytes) / GRAIN; grain++) set_bit_of(grain);
}

// Marks each block that one of these whole, aligned words points to.
ALWAYS_INLINE void scan_words(struct span words) {
    for (uintptr_t at = words.start; at != words.start + words.bytes; at += sizeof(maybe_pointer)) {
        uintptr_t pointer = *(const maybe_pointer *)at, offset = pointer - FIRST_POINTER;
        if (offset >= PREFIX_HEAP_SIZE || offset % (MAY_SHIFT ? ALIGNMENT : GRAIN) != 0) continue;
        uintptr_t state = enter();
        uint32_t shift = shift_of((void *)pointer), bytes = mark_block((uint32_t)offset - shift);
        leave_section(state);
        if (bytes == 0) continue;
        if (prefix_collector.depth < PREFIX_MARK_STACK) {
            prefix_collector.stack[prefix_collector.depth++] = (struct span){pointer, bytes - shift};
        } else {
            postpone((uint32_t)offset, bytes - shift);
        }
    }
}

ALWAYS_INLINE bool next_to_scan(struct span *words) {
    if (prefix_collector.depth != 0) {
        *words = prefix_collector.stack[--prefix_collector.depth];
        return true;
    }
    if (!find_a_bit(UINT32_MAX)) return false;
    uint32_t grain = prefix_collector.lowest;
    prefix_collector.bitmap[grain / 32] &= ~(1u << grain % 32);
    *words = (struct span){FIRST_POINTER + grain * GRAIN, GRAIN};
    return true;
}

static void mark_all_from(uintptr_t start, uintptr_t bytes) {
    uintptr_t unaligned = -start % sizeof(maybe_pointer);
    if (bytes < unaligned) return;
    struct span words = {start + unaligned, (bytes - unaligned) & -sizeof(maybe_pointer)};
    do scan_words(words);
    while (next_to_scan(&words));
}

// Shortens `part` until it lies wholly inside these bytes or wholly outside, and says if inside.
ALWAYS_INLINE bool clip_to(struct span *part, uintptr_t start, uintptr_t bytes) {
    uintptr_t into = part->start - start, to_the_edge = into < bytes ? bytes - into : -into;
    if (to_the_edge < part->bytes) part->bytes = to_the_edge;
    return into < bytes;
}

// A root such as all of .bss may hold the heap and the driver's own state, which keep nothing alive.
static void mark_root(uintptr_t start, uintptr_t end) {
    const uintptr_t heap = FIRST_POINTER + KEPT_BYTES, heap_bytes = HEAP_BYTES;
    uintptr_t bytes = end > start || end == 0 ? end - start : 0;
    bool is_a_block = start - heap < heap_bytes && bytes <= heap_bytes - (start - heap);
    while (bytes != 0) {
        struct span part = {start, bytes};
        bool is_own = (!is_a_block && clip_to(&part, heap, heap_bytes)) ||
                      clip_to(&part, (uintptr_t)&prefix_collector, sizeof prefix_collector) ||
                      clip_to(&part, (uintptr_t)&prefix_notes, sizeof prefix_notes);
        if (!is_own) mark_all_from(part.start, part.bytes);
        start += part.bytes, bytes -= part.bytes;
    }
}

// ---- Sweeping.

ALWAYS_INLINE void condemn(uint32_t offset) {
    set_bit_of(offset / GRAIN);
    prefix_collector.condemned++;
}

// It recurses no deeper than the tree of notes is.
static void condemn_dead_notes(uint32_t link) {
    for (; link != 0; link = note_at(link)->child[1]) {
        uint32_t offset = link - note_at(link)->shift;
        if (mark_block(offset) != 0) condemn(offset);
        condemn_dead_notes(note_at(link)->child[0]);
    }
}

// From here on, the core may free whatever is not marked.
static void stop_finalising(void) {
    prefix_collector.stage = FREEING;
    if (!any_shifts()) return;
    uintptr_t state = enter();
    condemn_dead_notes(prefix_notes);
    leave_section(state);
}

// The pointer that the program was given for the live block at this offset.
ALWAYS_INLINE void *given_pointer(uint32_t offset) {
    uintptr_t block = FIRST_POINTER + offset;
    if (!any_shifts()) return (void *)block;
    uintptr_t state = enter();
    // Any block may start with such a number, but only a padded one has the note to match.
    uint32_t shift = *(const word *)block;
    if (shift_of((void *)(block + shift)) != shift) shift = 0;
    leave_section(state);
    return (void *)(block + shift);
}

static void finalise_a_block(void) {
    for (int looks = 0; looks < LOOKS_A_STEP; looks++) {
        uint32_t offset = prefix_collector.unfinalised;
        if (offset >= PREFIX_HEAP_SIZE || prefix_collector.unmarked_bytes == 0) {
            prefix_collector.stage = FREEING;
            return;
        }
        uintptr_t state = enter();
        uint32_t dead = mark_block(offset), bytes = dead;
        if (KNOWS_SIZES && dead == 0 && was_accepted()) bytes = block_size(FIRST_ADDRESS + offset);
        leave_section(state);
        prefix_collector.unfinalised += bytes < GRAIN ? GRAIN : bytes;
        if (dead == 0) continue;
        condemn(offset);
        prefix_collector.in_finaliser = true;
        prefix_collector.finalise(given_pointer(offset));
        prefix_collector.in_finaliser = false;
        return;
    }
}

static void free_a_condemned_block(void) {
    if (!find_a_bit(LOOKS_A_STEP)) return;
    prefix_free(given_pointer(prefix_collector.lowest * GRAIN));
}

// Says whether there was one left.
ALWAYS_INLINE bool free_an_unmarked_block(void) {
    uintptr_t state = enter();
    put(PREFIX_REG_SWEEP, 0);
    bool was_freed = answer() != NULL;
    leave_section(state);
    return was_freed;
}

bool prefix_sweep(size_t steps) {
    if (prefix_collector.in_finaliser) return true;
    for (; steps != 0 && prefix_collector.stage == FINALISING; steps--) finalise_a_block();
    for (; steps != 0 && prefix_collector.condemned != 0; steps--) free_a_condemned_block();
    enum sweep_stage stage = prefix_collector.stage;
    if (stage == SWEEP_IS_OVER) return true;
    for (; steps != 0; steps--) {
        bool goes_on = stage == IN_THE_BACKGROUND
                           ? (PREFIX_READ(PREFIX_REG_PROGRESS) & PREFIX_PROGRESS_SWEEPING_MASK) != 0
                           : free_an_unmarked_block();
        if (!goes_on) {
            prefix_collector.stage = SWEEP_IS_OVER;
            return true;
        }
    }
    return false;
}

void prefix_sweep_in_background(void) {
    if (prefix_collector.in_finaliser) return;
    if (prefix_collector.stage == FINALISING) stop_finalising();
    if (prefix_collector.stage != FREEING) return;
    while (prefix_collector.condemned != 0) free_a_condemned_block();
    prefix_collector.stage = IN_THE_BACKGROUND;
    uintptr_t state = enter();
    put(PREFIX_REG_SWEEP_ALL, 0);
    leave_section(state);
}

void prefix_mark(const struct prefix_range *roots, size_t count, void (*finalise)(void *block)) {
    if (prefix_collector.in_finaliser) return;
    // The core would take these marks for those of the last collection.
    prefix_sweep(SIZE_MAX);
    prefix_collector.finalise = finalise;
    prefix_collector.has_begun = false;
    prefix_collector.unfinalised = KEPT_BYTES;
    prefix_collector.lowest = GRAINS;
    uintptr_t state = enter();
    prefix_collector.unmarked_bytes = PREFIX_READ(PREFIX_REG_IN_USE);
    // What lies before the heap is neither garbage, nor scanned if some word points to it.
    if (KEPT_BYTES != 0) mark_block(0);
    leave_section(state);

    for (size_t root = 0; root < count; root++) {
        mark_root((uintptr_t)roots[root].start, (uintptr_t)roots[root].end);
    }
    prefix_collector.stage = FINALISING;
    if (finalise == NULL) stop_finalising();
    // Until a mark or a sweep has begun the collection, no new block would be safe from it.
    while (!prefix_collector.has_begun && prefix_collector.stage == FINALISING) finalise_a_block();
    if (!prefix_collector.has_begun) prefix_sweep(1);
}
#endif
