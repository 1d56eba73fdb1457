// A core on Wishbone and its heap's memory, as a library for an emulated CPU or the host. heap_regs.h comes first.

#include <cstdint>

#include "Vsoc.h"

extern "C" {
alignas(4096) uint32_t heap_memory[HEAP_HEAP_SIZE / 4];
}

static Vsoc *core;

static void tick() {
    core->clk = 1;
    core->eval();
#if HEAP_FEATURE_SHARES_HEAP || HEAP_FEATURE_BOOKS
    core->m_wb_ack = !core->rst && core->m_wb_cyc && !core->m_wb_ack;
    uint32_t &word = heap_memory[(core->m_wb_adr - HEAP_BASE / 4) % (HEAP_HEAP_SIZE / 4)];
    if (core->m_wb_ack && core->m_wb_we) word = core->m_wb_dat_w;
    core->m_wb_dat_r = word;
#endif
    core->clk = 0;
    core->eval();
}

extern "C" void reset() {
    if (core == nullptr) core = new Vsoc;
    core->rst = 1;
    for (int cycle = 0; cycle < 3; cycle++) tick();
    core->rst = 0;
}

extern "C" uint32_t transfer(bool write, uint32_t offset, uint32_t value) {
    core->s_wb_cyc = core->s_wb_stb = 1;
    core->s_wb_we = write;
    core->s_wb_adr = offset / 4;
    core->s_wb_sel = 0xf;
    core->s_wb_dat_w = value;
    for (core->eval(); !core->s_wb_ack;) tick();
    uint32_t answer = core->s_wb_dat_r;
    tick();
    core->s_wb_cyc = core->s_wb_stb = 0;
    return answer;
}
