// Says all that a program can see of FreeRTOS's heap, apart from where blocks lie and what they cost.
// It must say the same with heap_4.c and with the driver. With RETAINS, it also shares a block.

#include <FreeRTOS.h>
#include <string.h>
#include <task.h>

#include "../report.h"
#include "heap.h"

static int suspended, suspensions;
static size_t traced_bytes, all_free;

void vTaskSuspendAll(void) { suspended++, suspensions++; }
BaseType_t xTaskResumeAll(void) { return suspended--, pdFALSE; }
void vApplicationMallocFailedHook(void) { say(" failed, suspended %d;", suspended); }

// One wrong call may fail several assertions.
void on_assert(void) {
    if (said[said_bytes - 1] != '!') say(" assert!");
}

void on_trace(int direction, void *block, size_t bytes) {
    traced_bytes += (size_t)direction * bytes;
    say(" trace %+d, block %d, bytes %d, suspended %d;", direction, !!block, !!bytes, suspended);
}

static void conclude_a_call(void) {
    int before = suspensions;
    size_t now = xPortGetFreeHeapSize(), least = xPortGetMinimumEverFreeHeapSize();
    CHECK(suspensions == before && suspended == 0);
    CHECK(traced_bytes == all_free - now && least <= now);
    HeapStats_t stats;
    vPortGetHeapStats(&stats);
    CHECK(stats.xAvailableHeapSpaceInBytes == now && stats.xMinimumEverFreeBytesRemaining == least);
#ifdef COUNTS_FREE_BLOCKS
    const size_t blocks = stats.xNumberOfFreeBlocks, largest = stats.xSizeOfLargestFreeBlockInBytes;
    const size_t smallest = stats.xSizeOfSmallestFreeBlockInBytes;
    CHECK(blocks != 0 && largest + (blocks - 1) * smallest <= now && now <= smallest + (blocks - 1) * largest);
#endif
    say(" %zu - %zu\n", stats.xNumberOfSuccessfulAllocations, stats.xNumberOfSuccessfulFrees);
}

#define CALL(call) (say("%s:", #call), call, conclude_a_call())

// The first bytes of a free block may hold the heap's links.
static bool is_filled(const volatile unsigned char *block, size_t size, unsigned char value) {
    for (size_t at = 16; at < size; at++) {
        if (block[at] != value) return false;
    }
    return true;
}

static void start(void) {
    vPortHeapResetState();
    // heap_4.c sets itself up on its first call.
    vPortFree(pvPortMalloc(1));
    all_free = xPortGetFreeHeapSize();
}

static void churn(void) {
    unsigned char *blocks[8] = {0};
    size_t sizes[8] = {0};
    for (uint32_t turn = 0, random = 1; turn < 80; turn++) {
        random = random * 1664525 + 1013904223;
        uint32_t slot = turn < 72 ? random >> 29 : turn % 8;
        if (blocks[slot] != NULL) {
            CHECK(is_filled(blocks[slot], sizes[slot], 0xee));
            CALL(vPortFree(blocks[slot]));
            CHECK(is_filled(blocks[slot], sizes[slot], 0));
            blocks[slot] = NULL;
        } else if (turn < 72) {
            sizes[slot] = 1 + (random >> 8) % 400;
            CALL(blocks[slot] = turn % 2 ? pvPortMalloc(sizes[slot]) : pvPortCalloc(sizes[slot], 1));
            CHECK(turn % 2 || is_filled(blocks[slot], sizes[slot], 0));
            CHECK((uintptr_t)blocks[slot] % portBYTE_ALIGNMENT == 0);
            memset(blocks[slot], 0xee, sizes[slot]);
        }
    }
    CHECK(xPortGetFreeHeapSize() == all_free && xPortGetMinimumEverFreeHeapSize() < all_free - 400);
    int before = suspensions;
    xPortResetHeapMinimumEverFreeHeapSize();
    CHECK(xPortGetMinimumEverFreeHeapSize() == all_free && suspensions == before);
}

// To the kernel, a block with any number of references is one block, which its last free ends.
static void share(uint32_t more) {
    unsigned char *block;
    CALL(block = pvPortMalloc(100));
    memset(block, 0xee, 100);
#ifdef RETAINS
    if (heap_retain(block, more) == 0) more = 0;
    while (more-- != 0) vPortFree(block);
#endif
    (void)more;
    CHECK(is_filled(block, 100, 0xee));
    CALL(vPortFree(block));
    CHECK(is_filled(block, 100, 0));
}

static void program(void) {
    start();
    churn();
    void *block;
    CALL(CHECK(pvPortMalloc(0) == NULL));
    CALL(CHECK(pvPortMalloc(SIZE_MAX) == NULL));
    CALL(CHECK(pvPortMalloc(2 * configTOTAL_HEAP_SIZE) == NULL));
    CALL(CHECK(pvPortCalloc(0, 8) == NULL));
    CALL(CHECK(pvPortCalloc(SIZE_MAX / 2 + 2, 2) == NULL));
    CALL(vPortFree(NULL));
    for (uint32_t more = 1; more <= 2; more++) share(more);

    CALL(block = pvPortMalloc(100));
    CALL(vPortFree(block));
    CALL(vPortFree(block));

    CALL(block = pvPortMalloc(100));
    traced_bytes = 0;
    CALL(start());
}
