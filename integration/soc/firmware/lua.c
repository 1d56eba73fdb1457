// Lua on any allocator. With TIME_CALLS it times each call, and else the whole run.
// With LOG_CALLS it prints each call, as glibc's mtrace does.

#include "bench.h"
#include "lua_script.h"

static struct tally tally;

#if LOG_CALLS
// printf would take longer than Lua does.
static void print_hex(uintptr_t number) {
    for (const char *letter = " 0x"; *letter; letter++) HOST[HOST_PRINT] = *letter;
    for (int shift = 28; shift >= 0; shift -= 4) HOST[HOST_PRINT] = "0123456789abcdef"[number >> shift & 15];
}

static void log_call(char kind, const void *block, size_t size) {
    HOST[HOST_PRINT] = '\n';
    HOST[HOST_PRINT] = kind;
    print_hex((uintptr_t)block);
    if (size != 0) print_hex(size);
    HOST[HOST_PRINT] = '\n';
}
#endif

static void *allocate(void *unused, void *block, size_t old_size, size_t size) {
    (void)unused, (void)old_size;
#if LOG_CALLS
    if (block != NULL) log_call(size == 0 ? '-' : '<', block, 0);
    void *given = size == 0 ? (bench_free(block), NULL) : bench_realloc(block, size);
    if (given != NULL) log_call(block == NULL ? '+' : '>', given, size);
    return given;
#elif TIME_CALLS
    struct call call = size == 0       ? CALL(bench_free, block, 0)
                       : block == NULL ? CALL(bench_malloc, size, 0)
                                       : CALL(bench_realloc, block, size);
    if (block != NULL || size != 0) count(&tally, time_one(&call));
    return size == 0 ? NULL : (void *)call.result;
#else
    if (size != 0) return block == NULL ? bench_malloc(size) : bench_realloc(block, size);
    if (block != NULL) bench_free(block);
    return NULL;
#endif
}

static void run(void) { CHECK(run_script_and_close(lua_newstate(allocate, NULL))); }

int main(void) {
    start_stopwatch();
    bench_start(ARENA_SIZE);
    uint32_t reading = time_one(&CALL(run, 0, 0));
    if (!TIME_CALLS) count(&tally, reading);
    CHECK(bench_is_empty());
    report("lua", TIME_CALLS ? "call" : "run", &tally);
    return 0;
}
