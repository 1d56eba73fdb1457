// ---- The functions of <NAME>.h.

bool prefix_probe(void) {
    if (__builtin_constant_p(IS_MISALIGNED) && IS_MISALIGNED) prefix_is_misaligned();
    ENABLE();
    // A core with the first ID may lack FEATURES, and CONFIG says all but whether it has the window.
    const bool needs_features = PREFIX_ID_VALUE != 0x68776131u || USES_WINDOW;
    return !IS_MISALIGNED && PREFIX_READ(PREFIX_REG_ID) == PREFIX_ID_VALUE &&
           PREFIX_READ(PREFIX_REG_CONFIG) == PREFIX_CONFIG_VALUE &&
           PREFIX_READ(PREFIX_REG_BASE) == PREFIX_BASE_VALUE &&
           PREFIX_READ(PREFIX_REG_HEAP) == PREFIX_HEAP_VALUE &&
           (!needs_features || PREFIX_READ(PREFIX_REG_FEATURES) == PREFIX_FEATURES_VALUE);
}

ALWAYS_INLINE bool must_start(void) {
    return PREFIX_FEATURE_SHARES_HEAP && PREFIX_START_ON_FIRST_USE && !prefix_started;
}

// Blocks that are live already belong to another CPU or an earlier stage, and must stay so.
static void start_the_heap(void) {
    uintptr_t state = enter();
    if (must_start() && PREFIX_READ(PREFIX_REG_IN_USE) == 0) empty_the_heap();
    prefix_started = true;
    leave_section(state);
}

ALWAYS_INLINE void *ask_for(size_t size) {
#if USES_WINDOW
    // A larger size has no place in the window, and is refused and counted through the registers.
    if (__builtin_expect(size <= PREFIX_HEAP_SIZE, 1)) {
        const uint32_t within = (PREFIX_MIN_BLOCK - 1) | ROUNDING, bytes = ((uint32_t)size + within) & ~within;
        // The window has 16 bytes for each minimum block. Spelled so, the usual case has no shift.
        uint32_t place = PREFIX_MIN_BLOCK == 16 ? bytes : bytes / PREFIX_MIN_BLOCK * 16;
        uint32_t address = PREFIX_READ(PREFIX_DIRECT_VALUE + place);
        PREFIX_FENCE();
        return address != 0 ? pointer_to(address) : NULL;
    }
#endif
    uint32_t request = request_for(size);
#if USES_INSTRUCTIONS
    uint32_t address = PREFIX_INSTRUCTION(PREFIX_FUNCTION_ANSWER, PREFIX_OP_ALLOC, 0, request);
    return address != 0 ? pointer_to(address) : NULL;
#else
    uintptr_t state = enter();
    void *block = take_block(request);
    leave_section(state);
    return block;
#endif
}

RARE void *start_and_allocate(size_t size) {
    start_the_heap();
    return ask_for(size);
}

ALWAYS_INLINE void *allocate_here(size_t size) {
    if (__builtin_expect(IS_MISALIGNED, 0)) return NULL;
    return __builtin_expect(must_start(), 0) ? start_and_allocate(size) : ask_for(size);
}

ALWAYS_INLINE void *allocate(size_t size) {
    void *block = allocate_here(size);
    return HAS_NEXT && block == NULL ? NEXT(malloc)(size) : block;
}

void *prefix_malloc(size_t size) { return allocate(size); }

ALWAYS_INLINE bool is_power_of_two(size_t value) { return value != 0 && (value & (value - 1)) == 0; }

ALWAYS_INLINE size_t saturating_sum(size_t first, size_t second) {
    return first > SIZE_MAX - second ? SIZE_MAX : first + second;
}

void *prefix_aligned_alloc(size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || (uint32_t)alignment != alignment || IS_MISALIGNED) return NULL;
    if (alignment <= ALIGNMENT || size == 0) return prefix_malloc(size);
    if (must_start()) start_the_heap();
    uintptr_t state = enter();
    void *block;
    if (CORE_ALIGNS && (!MAY_SHIFT || SKEW % alignment == 0)) {
#if PREFIX_FEATURE_ALIGNED
        put(PREFIX_REG_OPERAND, (uint32_t)alignment);
        put(PREFIX_REG_ALIGNED, request_for(size));
        block = answer();
#else
        block = take_block(request_for(size < alignment ? alignment : size));
#endif
    } else {
        // A block is a multiple of ALIGNMENT already, which bounds the shift.
        size_t room = alignment + ((sizeof(struct note) - 1) & -(size_t)ALIGNMENT);
        block = take_block(request_for(saturating_sum(size, room)));
        if (block != NULL) block = shift_up(block, alignment);
    }
    leave_section(state);
    return HAS_NEXT && block == NULL ? NEXT(aligned_alloc)(alignment, size) : block;
}

