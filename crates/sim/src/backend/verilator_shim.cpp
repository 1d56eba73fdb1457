// A C interface to the Verilated harness. Each pin travels in a word of its own.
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
EXPORT bool core_tick(Instance* instance, const uint32_t* in, uint32_t* out, uint32_t* probe, uint32_t* rams) try {
    Vcore& core = instance->core;
    core.clk = 0;
    std::memcpy(&core.inputs, in, sizeof core.inputs);
    core.eval();
    core.clk = 1;
    core.eval();
    std::memcpy(out, &core.outputs, sizeof core.outputs);
    if (probe) std::memcpy(probe, &core.probe, sizeof core.probe);
    *rams = core.rams;
    return true;
} catch (Stopped) {
    return false;
}
