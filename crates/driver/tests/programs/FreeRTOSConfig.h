// A cooperative kernel with no tick, which needs no timer.

#define configUSE_PREEMPTION 0
#define configMTIME_BASE_ADDRESS 0
#define configMTIMECMP_BASE_ADDRESS 0
#define configCPU_CLOCK_HZ 50000000
#define configTICK_RATE_HZ 1000
#define configTICK_TYPE_WIDTH_IN_BITS TICK_TYPE_WIDTH_32_BITS
#define configMAX_PRIORITIES 2
#define configMINIMAL_STACK_SIZE 256
#define configISR_STACK_SIZE_WORDS 128
#define configUSE_IDLE_HOOK 0
#define configUSE_TICK_HOOK 0
#define configUSE_MALLOC_FAILED_HOOK 1
#define configHEAP_CLEAR_MEMORY_ON_FREE 1
#define INCLUDE_vTaskDelete 1

#ifndef __ASSEMBLER__
#include <assert.h>
#define configASSERT(condition) assert(condition)

extern int traced_blocks;
#define traceMALLOC(block, size) (traced_blocks += (block) != NULL)
#define traceFREE(block, size) (traced_blocks--)
#endif
