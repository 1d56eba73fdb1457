// Made by: hwalloc generate --core eft --heap 2K --ops size,resize,aligned --bus wishbone --name heap
// SPDX-License-Identifier: MIT OR Apache-2.0

#include "heap.h"
#include "heap_regs.h"

#if __has_include("heap_config.h")
#include "heap_config.h"
#endif
#if __has_include("heap_platform.h")
#include "heap_platform.h"
#endif

// ---- Settings, as heap.h describes them.

#ifndef HEAP_READ
#ifndef HEAP_REGISTERS
#error "define HEAP_REGISTERS as the address at which the CPU sees the core's registers"
#endif
#define REGISTER(offset) (*(volatile uint32_t *)((uintptr_t)(HEAP_REGISTERS) + (offset)))
#define HEAP_READ(offset) REGISTER(offset)
#define HEAP_WRITE(offset, value) (REGISTER(offset) = (value))
#endif

#ifndef HEAP_STANDARD_NAMES
#define HEAP_STANDARD_NAMES 0
#endif

#ifndef HEAP_FREERTOS
#define HEAP_FREERTOS 0
#elif HEAP_FREERTOS
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#endif

#if defined(HEAP_ENTER) != defined(HEAP_LEAVE)
#error "define both HEAP_ENTER() and HEAP_LEAVE(state), or neither"
#elif !defined(HEAP_ENTER) && HEAP_FREERTOS
#define HEAP_ENTER() (vTaskSuspendAll(), 0)
#define HEAP_LEAVE(state) ((void)(state), (void)xTaskResumeAll())
#elif !defined(HEAP_ENTER)
#define HEAP_ENTER() 0
#define HEAP_LEAVE(state) ((void)(state))
#endif

#ifndef HEAP_ALIGNMENT
#define HEAP_ALIGNMENT _Alignof(max_align_t)
#endif
#define ALIGNMENT ((uint32_t)(HEAP_ALIGNMENT))
_Static_assert(ALIGNMENT >= 4 && (ALIGNMENT & (ALIGNMENT - 1)) == 0,
               "HEAP_ALIGNMENT must be a power of two from 4 up");

#ifndef HEAP_HEAP
#if HEAP_BASE == 0 && !HEAP_FEATURE_SHARES_HEAP
static _Alignas(HEAP_ALIGNMENT) unsigned char heap_array[HEAP_HEAP_SIZE];
#define HEAP_HEAP heap_array
#else
_Static_assert(HEAP_BASE % ALIGNMENT == 0, "--base must be a multiple of the alignment");
#define HEAP_HEAP HEAP_BASE
#endif
#endif

#ifndef HEAP_CROSSBAR
#define HEAP_CROSSBAR 0
#endif

#ifndef HEAP_START_ON_FIRST_USE
#define HEAP_START_ON_FIRST_USE 1
#endif

#if defined(HEAP_CACHE_FLUSH) != defined(HEAP_CACHE_WRITE_BACK)
#error "define both HEAP_CACHE_FLUSH(start, bytes) and HEAP_CACHE_WRITE_BACK, or neither"
#elif !defined(HEAP_CACHE_FLUSH)
#define HEAP_CACHE_FLUSH(start, bytes) ((void)0)
#define HEAP_CACHE_WRITE_BACK 0
#endif
// Whether the CPU may write a line back over what the core has put in memory.
#define DIRTY_LINES (HEAP_FEATURE_SHARES_HEAP && HEAP_CACHE_WRITE_BACK != 0)
_Static_assert(!DIRTY_LINES || (HEAP_MIN_BLOCK >= HEAP_CACHE_WRITE_BACK &&
                                (HEAP_BASE & (HEAP_CACHE_WRITE_BACK - 1u)) == 0),
               "behind a write-back cache, --min-block and --base must be multiples of its line");

// An atomic fence will not do: it orders CPUs among themselves, and leaves devices out.
#define COMPILER_FENCE() __asm__ volatile("" ::: "memory")
#if defined(__riscv)
#define DEVICE_FENCE() __asm__ volatile("fence iorw, iorw" ::: "memory")
#elif defined(__aarch64__) || (defined(__arm__) && (__ARM_ARCH >= 7 || defined(__ARM_ARCH_6M__)))
#define DEVICE_FENCE() __asm__ volatile("dsb sy" ::: "memory")
#elif defined(__arm__) && !HEAP_FEATURE_SHARES_HEAP
// Older ones keep uncached accesses in order, and their atomic fence needs a library.
#define DEVICE_FENCE() COMPILER_FENCE()
#else
#define DEVICE_FENCE() __sync_synchronize()
#endif

#ifndef HEAP_FENCE
#if HEAP_FEATURE_SHARES_HEAP
#define HEAP_FENCE() DEVICE_FENCE()
#else
#define HEAP_FENCE() COMPILER_FENCE()
#endif
#endif

