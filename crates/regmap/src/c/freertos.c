// ---- FreeRTOS's heap, in place of heap_4.c.

#if PREFIX_FREERTOS

_Static_assert(ALIGNMENT >= portBYTE_ALIGNMENT, "PREFIX_ALIGNMENT is less than portBYTE_ALIGNMENT");

#if defined(configHEAP_CLEAR_MEMORY_ON_FREE) && configHEAP_CLEAR_MEMORY_ON_FREE
#define CLEARS_ON_FREE 1
#else
#define CLEARS_ON_FREE 0
#endif
_Static_assert(KNOWS_SIZES || !CLEARS_ON_FREE, "configHEAP_CLEAR_MEMORY_ON_FREE needs `--ops size`");

static size_t prefix_port_allocs, prefix_port_frees;

// What a block takes from the free bytes, which is the size that heap_4.c traces.
static size_t bytes_taken_by(const void *pointer) {
    size_t usable = prefix_usable_size(pointer);
    return usable == 0 ? 0 : usable + PREFIX_HEADER + PAD;
}

// The kernel's trace hooks expect a suspended scheduler, which also guards the two counts.
void *pvPortMalloc(size_t size) {
    vTaskSuspendAll();
    void *block = prefix_malloc(size);
    prefix_port_allocs += block != NULL;
    traceMALLOC(block, bytes_taken_by(block));
    (void)xTaskResumeAll();
#if configUSE_MALLOC_FAILED_HOOK == 1
    extern void vApplicationMallocFailedHook(void);
    if (block == NULL) vApplicationMallocFailedHook();
#endif
    return block;
}

void *pvPortCalloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total)) return NULL;
    void *block = pvPortMalloc(total);
    if (block != NULL) zero(block, total);
    return block;
}

// No request reads a count, so this adds a reference and drops it again. A full count is more than 1.
ALWAYS_INLINE bool has_one_owner(void *pointer) {
#if PREFIX_COUNT_BITS > 1
    uintptr_t state = enter();
    bool is_padded = shift_of(pointer) != 0;
    leave_section(state);
    if (is_padded) return true;
    uint32_t count = prefix_retain(pointer, 1);
    if (count != 0) prefix_free(pointer);
    return count == 2;
#else
    return (void)pointer, true;
#endif
}

void vPortFree(void *pointer) {
    if (pointer == NULL) return;
    vTaskSuspendAll();
    size_t bytes = bytes_taken_by(pointer);
    if (CLEARS_ON_FREE && bytes != 0 && has_one_owner(pointer)) {
        (void)xTaskResumeAll();
        zero(pointer, bytes - PREFIX_HEADER - PAD);
        vTaskSuspendAll();
    }
    enum free_outcome outcome = free_and_ask(pointer);
    if (outcome == WAS_FREED) {
        traceFREE(pointer, bytes);
        prefix_port_frees++;
    }
    (void)xTaskResumeAll();
    if (outcome == WAS_REFUSED) PREFIX_ON_REFUSED(pointer);
    configASSERT(outcome != WAS_REFUSED);
}

// A handler may call the next three, so they take no lock. They disturb no request that is under way.
size_t xPortGetFreeHeapSize(void) {
    PREFIX_WRITE_FENCE();
    return HEAP_END - (COPIES_COUNTERS ? prefix_last_in_use : PREFIX_READ(PREFIX_REG_IN_USE));
}

size_t xPortGetMinimumEverFreeHeapSize(void) {
    return HEAP_END - (COPIES_COUNTERS ? prefix_last_peak : PREFIX_READ(PREFIX_REG_PEAK));
}

void xPortResetHeapMinimumEverFreeHeapSize(void) {
    if (COPIES_COUNTERS) {
        prefix_last_peak = prefix_last_in_use;
    } else {
        put(PREFIX_REG_CLEAR, 0);
    }
}

void vPortGetHeapStats(HeapStats_t *stats) {
    vTaskSuspendAll();
    const struct free_blocks blocks = survey_free_blocks();
    *stats = (HeapStats_t){
        .xNumberOfFreeBlocks = blocks.count,
        .xSizeOfSmallestFreeBlockInBytes = blocks.smallest,
        .xSizeOfLargestFreeBlockInBytes = blocks.largest,
        .xAvailableHeapSpaceInBytes = xPortGetFreeHeapSize(),
        .xMinimumEverFreeBytesRemaining = xPortGetMinimumEverFreeHeapSize(),
        .xNumberOfSuccessfulAllocations = prefix_port_allocs,
        .xNumberOfSuccessfulFrees = prefix_port_frees,
    };
    (void)xTaskResumeAll();
}

// As in heap_4.c, it has nothing to do.
void vPortInitialiseBlocks(void) {}

void vPortHeapResetState(void) {
    prefix_free_all();
    prefix_port_allocs = prefix_port_frees = 0;
}

#endif
