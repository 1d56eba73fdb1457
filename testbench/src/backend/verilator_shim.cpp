// A C interface to the Verilated harness. Pins travel in the order of hwalloc_spec's PINS.
#include <cstdint>
#include <cstring>

#include "Vcore.h"
#include "verilated.h"

namespace {
struct Stopped {};

struct Instance {
    VerilatedContext context;
    Vcore core{prepared(context)};

    static VerilatedContext* prepared(VerilatedContext& context) {
        context.threads(1);
        context.randReset(2);  // Registers and RAMs start as garbage, the same on every run.
        context.randSeed(1);
        return &context;
    }
};
}  // namespace

// Verilator's own handlers would end the whole process.
void vl_fatal(const char*, int, const char*, const char*) { throw Stopped{}; }
void vl_stop(const char*, int, const char*) { throw Stopped{}; }
void vl_finish(const char*, int, const char*) { throw Stopped{}; }

#define EXPORT extern "C" __attribute__((visibility("default")))

EXPORT Instance* core_new() { return new Instance; }

EXPORT void core_delete(Instance* instance) { delete instance; }

// Returns false if the simulation stopped. `probe` is null, or has room for the whole output.
EXPORT bool core_tick(Instance* instance, const uint32_t* in, uint32_t* out, uint32_t* probe) try {
    Vcore& core = instance->core;
    core.clk = 0;
    core.rst = in[0];
    core.req_valid = in[1];
    core.req_op = in[2];
    core.req_size = in[3];
    core.req_addr = in[4];
    core.rsp_ready = in[5];
    core.mem_ready = in[6];
    core.mem_rvalid = in[7];
    core.mem_rdata = in[8];
    core.eval();
    core.clk = 1;
    core.eval();

    out[0] = core.req_ready;
    out[1] = core.rsp_valid;
    out[2] = core.rsp_status;
    out[3] = core.rsp_addr;
    out[4] = core.mem_valid;
    out[5] = core.mem_we;
    out[6] = core.mem_addr;
    out[7] = core.mem_wdata;
    if (probe) std::memcpy(probe, &core.probe[0], sizeof core.probe);
    return true;
} catch (Stopped) {
    return false;
}
