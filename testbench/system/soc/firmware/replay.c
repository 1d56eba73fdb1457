// Replays a trace on an allocator. It fills every block, and checks it before freeing it.

#include <stdio.h>

#include "bench.h"

#define HOST ((volatile uint32_t *)0x10000000)
enum { PRINT, EXIT, SHOW_LIFE };

struct trace {
    uint32_t length;
    struct request {
        uint32_t slot;
        uint32_t size; // 0 frees the slot's block.
    } requests[];
};

struct block {
    void *start;
    uint32_t size;
    uint32_t seed;
};

struct tally {
    uint32_t calls, worst;
    uint64_t cycles;
};

uint32_t last_call_cycles;
static struct block blocks[SLOTS];
static uint32_t position;

static int print(char letter, FILE *file) {
    (void)file;
    HOST[PRINT] = letter;
    return letter;
}

static FILE console = FDEV_SETUP_STREAM(print, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;

static _Noreturn void leave(uint32_t status) {
    for (;;) HOST[EXIT] = status;
}

void fault(const char *what) {
    printf("fault at request %lu: %s\n", position, what);
    leave(1);
}

static void count(struct tally *tally) {
    tally->calls++;
    tally->cycles += last_call_cycles;
    if (last_call_cycles > tally->worst) tally->worst = last_call_cycles;
}

static void report(const char *name, const struct tally *tally) {
    printf("%s %lu %lu %lu %lu\n", name, tally->calls, tally->worst, (uint32_t)(tally->cycles >> 32),
           (uint32_t)tally->cycles);
}

static void fill(const struct block *block) {
    uint32_t *word = block->start, *end = word + block->size / 4, value = block->seed;
    while (word != end) *word++ = value++;
    for (uint32_t i = 0; i < block->size % 4; i++) ((uint8_t *)end)[i] = value++;
}

static void check(const struct block *block) {
    uint32_t *word = block->start, *end = word + block->size / 4, value = block->seed, wrong = 0;
    while (word != end) wrong |= *word++ ^ value++;
    for (uint32_t i = 0; i < block->size % 4; i++) wrong |= ((uint8_t *)end)[i] ^ (uint8_t)value++;
    if (wrong) fault("a live block was overwritten");
}

static void take(struct block *block, uint32_t size) {
    *block = (struct block){timed_malloc(size), size, position * 0x9e3779b1u};
    uintptr_t start = (uintptr_t)block->start;
    if (start == 0) fault("out of memory");
    if (start < ARENA || start + size > ARENA + ARENA_SIZE) fault("a block lies outside the heap");
    if (start % 8 != 0) fault("a block is misaligned");
    fill(block);
}

static void give_back(struct block *block) {
    check(block);
    timed_free(block->start);
    block->start = NULL;
}

int main(void) {
    const struct trace *trace = (const struct trace *)TRACE;
    struct tally mallocs = {0}, frees = {0};
    before_replay();
    for (position = 1; position <= trace->length; position++) {
        struct request request = trace->requests[position - 1];
        if (request.size != 0) {
            take(&blocks[request.slot], request.size);
            count(&mallocs);
        } else {
            give_back(&blocks[request.slot]);
            count(&frees);
        }
        HOST[SHOW_LIFE] = 0;
    }
    for (struct block *block = blocks; block != blocks + SLOTS; block++) {
        if (block->start != NULL) give_back(block);
        HOST[SHOW_LIFE] = 0;
    }
    after_replay();
    report("malloc", &mallocs);
    report("free", &frees);
    leave(0);
}