ALWAYS_INLINE void return_any_block(void *pointer) {
    uint32_t address = address_of(pointer) - (any_shifts() ? forget_shift(pointer) : 0);
    before_a_free(address);
    return_block(address);
}

RARE void free_among_shifts(void *pointer) {
    uintptr_t state = enter();
    return_any_block(pointer);
    leave_section(state);
}

enum free_outcome { WAS_REFUSED, IS_STILL_HELD, WAS_FREED };

// A free that waits for its answer.
ALWAYS_INLINE enum free_outcome free_and_ask(void *pointer) {
    uintptr_t state = enter();
    return_any_block(pointer);
    PREFIX_WRITE_FENCE();
    enum free_outcome outcome = was_accepted() ? WAS_FREED : WAS_REFUSED;
    if (PREFIX_FEATURE_RETAIN && PREFIX_READ(PREFIX_REG_ADDRESS) != 0) outcome = IS_STILL_HELD;
    leave_section(state);
    return outcome;
}

void prefix_free(void *pointer) {
    if (pointer == NULL) return;
    if (is_for_the_next(pointer)) {
        NEXT(free)(pointer);
        return;
    }
    if (TELLS_REFUSALS) {
        if (free_and_ask(pointer) == WAS_REFUSED) PREFIX_ON_REFUSED(pointer);
        return;
    }
    if (any_shifts()) {
        free_among_shifts(pointer);
        return;
    }
    uint32_t address = address_of(pointer);
    before_a_free(address);
#if USES_WINDOW
    before_giving_up_bytes();
    put(PREFIX_DIRECT_VALUE, address);
#elif USES_INSTRUCTIONS
    (void)PREFIX_INSTRUCTION(PREFIX_FUNCTION_POST, PREFIX_OP_FREE, address, 0);
#else
    uintptr_t state = enter();
    return_block(address);
    leave_section(state);
#endif
}

size_t prefix_usable_size(const void *pointer) {
    if (pointer == NULL) return 0;
    if (is_for_the_next(pointer)) return NEXT(usable_size)(pointer);
    uintptr_t state = enter();
    uint32_t shift = shift_of(pointer), block = block_size(address_of(pointer) - shift);
    leave_section(state);
    return block == 0 ? 0 : block - PREFIX_HEADER - PAD - shift;
}

// A block holds a whole multiple of the alignment, so these two may round a size up to one. They
// count, as the end of the heap's last block may be no address.
ALWAYS_INLINE void zero(word *to, size_t size) {
    enum { FEW = ALIGNMENT < 16 ? ALIGNMENT : 16, MANY = 128 };
    for (; __builtin_expect(size > MANY, 0); size -= MANY) {
#pragma GCC unroll 32
        for (size_t done = 0; done < MANY; done += sizeof *to) *to++ = 0;
    }
    for (;; size -= FEW) {
#pragma GCC unroll 4
        for (size_t done = 0; done < FEW; done += sizeof *to) *to++ = 0;
        if (size <= FEW) return;
    }
}

static void copy(word *to, const word *from, size_t size) {
    size_t words = (size + sizeof *to - 1) / sizeof *to;
    for (size_t fours = words / 4; fours != 0; fours--, to += 4, from += 4) {
        word first = from[0], second = from[1], third = from[2], fourth = from[3];
        to[0] = first, to[1] = second, to[2] = third, to[3] = fourth;
    }
    for (words %= 4; words != 0; words--) *to++ = *from++;
}

void *prefix_calloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total)) total = SIZE_MAX;
    void *block = allocate(total);
    if (block != NULL) zero(block, total);
    return block;
}

#if PREFIX_FEATURE_RESIZE
ALWAYS_INLINE bool resize_in_place(void *pointer, size_t size) {
    uintptr_t state = enter();
    uint32_t shift = shift_of(pointer);
    before_a_resize();
    before_giving_up_bytes();
    put(PREFIX_REG_OPERAND, request_for(saturating_sum(size, shift)));
    put(PREFIX_REG_RESIZE, address_of(pointer) - shift);
    bool resized = answer() != NULL;
    leave_section(state);
    return resized;
}
#endif

// Whether a pointer that the core would refuse has a size of 0. The table of pbs keeps old sizes.
#define SIZE_SHOWS_LIFE (KNOWS_SIZES && !(PREFIX_FEATURE_QUERY && PREFIX_FEATURE_POWER_OF_TWO))

ALWAYS_INLINE void *refuse(void *pointer) {
    PREFIX_ON_REFUSED(pointer);
    return NULL;
}

