// Leads the driver to preload.cpp.

extern uint32_t heap_memory[];
uint32_t access_a_register(bool write, uint32_t offset, uint32_t value);
void enter_the_heap(void), leave_the_heap(void), on_a_wrong_free(const void *block);

#define HEAP_STANDARD_NAMES 1
#define HEAP_HEAP heap_memory
#define HEAP_READ(offset) access_a_register(false, offset, 0)
#define HEAP_WRITE(offset, value) access_a_register(true, offset, value)
#define HEAP_WRITE_FENCE() ((void)0)
#define HEAP_CROSSBAR 1
#define HEAP_ENTER() (enter_the_heap(), 0)
#define HEAP_LEAVE(state) ((void)(state), leave_the_heap())
#define HEAP_ON_REFUSED(pointer) on_a_wrong_free(pointer)
#define HEAP_NEXT early
