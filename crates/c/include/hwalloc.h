// hwalloc's reference and cycle-exact models, for your own testbench. Link with -lhwalloc_c.
//
// A function that fails gives NULL or -1, and hwalloc_error says why. An object may be used by one
// thread at a time. Later versions only add to this file.

#ifndef HWALLOC_H
#define HWALLOC_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// The library serves this header if hwalloc_api_version() is at least this.
#define HWALLOC_API_VERSION 1
int hwalloc_api_version(void);

// The message of this thread's last failure. It lasts until the next one.
const char *hwalloc_error(void);

enum hwalloc_op {
    HWALLOC_ALLOC = 0, HWALLOC_FREE = 1, HWALLOC_INIT = 2, HWALLOC_SIZE = 4, HWALLOC_RESIZE = 5,
    HWALLOC_ALIGNED = 6, HWALLOC_RETAIN = 7, HWALLOC_MARK = 8, HWALLOC_SWEEP = 9,
    HWALLOC_EXTENT = 10, HWALLOC_LARGEST = 11
};
enum hwalloc_status { HWALLOC_OK, HWALLOC_OUT_OF_MEMORY, HWALLOC_BAD_REQUEST, HWALLOC_BAD_ADDRESS };

// ---- The answers that a core must give, with no notion of time.

typedef struct hwalloc_reference hwalloc_reference;

// `options` are those of `hwalloc generate`, as in "--core eft --heap 4K".
hwalloc_reference *hwalloc_reference_new(const char *options);
// The options come from the first line of a generated file.
hwalloc_reference *hwalloc_reference_of_verilog(const char *path);
void hwalloc_reference_free(hwalloc_reference *reference);

// Gives rsp_status, and puts rsp_addr in `answer` unless that is NULL.
int hwalloc_reference_request(hwalloc_reference *reference, uint32_t op, uint32_t size,
                              uint32_t addr, uint32_t *answer);

// ---- A core with native ports, streams or a free list, pin for pin. It starts as if just reset.

typedef struct hwalloc_model hwalloc_model;

hwalloc_model *hwalloc_model_new(const char *options);
hwalloc_model *hwalloc_model_of_verilog(const char *path);
void hwalloc_model_free(hwalloc_model *model);

// The number of the pin that has this name in the Verilog. The clock is no pin.
int hwalloc_model_pin(const hwalloc_model *model, const char *name);
// Drives an input until it is set again. At first each is 0, but aresetn is 1.
int hwalloc_model_set(hwalloc_model *model, int pin, uint64_t value);
// Takes a rising edge.
int hwalloc_model_tick(hwalloc_model *model);
// An output as the last edge saw it, or an input as it is driven.
int hwalloc_model_get(const hwalloc_model *model, int pin, uint64_t *value);

#ifdef __cplusplus
}
#endif

#endif
