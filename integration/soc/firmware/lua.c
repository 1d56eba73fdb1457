// Lua on any allocator. With TIME_CALLS it times each call, and else the whole run.

#include "bench.h"
#include "lua_script.h"

static struct tally tally;

static void *allocate(void *unused, void *block, size_t old_size, size_t size) {
    (void)unused, (void)old_size;
#if TIME_CALLS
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