#ifndef HEAP_WRITE_FENCE
#define HEAP_WRITE_FENCE() DEVICE_FENCE()
#endif

// ---- The core's blocks, by its own addresses. A test on constants leaves no instruction behind.

#define ALWAYS_INLINE static inline __attribute__((always_inline))
// A common path ends by jumping to one of these, and so needs no stack frame of its own.
#define RARE static __attribute__((noinline))

// Bytes between the core's payload and the caller's, which make up for a header such as 4.
#define PAD (-HEAP_HEADER % ALIGNMENT)
// Blocks smaller than the alignment would misalign their neighbours, so none is asked for.
#define ROUNDING (HEAP_MIN_BLOCK < ALIGNMENT ? ALIGNMENT - 1 : 0)
// Where the caller's bytes start in the heap's first block.
#define FIRST_POINTER ((uintptr_t)(HEAP_HEAP) + HEAP_HEADER + PAD)
#define FIRST_ADDRESS (HEAP_BASE + HEAP_HEADER)
// With a base of 0, a read of the direct window cannot tell the first block from a refusal.
#define USES_WINDOW (HEAP_FEATURE_DIRECT && HEAP_BASE != 0)
// Whether anything can tell a live block's size.
#define KNOWS_SIZES (HEAP_FEATURE_SIZED_FREE || HEAP_FEATURE_QUERY || HEAP_FEATURE_SHARES_HEAP)

_Static_assert((HEAP_HEAP_SIZE & ROUNDING) == 0, "--heap must be a multiple of the alignment");

typedef uint32_t __attribute__((may_alias)) word;

// What to ask the core for: `size` with its header and pad, rounded up to the alignment if a
// minimum block is less, without the header. A size that would wrap becomes one that no heap holds.
ALWAYS_INLINE uint32_t request_for(size_t size) {
    const uint32_t extra = HEAP_HEADER + PAD + ROUNDING;
    const size_t largest = UINT32_MAX - extra;
    if (size > largest) return UINT32_MAX;
    return size == 0 ? 0 : (((uint32_t)size + extra) & ~ROUNDING) - HEAP_HEADER;
}

// The core's address for a pointer. A wide pointer from outside must not wrap into the heap.
ALWAYS_INLINE uint32_t address_of(const void *pointer) {
    uintptr_t offset = (uintptr_t)pointer - FIRST_POINTER;
    if (sizeof offset > 4 && offset > HEAP_HEAP_SIZE) offset = HEAP_HEAP_SIZE;
    return FIRST_ADDRESS + (uint32_t)offset;
}

ALWAYS_INLINE void *pointer_to(uint32_t address) {
    return (void *)(FIRST_POINTER - FIRST_ADDRESS + address);
}

ALWAYS_INLINE void *header_of(uint32_t address) {
    return (void *)((uintptr_t)(HEAP_HEAP) + (address - FIRST_ADDRESS));
}

ALWAYS_INLINE bool may_start_a_block(uint32_t address) {
    uint32_t offset = address - FIRST_ADDRESS;
    return offset < HEAP_HEAP_SIZE && offset % HEAP_MIN_BLOCK == 0;
}

#if HEAP_FEATURE_SIZED_FREE
// The core forgets where a block ends. Each live block's chunks stand at its first one; the rest are 0.
static uint16_t heap_chunks[HEAP_HEAP_SIZE / HEAP_MIN_BLOCK];
#define CHUNKS_AT(address) heap_chunks[((address) - HEAP_BASE) / HEAP_MIN_BLOCK]
#endif

// Writes a register. No later access overtakes it.
ALWAYS_INLINE void put(uint32_t offset, uint32_t value) {
    HEAP_WRITE(offset, value);
    HEAP_WRITE_FENCE();
}

// A waiting access would hold a shared bus, which the core needs in order to finish.
ALWAYS_INLINE void poll_while(uint32_t progress) {
    if (HEAP_FEATURE_SHARES_HEAP && !HEAP_CROSSBAR) {
        while (HEAP_READ(HEAP_REG_PROGRESS) & progress) {
        }
    }
}

// Starts a critical section in which the next access may be to any register.
// Each function below needs one, and may leave the core busy.
ALWAYS_INLINE uintptr_t enter(void) {
    uintptr_t state = HEAP_ENTER();
    poll_while(HEAP_PROGRESS_BUSY_MASK);
    return state;
}

// Makes the CPU see the header that the core has written, which Fast Return does after it answers.
ALWAYS_INLINE void fetch_header(uint32_t address) {
    (void)address;
    (void)HEAP_READ(HEAP_REG_IN_USE);
    HEAP_FENCE();
    HEAP_CACHE_FLUSH(header_of(address), sizeof(word));
}

