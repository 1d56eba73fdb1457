// Just enough of a kernel for its heap, on the host. like_heap_4.c defines the hooks.

#include <stddef.h>

#define configUSE_PREEMPTION 1
#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_32_BITS
#define configMAX_PRIORITIES 2
#define configMINIMAL_STACK_SIZE 256
#define configUSE_IDLE_HOOK 0
#define configUSE_TICK_HOOK 0
#define configUSE_MALLOC_FAILED_HOOK 1
#define configHEAP_CLEAR_MEMORY_ON_FREE 1
#define configTOTAL_HEAP_SIZE 32768

void on_assert(void);
void on_trace(int direction, void *block, size_t bytes);
#define configASSERT(condition) ((condition) ? (void)0 : on_assert())
#define traceMALLOC(block, bytes) on_trace(1, block, bytes)
#define traceFREE(block, bytes) on_trace(-1, block, bytes)
