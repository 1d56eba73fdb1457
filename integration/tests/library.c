// A user of hwalloc.h, with right and wrong arguments.

#include <assert.h>
#include <hwalloc.h>
#include <stdio.h>
#include <string.h>

#define FAILS(call, result, cause) assert((call) == (result) && strstr(hwalloc_error(), cause))

int main(void) {
    assert(hwalloc_api_version() >= HWALLOC_API_VERSION);
    FAILS(hwalloc_reference_new("--core eft --heap 7"), NULL, "--heap is 7");
    FAILS(hwalloc_reference_new(NULL), NULL, "NULL");
    FAILS(hwalloc_reference_new("\xff"), NULL, "UTF-8");
    FAILS(hwalloc_model_of_verilog("none.v"), NULL, "cannot read none.v");
    FAILS(hwalloc_model_new("--core eft --bus apb"), NULL, "have a model");
    FAILS(hwalloc_model_tick(NULL), -1, "NULL");
    hwalloc_model_free(NULL);

    uint32_t address;
    hwalloc_reference *reference = hwalloc_reference_new("--core eft --heap 4K --base 0x1000");
    assert(hwalloc_reference_request(reference, HWALLOC_ALLOC, 40, 0, &address) == HWALLOC_OK);
    assert(address == 0x1000);
    assert(hwalloc_reference_request(reference, HWALLOC_FREE, 0, 0x1010, NULL) == HWALLOC_BAD_ADDRESS);
    FAILS(hwalloc_reference_request(reference, 16, 0, 0, NULL), -1, "4 bits");
    hwalloc_reference_free(reference);

    uint64_t value = 0;
    hwalloc_model *model = hwalloc_model_new("--core pool --pools 64=4 --base 0x100 --bus free-list");
    const int ready = hwalloc_model_pin(model, "alloc_ready"), offer = hwalloc_model_pin(model, "alloc_addr");
    FAILS(hwalloc_model_pin(model, "req_valid"), -1, "no pin `req_valid`");
    FAILS(hwalloc_model_set(model, offer, 1), -1, "is an output");
    FAILS(hwalloc_model_set(model, ready, 2), -1, "does not fit");
    FAILS(hwalloc_model_get(model, -1, &value), -1, "no pin -1");
    assert(hwalloc_model_set(model, ready, 1) == 0);
    for (int cycle = 0; value != 0x1c0; cycle++) {
        assert(cycle < 20 && hwalloc_model_tick(model) == 0 && hwalloc_model_get(model, offer, &value) == 0);
    }
    hwalloc_model_free(model);
    puts("passed");
}