// The bytes of a live block, header and all; 0 if nothing can tell.
ALWAYS_INLINE uint32_t block_size(uint32_t address) {
#if HEAP_FEATURE_SIZED_FREE
    return may_start_a_block(address) ? CHUNKS_AT(address) * HEAP_MIN_BLOCK : 0;
#elif HEAP_FEATURE_QUERY
    put(HEAP_REG_QUERY, address);
    return HEAP_READ(HEAP_REG_BLOCK_SIZE);
#else
    if (!HEAP_FEATURE_SHARES_HEAP || !may_start_a_block(address)) return 0;
    fetch_header(address);
    return *(const volatile word *)header_of(address) & ~1u;
#endif
}

// Whether the lists in the heap were written after boot code had its turn with that RAM.
static volatile bool heap_started;

static void empty_the_heap(void) {
    if (DIRTY_LINES) HEAP_CACHE_FLUSH(header_of(FIRST_ADDRESS), HEAP_HEAP_SIZE);
    HEAP_FENCE();
    put(HEAP_REG_INIT, HEAP_HEAP_SIZE);
#if HEAP_FEATURE_SIZED_FREE
    for (uint32_t chunk = 0; chunk < HEAP_HEAP_SIZE / HEAP_MIN_BLOCK; chunk++) {
        heap_chunks[chunk] = 0;
    }
#endif
    if (HEAP_FEATURE_SHARES_HEAP) heap_started = true;
}

// The block that the last request answered with, or NULL.
ALWAYS_INLINE void *answer(void) {
    poll_while(HEAP_PROGRESS_UNANSWERED_MASK);
    uint32_t address = HEAP_READ(HEAP_REG_ADDRESS);
    bool granted = address != 0 || (FIRST_ADDRESS == 0 && HEAP_READ(HEAP_REG_STATUS) == 0);
    return granted ? pointer_to(address) : NULL;
}

ALWAYS_INLINE void *take_block(uint32_t request) {
    put(HEAP_REG_ALLOC, request);
    void *block = answer();
#if HEAP_FEATURE_SIZED_FREE
    if (block != NULL) CHUNKS_AT(address_of(block)) = (uint16_t)((request - 1) / HEAP_MIN_BLOCK + 1);
#endif
    if (DIRTY_LINES && block != NULL) {
        // The caller will dirty the header's line, which must not be stale by then.
        poll_while(HEAP_PROGRESS_BUSY_MASK);
        fetch_header(address_of(block));
    }
    HEAP_FENCE();
    return block;
}

ALWAYS_INLINE void return_block(uint32_t address) {
    if (DIRTY_LINES) {
        // After a wrong pointer, the size may be anything.
        uint32_t bytes = block_size(address), rest = HEAP_HEAP_SIZE - (address - FIRST_ADDRESS);
        if (bytes != 0 && bytes <= rest) HEAP_CACHE_FLUSH(header_of(address), bytes);
    }
    HEAP_FENCE();
#if HEAP_FEATURE_SIZED_FREE
    // The core refuses a size of 0, so a pointer to no live block is counted and does no harm.
    put(HEAP_REG_FREE_SIZE, block_size(address));
    if (may_start_a_block(address)) CHUNKS_AT(address) = 0;
#endif
    HEAP_WRITE(HEAP_REG_FREE, address);
    // Otherwise only the counters could tell that it is late, and they fence for themselves.
    if (HEAP_FEATURE_SHARES_HEAP) HEAP_WRITE_FENCE();
}

// ---- Pointers that lie further into their blocks, to have an alignment that the core cannot give.
//
// Just before each is a note of how far. The notes form a digital search tree on the bits of the
// pointer, so free finds one in at most log2(heap) steps, and trusts no byte that a caller owns.

// An alignment is the core's to give if this is a multiple of it: either the core aligns its own
// addresses on request, or its blocks have no header and are aligned to their sizes in the heap.
#define CORE_ALIGNS (HEAP_FEATURE_ALIGNED || (HEAP_FEATURE_POWER_OF_TWO && HEAP_HEADER == 0))
#define SKEW ((uintptr_t)(HEAP_HEAP) - (HEAP_FEATURE_ALIGNED ? HEAP_BASE : 0))
// If the core gives every alignment that can fit the heap, there are no notes to look for.
#define MAY_SHIFT \
    (!CORE_ALIGNS || !__builtin_constant_p(SKEW) || (SKEW != 0 && (SKEW & -SKEW) < HEAP_HEAP_SIZE))

// A link is a pointer's offset in the heap, or 0 for none.
struct __attribute__((may_alias)) note {
    word shift, child[2];
};

static word heap_notes;

ALWAYS_INLINE struct note *note_at(uint32_t link) {
    return (struct note *)((uintptr_t)(HEAP_HEAP) + link) - 1;
}

// The link to this pointer's note, or else the empty one where it would go.
static word *link_to(const void *pointer) {
    uintptr_t wanted = (uintptr_t)pointer - (uintptr_t)(HEAP_HEAP);
    word *link = &heap_notes;
    for (uintptr_t path = wanted / ALIGNMENT; *link != 0 && *link != wanted; path /= 2) {
        link = &note_at(*link)->child[path % 2];
    }
    return link;
}

