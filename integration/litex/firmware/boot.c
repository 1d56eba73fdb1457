// Boot code in ROM. As LiteX's BIOS does, it starts the SDRAM, tests it, and runs a program there.

#include <generated/mem.h>
#include <generated/sdram_phy.h>
#include <generated/soc.h>
#include <stdio.h>

__asm__(".pushsection .rodata\n.balign 4\nprogram: .incbin \"program.bin\"\n"
        ".balign 4\nprogram_end:\n.popsection");
extern const uint32_t program[], program_end[];

#define SDRAM ((volatile uint32_t *)MAIN_RAM_BASE)
// The words between two that are tested. It is odd, so they differ in every bit of the address.
#define STRIDE 4099

static uint32_t pattern(uint32_t word) { return word * 0x9e3779b1u; }

int main(void) {
    // LiteX hangs on a write to every second CSR behind AXI-Lite of 64 bits. The chip's model needs no start.
#if CONFIG_BUS_DATA_WIDTH == 32
    sdram_dfii_control_write(DFII_CONTROL_CKE | DFII_CONTROL_ODT | DFII_CONTROL_RESET_N);
    init_sequence();
    sdram_dfii_control_write(DFII_CONTROL_SEL);
#endif

    for (uint32_t word = 0; word < MAIN_RAM_SIZE / 4; word += STRIDE) SDRAM[word] = pattern(word);
    for (uint32_t word = 0; word < MAIN_RAM_SIZE / 4; word += STRIDE) {
        if (SDRAM[word] != pattern(word)) return puts("fault: the SDRAM fails its test"), 1;
    }

    for (const uint32_t *word = program; word != program_end; word++) SDRAM[word - program] = *word;
    flush_cpu_icache();
    ((void (*)(void))MAIN_RAM_BASE)();
}
