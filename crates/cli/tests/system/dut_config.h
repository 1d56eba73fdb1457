// Connects the generated driver to the test that loads it.

#include <assert.h>
#include <stdint.h>

struct {
    void *machine;
    uint32_t (*read)(void *machine, uint32_t offset);
    void (*write)(void *machine, uint32_t offset, uint32_t value);
    uintptr_t heap;
} host;

static uintptr_t sections, open_section;

// Only the constants may be read outside a critical section.
#define DUT_READ(offset) \
    (assert(open_section || (offset) >= DUT_REG_ID), host.read(host.machine, offset))
#define DUT_WRITE(offset, value) (assert(open_section), host.write(host.machine, offset, value))
#define DUT_ENTER() (assert(!open_section), open_section = ++sections)
#define DUT_LEAVE(state) (assert(open_section == (state)), open_section = 0)

#ifndef OWN_HEAP
#define DUT_HEAP host.heap
#endif