// `block` must have room for a note and for the alignment.
static void *shift_up(void *block, size_t alignment) {
    uintptr_t pointer = ((uintptr_t)block + sizeof(struct note) + alignment - 1) & -alignment;
    uint32_t link = (uint32_t)(pointer - (uintptr_t)(HEAP_HEAP));
    struct note *note = note_at(link);
    note->shift = (uint32_t)(pointer - (uintptr_t)block);
    note->child[0] = note->child[1] = 0;
    *link_to((void *)pointer) = link;
    return (void *)pointer;
}

// It needs no critical section: while the caller's block has a note, the root is never 0.
ALWAYS_INLINE bool any_shifts(void) {
    return MAY_SHIFT && __builtin_expect(*(volatile word *)&heap_notes != 0, 0);
}

ALWAYS_INLINE uint32_t shift_of(const void *pointer) {
    uint32_t link = any_shifts() ? *link_to(pointer) : 0;
    return link != 0 ? note_at(link)->shift : 0;
}

// Takes the pointer's note out of the tree, if it has one, and gives its shift.
static uint32_t forget_shift(const void *pointer) {
    word *link = link_to(pointer), *leaf = link;
    if (*link == 0) return 0;
    struct note *gone = note_at(*link), *last = gone;
    while (last->child[0] != 0 || last->child[1] != 0) {
        leaf = &last->child[last->child[0] == 0];
        last = note_at(*leaf);
    }
    // Any leaf below a note shares its path, and so can take its place.
    *link = *leaf;
    *leaf = 0;
    last->child[0] = gone->child[0];
    last->child[1] = gone->child[1];
    return gone->shift;
}

// ---- The functions of heap.h.

bool heap_probe(void) {
    return HEAP_READ(HEAP_REG_ID) == HEAP_ID_VALUE &&
           HEAP_READ(HEAP_REG_CONFIG) == HEAP_CONFIG_VALUE &&
           HEAP_READ(HEAP_REG_BASE) == HEAP_BASE_VALUE &&
           HEAP_READ(HEAP_REG_HEAP) == HEAP_HEAP_VALUE &&
           // A core with the first ID may lack FEATURES, and its code says the same.
           (HEAP_ID_VALUE == 0x68776131u ||
            HEAP_READ(HEAP_REG_FEATURES) == HEAP_FEATURES_VALUE);
}

ALWAYS_INLINE bool must_start(void) {
    return HEAP_FEATURE_SHARES_HEAP && HEAP_START_ON_FIRST_USE && !heap_started;
}

// Blocks that are live already belong to another CPU or an earlier stage, and must stay so.
static void start_the_heap(void) {
    uintptr_t state = enter();
    if (must_start() && HEAP_READ(HEAP_REG_IN_USE) == 0) empty_the_heap();
    heap_started = true;
    HEAP_LEAVE(state);
}

RARE void *start_and_allocate(size_t size) {
    start_the_heap();
    return heap_malloc(size);
}

ALWAYS_INLINE void *allocate(size_t size) {
    if (__builtin_expect(must_start(), 0)) return start_and_allocate(size);
#if USES_WINDOW
    // A larger size has no place in the window, and is refused and counted through the registers.
    if (__builtin_expect(size <= HEAP_HEAP_SIZE, 1)) {
        const uint32_t within = (HEAP_MIN_BLOCK - 1) | ROUNDING, bytes = ((uint32_t)size + within) & ~within;
        // The window has 16 bytes for each minimum block. Spelled so, the usual case has no shift.
        uint32_t place = HEAP_MIN_BLOCK == 16 ? bytes : bytes / HEAP_MIN_BLOCK * 16;
        uint32_t address = HEAP_READ(HEAP_DIRECT_VALUE + place);
        HEAP_FENCE();
        return address != 0 ? pointer_to(address) : NULL;
    }
#endif
    uint32_t request = request_for(size);
    uintptr_t state = enter();
    void *block = take_block(request);
    HEAP_LEAVE(state);
    return block;
}

void *heap_malloc(size_t size) { return allocate(size); }

ALWAYS_INLINE bool is_power_of_two(size_t value) { return value != 0 && (value & (value - 1)) == 0; }

ALWAYS_INLINE size_t saturating_sum(size_t first, size_t second) {
    return first > SIZE_MAX - second ? SIZE_MAX : first + second;
}

void *heap_aligned_alloc(size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || (uint32_t)alignment != alignment) return NULL;
    if (alignment <= ALIGNMENT || size == 0) return heap_malloc(size);
    if (must_start()) start_the_heap();
    uintptr_t state = enter();
    void *block;
    if (CORE_ALIGNS && (!MAY_SHIFT || SKEW % alignment == 0)) {
#if HEAP_FEATURE_ALIGNED
        put(HEAP_REG_OPERAND, (uint32_t)alignment);
        put(HEAP_REG_ALIGNED, request_for(size));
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
    HEAP_LEAVE(state);
    return block;
}

