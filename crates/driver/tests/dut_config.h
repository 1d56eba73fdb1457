// Connects the generated driver to the test that loads it.

#include <assert.h>
#include <stdint.h>

struct {
    void *machine;
    uint32_t (*read)(void *machine, uint32_t offset);
    void (*write)(void *machine, uint32_t offset, uint32_t value);
    void (*flush)(void *machine, uintptr_t start, uintptr_t bytes);
    uintptr_t heap;
} host;

#ifdef POSTS_WRITES
// A write stays in the interconnect until a fence or the next write, and reads overtake it.
static struct {
    uint32_t waiting, offset, value;
} posted;

static void drain(void) {
    if (posted.waiting) host.write(host.machine, posted.offset, posted.value);
    posted.waiting = 0;
}

#define SEND(to, word) (drain(), posted.waiting = 1, posted.offset = (to), posted.value = (word))
#define DUT_WRITE_FENCE() drain()
#else
#define SEND(offset, value) host.write(host.machine, offset, value)
#endif

// FreeRTOS has a lock of its own, and reads the counters without it.
#ifdef DUT_FREERTOS
#define DUT_READ(offset) host.read(host.machine, offset)
#define DUT_WRITE(offset, value) SEND(offset, value)
#else
static uintptr_t sections, open_section;

// Outside a critical section go only PROGRESS, the constants and the direct window above them.
#define DUT_READ(offset)                                                            \
    (assert(open_section || (offset) == DUT_REG_PROGRESS || (offset) >= DUT_REG_ID), \
     host.read(host.machine, offset))
#define DUT_WRITE(offset, value) (assert(open_section || (offset) >= 0x1000), SEND(offset, value))
#define DUT_ENTER() (assert(!open_section), open_section = ++sections)
#define DUT_LEAVE(state) (assert(open_section == (state)), open_section = 0)
#endif

#ifdef DUT_CACHE_WRITE_BACK
#define DUT_CACHE_FLUSH(start, bytes) host.flush(host.machine, (uintptr_t)(start), bytes)
#endif

#ifdef TELL_REFUSALS
// Gives the pointers that were refused, from the last, and then NULL.
static void *refused[8];
static unsigned refusals;
void *last_refused(void) { return refusals != 0 ? refused[--refusals] : 0; }
#define DUT_ON_REFUSED(pointer) (assert(!open_section && refusals < 8), refused[refusals++] = (pointer))
#endif

#ifndef OWN_HEAP
#define DUT_HEAP host.heap
#endif
