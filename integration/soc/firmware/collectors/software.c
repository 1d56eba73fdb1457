// A conservative mark and sweep over bitmaps, with a bit for each grain of 16 bytes. It allocates by
// next fit, and sweeps 32 grains at once.

#include "collecting.h"

#define GRAIN 16u
#define GRAINS (ARENA_SIZE / GRAIN)
#define WORDS (GRAINS / 32)
#define HAS(bitmap, grain) (bitmap[(grain) / 32] >> (grain) % 32 & 1)
#define SET(bitmap, grain) (bitmap[(grain) / 32] |= 1u << (grain) % 32)

// The first grains of blocks, all their grains, and all those of marked blocks. A spare word ends each.
static uint32_t starts[WORDS + 1], used[WORDS + 1], marked[WORDS + 1];
static size_t rover, swept = WORDS;
static void (*finaliser)(void *block);
// As deep as it could ever need to be.
static uint16_t stack[GRAINS];

void *gc_allocate(size_t size) {
    size_t wanted = (size + GRAIN - 1) / GRAIN, run = 0, grain = rover;
    for (size_t left = GRAINS + wanted; run < wanted; grain++, left--) {
        if ((ptrdiff_t)left <= 0) return NULL;
        if (grain == GRAINS) grain = run = 0;
        if (grain % 32 == 0 && used[grain / 32] == UINT32_MAX) {
            grain += 31, left -= 31, run = 0;
        } else {
            run = HAS(used, grain) ? 0 : run + 1;
        }
    }
    size_t first = (rover = grain) - wanted;
    SET(starts, first);
    for (grain = first; grain < rover; grain++) {
        SET(used, grain);
        if (grain / 32 >= swept) SET(marked, grain);
    }
    return (void *)(ARENA + first * GRAIN);
}

static inline size_t push_if_new(uintptr_t pointer, size_t depth) {
    uintptr_t offset = pointer - ARENA, grain = offset / GRAIN;
    if (offset >= ARENA_SIZE || offset % GRAIN != 0) return depth;
    if (((starts[grain / 32] & ~marked[grain / 32]) >> grain % 32 & 1) == 0) return depth;
    SET(marked, grain);
    stack[depth] = (uint16_t)grain;
    return depth + 1;
}

void gc_mark(void *const *roots, size_t count, void (*finalise)(void *block)) {
    gc_sweep(SIZE_MAX);
    size_t depth = 0;
    for (size_t root = 0; root < count; root++) depth = push_if_new((uintptr_t)roots[root], depth);
    while (depth != 0) {
        for (size_t grain = stack[--depth];;) {
            const uintptr_t *words = (const uintptr_t *)(ARENA + grain * GRAIN);
            for (size_t word = 0; word < GRAIN / sizeof *words; word++) depth = push_if_new(words[word], depth);
            grain++;
            if (((used[grain / 32] & ~starts[grain / 32]) >> grain % 32 & 1) == 0) break;
            SET(marked, grain);
        }
    }
    finaliser = finalise;
    swept = 0;
}

bool gc_sweep(size_t steps) {
    // A word holds about 16 blocks.
    for (size_t word = swept, end = steps / 16 < WORDS - word ? word + steps / 16 : WORDS; word < end; swept = ++word) {
        uint32_t kept = marked[word], dead = finaliser != NULL ? starts[word] & ~kept : 0;
        used[word] = kept, starts[word] &= kept, marked[word] = 0;
        for (uintptr_t block = ARENA + 32 * GRAIN * word; dead != 0; dead >>= 1, block += GRAIN) {
            if (dead & 1) finaliser((void *)block);
        }
    }
    return swept == WORDS;
}

bool gc_sweep_all(void) { return gc_sweep(SIZE_MAX); }

size_t gc_bytes_in_use(void) {
    size_t grains = 0;
    for (size_t grain = 0; grain < GRAINS; grain++) grains += HAS(used, grain);
    return grains * GRAIN;
}
