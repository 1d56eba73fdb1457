// Made by: hwalloc generate --core obs --heap 2K --base 0x10000 --bus wishbone --name heap
// SPDX-License-Identifier: MIT OR Apache-2.0

#include "heap.h"
#include "heap_regs.h"

#if __has_include("heap_config.h")
#include "heap_config.h"
#endif

// Whether the core keeps headers in the heap, through a bus master of its own.
#define SHARES_HEAP (HEAP_IS_RBS || HEAP_IS_OBS)

// Settings, as heap.h describes them.

#ifndef HEAP_READ
#ifndef HEAP_REGISTERS
#error "define HEAP_REGISTERS as the address at which the CPU sees the core's registers"
#endif
#define REGISTER(offset) (*(volatile uint32_t *)((uintptr_t)(HEAP_REGISTERS) + (offset)))
#define HEAP_READ(offset) REGISTER(offset)
#define HEAP_WRITE(offset, value) (REGISTER(offset) = (value))
#endif

#if defined(HEAP_ENTER) != defined(HEAP_LEAVE)
#error "define both HEAP_ENTER() and HEAP_LEAVE(state), or neither"
#elif !defined(HEAP_ENTER)
#define HEAP_ENTER() 0
#define HEAP_LEAVE(state) ((void)(state))
#endif

#ifndef HEAP_ALIGNMENT
#define HEAP_ALIGNMENT _Alignof(max_align_t)
#endif
#define ALIGNMENT ((uint32_t)(HEAP_ALIGNMENT))

#ifndef HEAP_HEAP
#if HEAP_BASE == 0 && !SHARES_HEAP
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

#ifndef HEAP_FENCE
#if !SHARES_HEAP
#define HEAP_FENCE() __asm__ volatile("" ::: "memory")
#elif defined(__riscv)
#define HEAP_FENCE() __asm__ volatile("fence iorw, iorw" ::: "memory")
#else
#define HEAP_FENCE() __sync_synchronize()
#endif
#endif

// Every test below on these constants folds away, and most leave no instruction behind.

// Bytes between the core's payload and the caller's, which make up for a header such as 4.
#define PAD (-HEAP_HEADER % ALIGNMENT)
// Blocks smaller than the alignment would misalign their neighbours, so none is asked for.
#define ROUNDING (HEAP_MIN_BLOCK < ALIGNMENT ? ALIGNMENT - 1 : 0)
// Where the caller's bytes start in the heap's first block.
#define FIRST_POINTER ((uintptr_t)(HEAP_HEAP) + HEAP_HEADER + PAD)
#define FIRST_ADDRESS (HEAP_BASE + HEAP_HEADER)

_Static_assert(ALIGNMENT >= 4 && (ALIGNMENT & (ALIGNMENT - 1)) == 0,
               "HEAP_ALIGNMENT must be a power of two from 4 up");
_Static_assert((HEAP_HEAP_SIZE & ROUNDING) == 0, "--heap must be a multiple of the alignment");

typedef uint32_t __attribute__((may_alias)) word;

#if HEAP_IS_EMA
// EMA forgets where a block ends. Each live block's chunks stand at its first one; the rest are 0.
static uint16_t heap_chunks[HEAP_HEAP_SIZE / HEAP_MIN_BLOCK];

// The entry for a block that starts at `address`, or NULL if none can.
static inline uint16_t *entry_of(uint32_t address) {
    uint32_t offset = address - HEAP_BASE;
    bool possible = offset < HEAP_HEAP_SIZE && offset % HEAP_MIN_BLOCK == 0;
    return possible ? &heap_chunks[offset / HEAP_MIN_BLOCK] : NULL;
}
#endif

// A waiting access would hold a shared bus, which the core needs in order to finish.
static inline void poll_while(uint32_t progress) {
    if (SHARES_HEAP && !HEAP_CROSSBAR) {
        while (HEAP_READ(HEAP_REG_PROGRESS) & progress) {
        }
    }
}

// Starts a critical section in which the next access may be to any register.
static inline uintptr_t enter(void) {
    uintptr_t state = HEAP_ENTER();
    poll_while(HEAP_PROGRESS_BUSY_MASK);
    return state;
}

// What to ask the core for. A size that would wrap becomes one that no heap can hold.
static inline uint32_t request_for(size_t size) {
    const uint32_t extra = HEAP_HEADER + PAD + ROUNDING;
    const size_t largest = UINT32_MAX - extra;
    if (size > largest) return UINT32_MAX;
    return size == 0 ? 0 : (((uint32_t)size + extra) & ~ROUNDING) - HEAP_HEADER;
}

// The core's address for a pointer. A wide pointer from outside must not wrap into the heap.
static inline uint32_t address_of(const void *pointer) {
    uintptr_t offset = (uintptr_t)pointer - FIRST_POINTER;
    if (sizeof offset > 4 && offset > HEAP_HEAP_SIZE) offset = HEAP_HEAP_SIZE;
    return FIRST_ADDRESS + (uint32_t)offset;
}

