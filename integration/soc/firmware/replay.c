// Replays workloads on an allocator, with a stopwatch around each call or each two.

#include "bench.h"
#include "requests.h"

WORKLOAD(trace);
WORKLOAD(adversary);

struct pass {
    const char *name;
    const struct workload *workload;
    bool checks_bytes;  // Fills each block, and checks it before it is resized or freed.
    bool hostile;       // May ask for more than there is.
    bool cold;          // Empties the caches before each call.
    bool in_pairs;      // Times calls two at a time. Each pair starts at a request
    uint32_t parity;    // whose number has this parity.
};

static const struct pass passes[] = {
    {"trace", &trace, .checks_bytes = true},
    {"trace", &trace, .in_pairs = true},
    {"adversary", &adversary, .hostile = true, .cold = true},
    {"adversary", &adversary, .hostile = true, .cold = true, .in_pairs = true},
    {"adversary", &adversary, .hostile = true, .cold = true, .in_pairs = true, .parity = 1},
#ifdef HAS_PROBE
    {"warmed", &adversary, .hostile = true},
    {"warmed", &adversary, .hostile = true, .in_pairs = true},
    {"warmed", &adversary, .hostile = true, .in_pairs = true, .parity = 1},
#endif
};

static struct block {
    void *start;
    uint32_t size, seed;
} blocks[SLOTS];

static void fill(const struct block *block) {
    uint32_t *word = block->start, *end = word + block->size / 4, value = block->seed;
    while (word != end) *word++ = value++;
    for (uint32_t i = 0; i < block->size % 4; i++) ((uint8_t *)end)[i] = value >> 8 * i;
}

static void check(const struct block *block, uint32_t size) {
    uint32_t *word = block->start, *end = word + size / 4, value = block->seed, wrong = 0;
    while (word != end) wrong |= *word++ ^ value++;
    for (uint32_t i = 0; i < size % 4; i++) wrong |= ((uint8_t *)end)[i] ^ (uint8_t)(value >> 8 * i);
    if (wrong) fault("a live block was overwritten");
}

static struct call prepare(const struct pass *pass, struct request request) {
    const struct block *block = &blocks[request.slot];
    if (request.kind == MALLOC) return CALL(bench_malloc, request.size, 0);
    if (pass->checks_bytes) check(block, block->size);
    if (request.kind == FREE) return CALL(bench_free, block->start, 0);
    return CALL(bench_realloc, block->start, request.size);
}

static void conclude(const struct pass *pass, struct request request, uintptr_t start) {
    static uint32_t seed;
    struct block *block = &blocks[request.slot];
    if (request.kind == FREE) {
        block->start = NULL;
        return;
    }
    if (start == 0 && pass->hostile) return;
    if (start == 0) fault("out of memory");
    if (start < ARENA || start + request.size > ARENA + ARENA_SIZE) fault("a block lies outside the heap");
    if (start & (bench_alignment - 1)) fault("a block is misaligned");
    block->start = (void *)start;
    if (!pass->checks_bytes) return;
    if (request.kind == REALLOC) check(block, request.size < block->size ? request.size : block->size);
    block->size = request.size;
    block->seed = seed += 0x9e3779b1u;
    fill(block);
}

static void do_nothing(void) {}

// Afterwards the caches hold the stopwatch, and nothing of the allocator.
static void empty_the_caches(uint32_t (*stopwatch)(struct call *)) {
#ifdef L2_BYTES
    // Each line of LiteX's L2 is left dirty, so a miss there must first write it back.
    static volatile uint32_t lines[L2_BYTES / 16][4];
    for (size_t line = 0; line < L2_BYTES / 16; line++) lines[line][0]++;
#endif
#ifdef __vexriscv__
    __asm__ volatile(".word 0x500f\nfence.i" ::: "memory");
#endif
    stopwatch((struct call[]){CALL(do_nothing, 0, 0), CALL(do_nothing, 0, 0)});
}

// This program's own data would else keep a software allocator's control structure out of the cache.
static void warm_the_cache(void) {
    for (uintptr_t line = ARENA; line < ARENA + 2048; line += 32) (void)*(volatile uint32_t *)line;
}

// The second must not need the result of the first.
static bool make_a_pair(struct request first, struct request second) {
    return first.kind != REALLOC && second.kind != REALLOC &&
           !(first.slot == second.slot && second.kind == FREE);
}

enum { PAIR = KINDS };

static void report_each(const char *name, const struct tally *tallies, bool in_pairs) {
    if (in_pairs) return report(name, "pair", &tallies[PAIR]);
    report(name, "malloc", &tallies[MALLOC]);
    report(name, "free", &tallies[FREE]);
    report(name, "realloc", &tallies[REALLOC]);
}

static void replay(const struct pass *pass) {
    // A call is warm if no cache missed while it ran.
    struct tally all[PAIR + 1] = {0}, warm[PAIR + 1] = {0};
    const struct request *next = pass->workload->requests, *end = next + pass->workload->length;
    while (next != end) {
        bool may_pair = pass->in_pairs && (next - pass->workload->requests + pass->parity) % 2 == 0;
        int length = may_pair && next + 1 != end && make_a_pair(next[0], next[1]) ? 2 : 1;
        struct call calls[2];
        for (int i = 0; i < length; i++) calls[i] = prepare(pass, next[i]);
        uint32_t (*stopwatch)(struct call *) = length == 2 ? time_two : time_one;
        if (pass->cold) empty_the_caches(stopwatch);
        if (pass->hostile && !pass->cold) warm_the_cache();
        const uint32_t reading = stopwatch(calls), kind = length == 2 ? PAIR : next->kind;
        count(&all[kind], reading);
        if (refills == 0) count(&warm[kind], reading);
        for (int i = 0; i < length; i++) conclude(pass, *next++, calls[i].result);
        HOST[HOST_SHOW_LIFE] = 0;
    }
    CHECK(bench_is_empty());
    report_each(pass->name, all, pass->in_pairs);
    report_each("warm", warm, pass->in_pairs);
}

int main(void) {
#if defined(COUNTS_ZEROS) && defined(__vexriscv__)
    __asm__ volatile("csrs 0xbc0, %0" ::"r"(1u << 31));
#endif
    start_stopwatch();
    bench_start(ARENA_SIZE);
    for (size_t i = 0; i < sizeof passes / sizeof *passes; i++) replay(&passes[i]);
    return 0;
}