RARE void free_among_shifts(void *pointer) {
    uintptr_t state = enter();
    return_block(address_of(pointer) - forget_shift(pointer));
    HEAP_LEAVE(state);
}

void heap_free(void *pointer) {
    if (pointer == NULL) return;
    if (any_shifts()) {
        free_among_shifts(pointer);
        return;
    }
    uint32_t address = address_of(pointer);
#if USES_WINDOW
    HEAP_FENCE();
    put(HEAP_DIRECT_VALUE, address);
#else
    uintptr_t state = enter();
    return_block(address);
    HEAP_LEAVE(state);
#endif
}

size_t heap_usable_size(const void *pointer) {
    if (pointer == NULL) return 0;
    uintptr_t state = enter();
    uint32_t shift = shift_of(pointer), block = block_size(address_of(pointer) - shift);
    HEAP_LEAVE(state);
    return block == 0 ? 0 : block - HEAP_HEADER - PAD - shift;
}

// Every block holds a whole number of words, so these two may round a size up.
static void zero(word *to, size_t size) {
    for (size_t done = 0; done < size; done += sizeof *to) *to++ = 0;
}

static void copy(word *to, const word *from, size_t size) {
    const word *end = from + (size + sizeof *to - 1) / sizeof *to;
    for (const word *fours = from + size / (4 * sizeof *to) * 4; from != fours; to += 4, from += 4) {
        word first = from[0], second = from[1], third = from[2], fourth = from[3];
        to[0] = first, to[1] = second, to[2] = third, to[3] = fourth;
    }
    while (from != end) *to++ = *from++;
}

void *heap_calloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total)) total = SIZE_MAX;
    void *block = heap_malloc(total);
    if (block != NULL) zero(block, total);
    return block;
}

#if HEAP_FEATURE_RESIZE
ALWAYS_INLINE bool resize_in_place(void *pointer, size_t size) {
    uintptr_t state = enter();
    uint32_t shift = shift_of(pointer);
    HEAP_FENCE();
    put(HEAP_REG_OPERAND, request_for(saturating_sum(size, shift)));
    put(HEAP_REG_RESIZE, address_of(pointer) - shift);
    bool resized = answer() != NULL;
    HEAP_LEAVE(state);
    return resized;
}
#endif

// A core that resizes does so, and the block moves only if it cannot grow where it is. On any other
// it stays if it fits and the new request with its header is more than half of the block, or half is
// less than a minimum block. To move, the new block is taken before the old one is freed.
RARE void *reallocate_by_moving(void *pointer, size_t size) {
    size_t held = heap_usable_size(pointer);
    bool fits = size <= held;
    size_t half = (held + HEAP_HEADER + PAD) / 2;
    if (fits && (half < HEAP_MIN_BLOCK || request_for(size) + HEAP_HEADER > half)) {
        return pointer;
    }
    void *moved = heap_malloc(size);
    if (moved == NULL) return fits ? pointer : NULL;
    // The old block ends somewhere in the heap, and what lies beyond it does no harm in the new one.
    if (!KNOWS_SIZES && may_start_a_block(address_of(pointer) & -HEAP_MIN_BLOCK)) {
        held = HEAP_HEAP_SIZE - (address_of(pointer) - FIRST_ADDRESS);
    }
    copy(moved, pointer, size < held ? size : held);
    heap_free(pointer);
    return moved;
}

void *heap_realloc(void *pointer, size_t size) {
    if (pointer == NULL) return heap_malloc(size);
    if (size == 0) {
        heap_free(pointer);
        return NULL;
    }
#if HEAP_FEATURE_RESIZE
    if (resize_in_place(pointer, size)) return pointer;
#endif
    return reallocate_by_moving(pointer, size);
}

struct heap_counters heap_read_counters(void) {
    struct heap_counters counters;
    uintptr_t state = enter();
    HEAP_WRITE_FENCE();
    counters.in_use = HEAP_READ(HEAP_REG_IN_USE);
    counters.peak = HEAP_READ(HEAP_REG_PEAK);
    counters.failed_allocs = HEAP_READ(HEAP_REG_FAILED_ALLOCS);
    counters.bad_frees = HEAP_READ(HEAP_REG_BAD_FREES);
    counters.faults = HEAP_READ(HEAP_REG_FAULTS);
    HEAP_LEAVE(state);
    return counters;
}

void heap_clear_counters(void) {
    uintptr_t state = enter();
    HEAP_WRITE_FENCE();
    put(HEAP_REG_CLEAR, 0);
    HEAP_LEAVE(state);
}

// Whether a collection has marked, and has yet to end its sweep.
static bool heap_collecting;

void heap_free_all(void) {
    uintptr_t state = enter();
    HEAP_WRITE_FENCE();
    empty_the_heap();
    heap_notes = 0;
    if (HEAP_FEATURE_COLLECT) heap_collecting = false;
    HEAP_LEAVE(state);
}

