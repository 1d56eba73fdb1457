// A Wishbone master for the registers and, for obs, a memory for the core's own master.

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vheap.h"
#include "heap_config.h"
#include "heap_regs.h"

alignas(64) unsigned char bench_memory[HEAP_HEAP_SIZE];

static Vheap *core;
static unsigned cycles_left = 100000;

static void fail(const char *why) {
    fprintf(stderr, "%s\n", why);
    exit(1);
}

static void serve_memory() {
#if HEAP_IS_OBS
    core->m_wb_err = 0;
    core->m_wb_ack = !core->rst && core->m_wb_cyc && core->m_wb_stb && !core->m_wb_ack;
    if (!core->m_wb_ack) return;
    uint32_t offset = core->m_wb_adr * 4 - HEAP_BASE;
    if (offset >= HEAP_HEAP_SIZE) fail("the core reached outside the heap");
    if (core->m_wb_we) {
        memcpy(bench_memory + offset, &core->m_wb_dat_w, 4);
    } else {
        memcpy(&core->m_wb_dat_r, bench_memory + offset, 4);
    }
#endif
}

static void tick() {
    if (--cycles_left == 0) fail("the driver or the core hangs");
    core->clk = 1;
    core->eval();
    serve_memory();
    core->clk = 0;
    core->eval();
}

static uint32_t transfer(bool write, uint32_t offset, uint32_t value) {
    core->s_wb_cyc = core->s_wb_stb = 1;
    core->s_wb_we = write;
    core->s_wb_adr = offset / 4;
    core->s_wb_sel = 0xf;
    core->s_wb_dat_w = value;
    core->eval();
    while (!core->s_wb_ack) tick();
    uint32_t data = core->s_wb_dat_r;
    tick();
    core->s_wb_cyc = core->s_wb_stb = 0;
    tick();
    return data;
}

uint32_t bench_read(uint32_t offset) { return transfer(false, offset, 0); }

void bench_write(uint32_t offset, uint32_t value) { transfer(true, offset, value); }

int main() {
    memset(bench_memory, 0xa5, sizeof bench_memory);
    Verilated::randReset(2);
    Verilated::randSeed(1);
    core = new Vheap;
    core->clk = core->s_wb_cyc = core->s_wb_stb = 0;
    core->rst = 1;
    core->eval();
    tick();
    tick();
    core->rst = 0;
    firmware();
}
