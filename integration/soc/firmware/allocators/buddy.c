// Knuth's binary buddy system: what rbs does, in software. It is the RBS/OBS paper's baseline.

#include <string.h>

#include "bench.h"

// A block of level n has 2^n bytes. A live one keeps only its first two fields.
struct block {
    uint32_t level, is_free;
    struct block *next, **link_to_it;
};

enum { HEADER = offsetof(struct block, next), LOWEST = 4, LEVELS = 22 };

const size_t bench_alignment = HEADER;

static struct {
    struct block *lists[LEVELS];
    uint32_t bytes;
} books;

static inline void push(struct block *block, uint32_t level) {
    struct block **head = &books.lists[level], *next = *head;
    *block = (struct block){level, true, next, head};
    if (next != NULL) next->link_to_it = &block->next;
    *head = block;
}

static inline void unlink_block(struct block *block) {
    struct block *next = *block->link_to_it = block->next;
    if (next != NULL) next->link_to_it = block->link_to_it;
}

void bench_start(size_t heap_bytes) {
    // The timed runs give it a whole power of two. The search for the least memory charges for this.
    if (heap_bytes != ARENA_SIZE) heap_bytes -= sizeof books;
    books.bytes = heap_bytes >> LOWEST << LOWEST;
    uintptr_t start = ARENA;
    for (uint32_t level = LEVELS - 1; level >= LOWEST; level--) {
        if (!(books.bytes >> level & 1)) continue;
        push((struct block *)start, level);
        start += 1u << level;
    }
}

static inline void *take(size_t size) {
    if (size > (1u << (LEVELS - 1)) - HEADER) return NULL;
    uint32_t wanted = LOWEST;
    while (1u << wanted < size + HEADER) wanted++;
    uint32_t level = wanted;
    while (books.lists[level] == NULL) {
        if (++level == LEVELS) return NULL;
    }
    struct block *block = books.lists[level];
    unlink_block(block);
    while (level-- > wanted) push((struct block *)((char *)block + (1u << level)), level);
    block->level = wanted;
    block->is_free = false;
    return (char *)block + HEADER;
}

static inline void give_back(struct block *block) {
    uint32_t offset = (uintptr_t)block - ARENA, level = block->level;
    for (; (offset | 1u << level) + (1u << level) <= books.bytes; level++) {
        struct block *buddy = (struct block *)(ARENA + (offset ^ 1u << level));
        if (!buddy->is_free || buddy->level != level) break;
        unlink_block(buddy);
        offset &= ~(1u << level);
    }
    push((struct block *)(ARENA + offset), level);
}

void *bench_malloc(size_t size) {
    void *block;
    LOCKED(block = take(size));
    return block;
}

void bench_free(void *payload) {
    if (payload != NULL) LOCKED(give_back((struct block *)((char *)payload - HEADER)));
}

void *bench_realloc(void *payload, size_t size) {
    if (payload == NULL) return bench_malloc(size);
    size_t bytes = 1u << ((struct block *)((char *)payload - HEADER))->level, held = bytes - HEADER;
    if (size <= held && size + HEADER > bytes / 2) return payload;
    void *moved = bench_malloc(size);
    if (moved == NULL) return size <= held ? payload : NULL;
    memcpy(moved, payload, size < held ? size : held);
    bench_free(payload);
    return moved;
}

bool bench_is_empty(void) {
    uint32_t free_bytes = 0;
    for (uint32_t level = LOWEST; level < LEVELS; level++) {
        for (struct block *each = books.lists[level]; each; each = each->next) free_bytes += 1u << level;
    }
    return free_bytes == books.bytes;
}