#if HEAP_FEATURE_RETAIN
// ---- Counts of references.

uint32_t heap_retain(void *pointer, uint32_t references) {
    uintptr_t state = enter();
    uint32_t count = 0;
    // The first free of a padded block forgets its padding.
    if (pointer != NULL && shift_of(pointer) == 0) {
        put(HEAP_REG_OPERAND, references);
        put(HEAP_REG_RETAIN, address_of(pointer));
        count = HEAP_READ(HEAP_REG_ADDRESS);
    }
    HEAP_LEAVE(state);
    return count;
}
#endif

#if HEAP_FEATURE_COLLECT
// ---- A conservative collector. The core keeps the marks, and finds the garbage.

#ifndef HEAP_MARK_STACK
#define HEAP_MARK_STACK 32
#endif

typedef uintptr_t __attribute__((may_alias)) maybe_pointer;
// Blocks are whole multiples of this, and start at one.
#define GRAIN (HEAP_MIN_BLOCK < ALIGNMENT ? ALIGNMENT : HEAP_MIN_BLOCK)
#define PENDING_WORDS ((HEAP_HEAP_SIZE / GRAIN + 31) / 32)
_Static_assert(ALIGNMENT >= sizeof(maybe_pointer), "the collector needs blocks aligned for pointers");

static struct {
    // Marked blocks that have yet to be scanned.
    struct heap_range stack[HEAP_MARK_STACK];
    size_t depth;
    // Those that the stack had no room for, with a bit for each grain, from this word up.
    uint32_t pending[PENDING_WORDS];
    size_t first_pending;
    void (*finalise)(void *block);
    bool in_background;
} heap_collector;

RARE void postpone(uintptr_t offset, uint32_t bytes) {
    size_t first = offset / GRAIN, end = (offset + bytes) / GRAIN;
    if (first / 32 < heap_collector.first_pending) heap_collector.first_pending = first / 32;
    for (size_t grain = first; grain < end; grain++) {
        heap_collector.pending[grain / 32] |= 1u << grain % 32;
    }
}

// Marks each block that a word in the range points to the start of.
static void mark_from(const void *start, const void *end) {
    uintptr_t first = ((uintptr_t)start + sizeof(maybe_pointer) - 1) & -sizeof(maybe_pointer);
    for (uintptr_t at = first; at + sizeof(maybe_pointer) <= (uintptr_t)end; at += sizeof(maybe_pointer)) {
        uintptr_t offset = *(const maybe_pointer *)at - FIRST_POINTER;
        if (offset >= HEAP_HEAP_SIZE || offset % GRAIN != 0) continue;
        uintptr_t state = enter();
        put(HEAP_REG_MARK, FIRST_ADDRESS + (uint32_t)offset);
        uint32_t bytes = HEAP_READ(HEAP_REG_ADDRESS);
        HEAP_LEAVE(state);
        if (bytes == 0) continue;
        heap_collecting = true;
        if (heap_collector.depth < HEAP_MARK_STACK) {
            const char *block = (const char *)(FIRST_POINTER + offset);
            heap_collector.stack[heap_collector.depth++] = (struct heap_range){block, block + bytes};
        } else {
            postpone(offset, bytes);
        }
    }
}

// The next range to scan, if there is one.
static bool next_to_scan(struct heap_range *range) {
    if (heap_collector.depth != 0) {
        *range = heap_collector.stack[--heap_collector.depth];
        return true;
    }
    for (size_t *index = &heap_collector.first_pending; *index < PENDING_WORDS; ++*index) {
        uint32_t bits = heap_collector.pending[*index], bit = 0;
        if (bits == 0) continue;
        while ((bits >> bit & 1) == 0) bit++;
        heap_collector.pending[*index] = bits & (bits - 1);
        const char *grain = (const char *)FIRST_POINTER + (32 * *index + bit) * GRAIN;
        *range = (struct heap_range){grain, grain + GRAIN};
        return true;
    }
    return false;
}

bool heap_sweep(size_t steps) {
    if (!heap_collecting) return true;
    void (*finalise)(void *) = heap_collector.finalise;
    for (; steps != 0 && heap_collector.in_background; steps--) {
        heap_collecting = (HEAP_READ(HEAP_REG_PROGRESS) & HEAP_PROGRESS_SWEEPING_MASK) != 0;
        if (!heap_collecting) return true;
    }
    for (; steps != 0; steps--) {
        uintptr_t state = enter();
        put(HEAP_REG_SWEEP, 0);
        void *block = answer();
        HEAP_LEAVE(state);
        if (block == NULL) {
            heap_collecting = false;
            return true;
        }
        if (finalise != NULL) finalise(block);
    }
    return false;
}

void heap_sweep_in_background(void) {
    if (!heap_collecting || heap_collector.in_background) return;
    heap_collector.in_background = true;
    uintptr_t state = enter();
    put(HEAP_REG_SWEEP_ALL, 0);
    HEAP_LEAVE(state);
}

