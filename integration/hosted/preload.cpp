// Makes the driver, on a Verilated core, the malloc of a host program. core_on_a_bus.cpp comes first.

#include <fcntl.h>
#include <pthread.h>
#include <sys/single_threaded.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static bool is_running, is_forking;
static unsigned long transfers;
static char tally_file[4096];

// The loader and the simulator allocate before there is a core. This stack serves them, and no one else.
alignas(16) static unsigned char early_memory[HEAP_HEAP_SIZE / 8 + (1 << 20)];
static size_t early_bytes;

static bool is_early(const void *block) {
    return uintptr_t(block) - uintptr_t(early_memory) < sizeof early_memory;
}

extern "C" {
void enter_the_heap() { pthread_mutex_lock(&mutex); }
void leave_the_heap() { pthread_mutex_unlock(&mutex); }

uint32_t access_a_register(bool write, uint32_t offset, uint32_t value) {
    if (!is_running) return 0;
    transfers++;
    return transfer(write, offset, value);
}

// glibc ends the program too.
void on_a_wrong_free(const void *block) {
    fprintf(stderr, "the core refused to free %p\n", block);
    abort();
}

void *early_aligned_alloc(size_t alignment, size_t size) {
    if (is_running || alignment + size > sizeof early_memory - early_bytes - 16) return nullptr;
    uintptr_t block = (uintptr_t(early_memory) + early_bytes + 16 + alignment - 1) & -alignment;
    early_bytes = block + size - uintptr_t(early_memory);
    reinterpret_cast<size_t *>(block)[-1] = size;
    return reinterpret_cast<void *>(block);
}

void *early_malloc(size_t size) { return early_aligned_alloc(16, size); }

size_t early_usable_size(const void *block) {
    return is_early(block) ? static_cast<const size_t *>(block)[-1] : 0;
}

void *early_realloc(void *block, size_t size) {
    void *moved = early_malloc(size);
    if (moved != nullptr) memcpy(moved, block, std::min(size, early_usable_size(block)));
    return moved;
}

void early_free(void *block) {
    if (!is_early(block)) on_a_wrong_free(block);
}

void early_add_totals(void *) {}

bool heap_start(void *start, size_t bytes);
void _IO_list_lock(), _IO_list_unlock();
}

// The run adds these up, and so knows that a program did use the core.
static void tell_the_transfers() {
    int file = open(tally_file, O_WRONLY | O_APPEND);
    if (file >= 0) dprintf(file, "%lu\n", transfers), close(file);
}

// As for glibc's malloc: stdio allocates under its own locks, so those come first; and a lone thread
// takes none, as it may fork in a signal's handler.
static void before_a_fork() {
    if (!__libc_single_threaded) _IO_list_lock(), enter_the_heap(), is_forking = true;
}

static void after_a_fork(bool is_the_child) {
    if (is_the_child) transfers = 0;
    if (!is_forking) return;
    is_forking = false, leave_the_heap();
    if (!is_the_child) _IO_list_unlock();
}

__attribute__((constructor)) static void start_the_core() {
    // Verilator would start a thread for each CPU, and a fork keeps none of them.
    Verilated::defaultContextp()->threads(1);
    reset();
    pthread_atfork(before_a_fork, [] { after_a_fork(false); }, [] { after_a_fork(true); });
    if (const char *file = getenv("HEAP_TALLY")) snprintf(tally_file, sizeof tally_file, "%s", file);
    atexit(tell_the_transfers);
    is_running = true;
    if (HEAP_FEATURE_BOOKS && !heap_start(heap_memory, sizeof heap_memory)) abort();
    transfers = 0;
}