bool heap_probe(void) {
    return HEAP_READ(HEAP_REG_ID) == HEAP_ID_VALUE &&
           HEAP_READ(HEAP_REG_CONFIG) == HEAP_CONFIG_VALUE &&
           HEAP_READ(HEAP_REG_BASE) == HEAP_BASE_VALUE &&
           HEAP_READ(HEAP_REG_HEAP) == HEAP_HEAP_VALUE;
}

void *heap_malloc(size_t size) {
    uint32_t request = request_for(size);
    uintptr_t state = enter();
    HEAP_WRITE(HEAP_REG_ALLOC, request);
    poll_while(HEAP_PROGRESS_UNANSWERED_MASK);
    uint32_t address = HEAP_READ(HEAP_REG_ADDRESS);
    bool granted = address != 0 || (FIRST_ADDRESS == 0 && HEAP_READ(HEAP_REG_STATUS) == 0);
#if HEAP_IS_EMA
    if (granted) {
        heap_chunks[(address - HEAP_BASE) / HEAP_MIN_BLOCK] =
            (uint16_t)((request - 1) / HEAP_MIN_BLOCK + 1);
    }
#endif
    HEAP_FENCE();
    HEAP_LEAVE(state);
    return granted ? (void *)(FIRST_POINTER - FIRST_ADDRESS + address) : NULL;
}

void heap_free(void *pointer) {
    if (pointer == NULL) return;
    uint32_t address = address_of(pointer);
    uintptr_t state = enter();
    HEAP_FENCE();
#if HEAP_IS_EMA
    // The core refuses a size of 0, so a pointer to no live block is counted and does no harm.
    uint16_t *entry = entry_of(address);
    HEAP_WRITE(HEAP_REG_FREE_SIZE, entry ? *entry * HEAP_MIN_BLOCK : 0);
    if (entry) *entry = 0;
#endif
    HEAP_WRITE(HEAP_REG_FREE, address);
    HEAP_LEAVE(state);
}

size_t heap_usable_size(const void *pointer) {
    if (pointer == NULL) return 0;
    uintptr_t state = enter();
#if HEAP_IS_EMA
    const uint16_t *entry = entry_of(address_of(pointer));
    uint32_t block = entry ? *entry * HEAP_MIN_BLOCK : 0;
#elif HEAP_IS_PBS
    HEAP_WRITE(HEAP_REG_QUERY, address_of(pointer));
    uint32_t block = HEAP_READ(HEAP_REG_BLOCK_SIZE);
#else
    // Fast Return writes a block's header after it answers. This read waits until it has.
    (void)HEAP_READ(HEAP_REG_IN_USE);
    HEAP_FENCE();
    uint32_t block = *(const volatile word *)((uintptr_t)pointer - PAD - HEAP_HEADER) & ~1u;
#endif
    HEAP_LEAVE(state);
    return block - HEAP_HEADER - PAD;
}

// Every block holds a whole number of words, so these two may round a size up.
static void zero(word *to, size_t size) {
    for (size_t done = 0; done < size; done += sizeof *to) *to++ = 0;
}

static void copy(word *to, const word *from, size_t size) {
    for (size_t done = 0; done < size; done += sizeof *to) *to++ = *from++;
}

void *heap_calloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total)) total = SIZE_MAX;
    void *block = heap_malloc(total);
    if (block != NULL) zero(block, total);
    return block;
}

void *heap_realloc(void *pointer, size_t size) {
    if (pointer == NULL) return heap_malloc(size);
    if (size == 0) {
        heap_free(pointer);
        return NULL;
    }
    size_t held = heap_usable_size(pointer);
    bool fits = size <= held;
    size_t half = (held + HEAP_HEADER + PAD) / 2;
    if (fits && (half < HEAP_MIN_BLOCK || request_for(size) + HEAP_HEADER > half)) {
        return pointer;
    }
    void *moved = heap_malloc(size);
    if (moved == NULL) return fits ? pointer : NULL;
    copy(moved, pointer, fits ? size : held);
    heap_free(pointer);
    return moved;
}

struct heap_counters heap_read_counters(void) {
    struct heap_counters counters;
    uintptr_t state = enter();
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
    HEAP_WRITE(HEAP_REG_CLEAR, 0);
    HEAP_LEAVE(state);
}

void heap_free_all(void) {
    uintptr_t state = enter();
    HEAP_FENCE();
    HEAP_WRITE(HEAP_REG_INIT, HEAP_HEAP_SIZE);
#if HEAP_IS_EMA
    for (uint32_t chunk = 0; chunk < HEAP_HEAP_SIZE / HEAP_MIN_BLOCK; chunk++) {
        heap_chunks[chunk] = 0;
    }
#endif
    HEAP_LEAVE(state);
}

#if defined(HEAP_STANDARD_NAMES) && HEAP_STANDARD_NAMES
void *malloc(size_t size) __attribute__((alias("heap_malloc")));
void free(void *pointer) __attribute__((alias("heap_free")));
void *calloc(size_t count, size_t size) __attribute__((alias("heap_calloc")));
void *realloc(void *pointer, size_t size) __attribute__((alias("heap_realloc")));
#endif
