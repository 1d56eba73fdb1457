// Clocks the module `soc` until its program exits, and exits with the same status.

#include <cstdio>
#include <memory>

#include "Vsoc.h"
#include "verilated.h"

int main(int argc, char **argv) {
    // Far more than any one request takes, its check included.
    const unsigned long long patience = 50'000'000;

    auto context = std::make_unique<VerilatedContext>();
    context->commandArgs(argc, argv);
    context->randReset(2);  // Registers and RAM start as garbage.
    context->randSeed(1);
    Vsoc soc{context.get()};

    unsigned long long cycle = 0, last_sign = 0;
    for (; cycle - last_sign < patience; cycle++) {
        soc.reset = cycle < 4;
        soc.clk = 0;
        soc.eval();
        soc.clk = 1;
        soc.eval();
        if (soc.reset) continue;
        if (soc.trap) {
            std::printf("fault: the CPU trapped in cycle %llu\n", cycle);
            return 1;
        }
        if (!soc.host_valid) continue;
        last_sign = cycle;
        if (soc.host_port == 0) std::putchar(soc.host_data);
        if (soc.host_port == 1) return soc.host_data != 0;
    }
    std::printf("fault: no sign of life since cycle %llu\n", last_sign);
    return 1;
}