void heap_mark(const struct heap_range *roots, size_t count, void (*finalise)(void *block)) {
    // The core would take these marks for those of the last collection.
    heap_sweep(SIZE_MAX);
    heap_collector.finalise = finalise;
    heap_collector.in_background = false;
    heap_collector.first_pending = PENDING_WORDS;
    for (size_t root = 0; root < count; root++) {
        struct heap_range range = roots[root];
        do mark_from(range.start, range.end);
        while (next_to_scan(&range));
    }
    // With no mark, only a sweep begins the collection, and until then no new block is safe from it.
    if (!heap_collecting) {
        heap_collecting = true;
        heap_sweep(1);
    }
}
#endif

// ---- The C library's allocator. One function left out would bring in the library's own heap.

#if HEAP_STANDARD_NAMES

#ifndef HEAP_ERRNO
#define HEAP_ERRNO __STDC_HOSTED__
#endif

#if __has_include(<errno.h>)
#include <errno.h>
#endif
#if HEAP_ERRNO && defined(errno)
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

// The bodies of the functions that give a block. NULL for a size of 0 is no error.
#define CHECKED(call, null_is_error, cause, set_error)                           \
    void *block = (call);                                                        \
    if (__builtin_expect(block == NULL, 0) && (null_is_error)) set_error(cause); \
    return block
#define MALLOC(size, set_error) CHECKED(allocate(size), size != 0, ENOMEM, set_error)
#define CALLOC(count, size, set_error) \
    CHECKED(heap_calloc(count, size), count != 0 && size != 0, ENOMEM, set_error)
#define REALLOC(pointer, size, set_error) \
    CHECKED(heap_realloc(pointer, size), size != 0, ENOMEM, set_error)
#define MEMALIGN(alignment, size, set_error)                                                \
    CHECKED(heap_aligned_alloc(alignment, size), size != 0 || !is_power_of_two(alignment), \
            is_power_of_two(alignment) ? ENOMEM : EINVAL, set_error)

ALWAYS_INLINE size_t whole_pages(size_t size) {
    return saturating_sum(size, PAGE_BYTES - 1) & -PAGE_BYTES;
}

void *malloc(size_t size) { MALLOC(size, SET_ERRNO); }
void *calloc(size_t count, size_t size) { CALLOC(count, size, SET_ERRNO); }
void *realloc(void *pointer, size_t size) { REALLOC(pointer, size, SET_ERRNO); }
void *aligned_alloc(size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_ERRNO); }
void *memalign(size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_ERRNO); }
void *valloc(size_t size) { MEMALIGN(PAGE_BYTES, size, SET_ERRNO); }
void *pvalloc(size_t size) { MEMALIGN(PAGE_BYTES, whole_pages(size), SET_ERRNO); }
void free(void *pointer) __attribute__((alias("heap_free")));
void cfree(void *pointer) { heap_free(pointer); }

// A driver named malloc has this one already.
#define IS_NAMED_heap
#ifndef IS_NAMED_malloc
size_t malloc_usable_size(void *pointer) { return heap_usable_size(pointer); }
#endif

int posix_memalign(void **result, size_t alignment, size_t size) {
    if (!is_power_of_two(alignment) || alignment < sizeof(void *)) return EINVAL;
    void *block = heap_aligned_alloc(alignment, size);
    if (block == NULL && size != 0) return ENOMEM;
    *result = block;
    return 0;
}

// There is no system to give memory back to.
int malloc_trim(size_t pad) { return (void)pad, 0; }

// As in the <malloc.h> of both libraries, which a driver of that name would hide.
struct mallinfo {
    size_t arena, ordblks, smblks, hblks, hblkhd, usmblks, fsmblks, uordblks, fordblks, keepcost;
};

// The core does not count free blocks, so ordblks is 0.
ALWAYS_INLINE struct mallinfo describe_the_heap(void) {
    struct heap_counters counters = heap_read_counters();
    struct mallinfo info;
    info.ordblks = info.smblks = info.hblks = info.hblkhd = info.fsmblks = info.keepcost = 0;
    info.arena = HEAP_HEAP_SIZE;
    info.usmblks = counters.peak;
    info.uordblks = counters.in_use;
    info.fordblks = HEAP_HEAP_SIZE - counters.in_use;
    return info;
}

#ifdef __PICOLIBC__
// Its own malloc_stats prints what this gives.
struct mallinfo mallinfo(void) { return describe_the_heap(); }
int mallopt(int parameter, int value) { return (void)parameter, (void)value, 0; }
#endif

// newlib keeps mallinfo, mallopt and malloc_stats in one object, and they call these.
#ifdef IS_NEWLIB
#define SET_REENT_ERRNO(code) (__errno_r(reent) = (code))
#define REENT struct _reent *reent __attribute__((unused))