// A core that resizes does so, and the block moves only if it cannot grow where it is. On any other
// it stays if it fits and wastes little. To move, the new block is taken before the old one is freed.
RARE void *reallocate_by_moving(void *pointer, size_t size) {
    size_t held = prefix_usable_size(pointer);
    if (KNOWS_SIZES && held == 0) return refuse(pointer);
    bool fits = size <= held;
    if (fits && may_keep(pointer, held, size)) return pointer;
    void *moved = prefix_malloc(size);
    if (moved == NULL) return fits ? pointer : NULL;
    // The old block ends somewhere in the heap, and what lies beyond it does no harm in the new one.
    if (!KNOWS_SIZES && may_start_a_block(address_of(pointer) & -PREFIX_MIN_BLOCK)) {
        held = PREFIX_HEAP_SIZE - (address_of(pointer) - FIRST_ADDRESS);
    }
    copy(moved, pointer, size < held ? size : held);
    if (SIZE_SHOWS_LIFE) {
        prefix_free(pointer);
    } else if (moved == pointer || free_and_ask(pointer) == WAS_REFUSED) {
        prefix_free(moved);
        return refuse(pointer);
    }
    return moved;
}

// A block stays in the later heaps while they have room for it.
ALWAYS_INLINE void *reallocate_in_the_next(void *pointer, size_t size) {
    void *moved = NEXT(realloc)(pointer, size);
    size_t held = moved == NULL ? NEXT(usable_size)(pointer) : 0;
    if (held == 0 || (moved = allocate_here(size)) == NULL) return moved;
    copy(moved, pointer, size < held ? size : held);
    NEXT(free)(pointer);
    return moved;
}

void *prefix_realloc(void *pointer, size_t size) {
    if (pointer == NULL) return prefix_malloc(size);
    if (size == 0) {
        prefix_free(pointer);
        return NULL;
    }
    if (is_for_the_next(pointer)) return reallocate_in_the_next(pointer, size);
#if PREFIX_FEATURE_RESIZE
    if (resize_in_place(pointer, size)) return pointer;
#endif
    return reallocate_by_moving(pointer, size);
}

struct prefix_counters prefix_read_counters(void) {
    struct prefix_counters counters;
    uintptr_t state = enter();
    PREFIX_WRITE_FENCE();
    counters.in_use = PREFIX_READ(PREFIX_REG_IN_USE) - KEPT_BYTES;
    counters.peak = PREFIX_READ(PREFIX_REG_PEAK) - KEPT_BYTES;
    counters.failed_allocs = PREFIX_READ(PREFIX_REG_FAILED_ALLOCS);
    counters.bad_frees = PREFIX_READ(PREFIX_REG_BAD_FREES);
    counters.faults = PREFIX_READ(PREFIX_REG_FAULTS);
    leave_section(state);
    return counters;
}

void prefix_clear_counters(void) {
    uintptr_t state = enter();
    PREFIX_WRITE_FENCE();
    put(PREFIX_REG_CLEAR, 0);
    if (COPIES_COUNTERS) prefix_last_peak = 0;
    leave_section(state);
}

ALWAYS_INLINE void free_everything(void) {
    PREFIX_WRITE_FENCE();
    empty_the_heap();
    prefix_notes = 0;
    forget_the_collection();
    if (COPIES_COUNTERS) prefix_last_peak = 0;
}

void prefix_free_all(void) {
    uintptr_t state = enter();
    free_everything();
    leave_section(state);
}

bool prefix_start(void *start, size_t bytes) {
    const uintptr_t offset = (uintptr_t)start - (uintptr_t)(PREFIX_HEAP);
    if (IS_MISALIGNED || offset > PREFIX_HEAP_SIZE || bytes > PREFIX_HEAP_SIZE - offset) return false;
    if (PREFIX_FEATURE_SHARES_HEAP && offset != 0) return false;
    if (PREFIX_FEATURE_POOLS && bytes != PREFIX_HEAP_SIZE) return false;
    // These are 64 bits wide, as the core's range may end at 2^32.
    const uint64_t within_grain = GRAIN - 1;
    const uint64_t first = ((uint64_t)offset + (PREFIX_FEATURE_BOOKS && offset == 0) + within_grain) & ~within_grain;
    uint64_t top = (uint64_t)offset + bytes;
#if PREFIX_FEATURE_BOOKS
    const uint64_t within_line = BOOKS_ALIGNMENT - 1;
    const uint64_t taken = PREFIX_BASE + ((PREFIX_BOOKS_VALUE + within_line) & ~within_line);
    top = (PREFIX_BASE + top) & ~within_line;
    top = top < taken ? 0 : top - taken;
#endif
    if (top < first + GRAIN) return false;

    ENABLE();
    uintptr_t state = enter();
    prefix_bounds.start = (uint32_t)first;
    prefix_bounds.books = (uint32_t)top;
    prefix_bounds.end = (uint32_t)(top & ~within_grain);
    free_everything();
    leave_section(state);
    return true;
}
