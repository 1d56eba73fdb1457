// The FreeRTOS kernel takes its tasks and queues from the core, and gives them back.

#include <FreeRTOS.h>
#include <queue.h>
#include <task.h>

#include "check.h"

enum { PRODUCERS = 3, MESSAGES = 10 };

int traced_blocks;
static int failures;

void vApplicationMallocFailedHook(void) { failures++; }

void vPortSetupTimerInterrupt(void) {}

static void produce(void *queue) {
    for (int i = 1; i <= MESSAGES; i++) {
        int *message = pvPortCalloc(i, sizeof *message);
        CHECK(in_heap(message) && message[i - 1] == 0);
        *message = i;
        xQueueSend(queue, &message, portMAX_DELAY);
    }
    vTaskDelete(NULL);
}

static void consume(void *unused) {
    (void)unused;
    size_t at_first = xPortGetFreeHeapSize();
    int blocks_at_first = traced_blocks, total = 0;
    QueueHandle_t queue = xQueueCreate(4, sizeof(int *));
    CHECK(in_heap(queue));
    for (int i = 0; i < PRODUCERS; i++) CHECK(xTaskCreate(produce, "", 256, queue, 0, NULL));
    for (int i = 0; i < PRODUCERS * MESSAGES; i++) {
        int *message;
        xQueueReceive(queue, &message, portMAX_DELAY);
        total += *message;
        vPortFree(message);
        CHECK(*(volatile int *)message == 0);
    }
    CHECK(total == PRODUCERS * MESSAGES * (MESSAGES + 1) / 2);
    // The idle task frees the tasks that have ended.
    while (uxTaskGetNumberOfTasks() != 2) taskYIELD();
    vQueueDelete(queue);

    HeapStats_t stats;
    vPortGetHeapStats(&stats);
    CHECK(stats.xAvailableHeapSpaceInBytes == at_first && traced_blocks == blocks_at_first);
    CHECK(stats.xNumberOfSuccessfulAllocations - stats.xNumberOfSuccessfulFrees == 4);
    CHECK(xPortGetMinimumEverFreeHeapSize() < at_first - PRODUCERS * 1024);
    xPortResetHeapMinimumEverFreeHeapSize();
    CHECK(xPortGetMinimumEverFreeHeapSize() == at_first);
    CHECK(pvPortMalloc(HEAP_HEAP_SIZE) == NULL && failures == 1);
    CHECK(pvPortCalloc(SIZE_MAX / 2 + 2, 2) == NULL);
    exit(conclude(HEAP_HEAP_SIZE - at_first));
}

int main(void) {
    extern void freertos_risc_v_trap_handler(void);
    __asm__ volatile("csrw mtvec, %0" ::"r"(freertos_risc_v_trap_handler));
    CHECK(pvPortMalloc(100) != NULL);
    vPortHeapResetState();
    CHECK(xPortGetFreeHeapSize() == HEAP_HEAP_SIZE);
    CHECK(xTaskCreate(consume, "", 512, NULL, 0, NULL));
    vTaskStartScheduler();
    return 1;
}