void *_malloc_r(REENT, size_t size) { MALLOC(size, SET_REENT_ERRNO); }
void *_calloc_r(REENT, size_t count, size_t size) { CALLOC(count, size, SET_REENT_ERRNO); }
void *_realloc_r(REENT, void *pointer, size_t size) { REALLOC(pointer, size, SET_REENT_ERRNO); }
void *_memalign_r(REENT, size_t alignment, size_t size) { MEMALIGN(alignment, size, SET_REENT_ERRNO); }
void *_valloc_r(REENT, size_t size) { MEMALIGN(PAGE_BYTES, size, SET_REENT_ERRNO); }
void *_pvalloc_r(REENT, size_t size) { MEMALIGN(PAGE_BYTES, whole_pages(size), SET_REENT_ERRNO); }
void _free_r(REENT, void *pointer) { heap_free(pointer); }
void _cfree_r(REENT, void *pointer) { heap_free(pointer); }
size_t _malloc_usable_size_r(REENT, void *pointer) { return heap_usable_size(pointer); }
struct mallinfo _mallinfo_r(REENT) { return describe_the_heap(); }
int _malloc_trim_r(REENT, size_t pad) { return malloc_trim(pad); }
int _mallopt_r(REENT, int parameter, int value) { return (void)parameter, (void)value, 0; }

#ifndef _REENT_STDERR
#define _REENT_STDERR(reent) ((reent)->_stderr)
#endif

// The reference is weak, to keep stdio out of programs that have none. malloc_stats brings it in.
extern int fiprintf(__FILE *file, const char *format, ...) __attribute__((weak));

void _malloc_stats_r(REENT) {
    if (fiprintf == NULL) return;
    fiprintf(_REENT_STDERR(reent), "system bytes     = %10u\nin use bytes     = %10u\n",
             (unsigned)HEAP_HEAP_SIZE, (unsigned)heap_read_counters().in_use);
}
#endif

#endif

// ---- FreeRTOS's heap, in place of heap_1.c to heap_5.c.

#if HEAP_FREERTOS

_Static_assert(ALIGNMENT >= portBYTE_ALIGNMENT, "HEAP_ALIGNMENT is less than portBYTE_ALIGNMENT");

#if defined(configHEAP_CLEAR_MEMORY_ON_FREE) && configHEAP_CLEAR_MEMORY_ON_FREE
#define CLEARS_ON_FREE 1
#else
#define CLEARS_ON_FREE 0
#endif
_Static_assert(KNOWS_SIZES || !CLEARS_ON_FREE, "configHEAP_CLEAR_MEMORY_ON_FREE needs `--ops size`");

static size_t heap_port_allocs, heap_port_frees;

// The kernel's trace hooks expect a suspended scheduler, which also guards the two counts.
void *pvPortMalloc(size_t size) {
    vTaskSuspendAll();
    void *block = heap_malloc(size);
    heap_port_allocs += block != NULL;
    traceMALLOC(block, size);
    (void)xTaskResumeAll();
#if configUSE_MALLOC_FAILED_HOOK == 1
    extern void vApplicationMallocFailedHook(void);
    if (block == NULL) vApplicationMallocFailedHook();
#endif
    return block;
}

void *pvPortCalloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total)) return NULL;
    void *block = pvPortMalloc(total);
    if (block != NULL) zero(block, total);
    return block;
}

void vPortFree(void *pointer) {
    if (pointer == NULL) return;
    if (CLEARS_ON_FREE) zero(pointer, heap_usable_size(pointer));
    vTaskSuspendAll();
    traceFREE(pointer, heap_usable_size(pointer));
    heap_free(pointer);
    heap_port_frees++;
    (void)xTaskResumeAll();
}

size_t xPortGetFreeHeapSize(void) { return HEAP_HEAP_SIZE - heap_read_counters().in_use; }

size_t xPortGetMinimumEverFreeHeapSize(void) { return HEAP_HEAP_SIZE - heap_read_counters().peak; }

void xPortResetHeapMinimumEverFreeHeapSize(void) { heap_clear_counters(); }

// The core does not count or measure its free blocks, so those three fields are 0.
void vPortGetHeapStats(HeapStats_t *stats) {
    vTaskSuspendAll();
    struct heap_counters counters = heap_read_counters();
    *stats = (HeapStats_t){
        .xAvailableHeapSpaceInBytes = HEAP_HEAP_SIZE - counters.in_use,
        .xMinimumEverFreeBytesRemaining = HEAP_HEAP_SIZE - counters.peak,
        .xNumberOfSuccessfulAllocations = heap_port_allocs,
        .xNumberOfSuccessfulFrees = heap_port_frees,
    };
    (void)xTaskResumeAll();
}

// As in heap_4.c, it has nothing to do.
void vPortInitialiseBlocks(void) {}

void vPortHeapResetState(void) {
    heap_free_all();
    heap_port_allocs = heap_port_frees = 0;
}

#endif
