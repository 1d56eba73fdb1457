// Counts cycles, and prints them for the script that started the run.

#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

static uint32_t overhead;
uint32_t refills;

void start_stopwatch(void) {
    time_nothing();
    overhead = time_nothing();
}

HOT void count(struct tally *tally, uint32_t reading) {
    uint32_t cycles = reading - overhead;
    tally->calls++;
    tally->cycles += cycles;
    if (cycles > tally->worst) tally->worst = cycles;
}

void report(const char *workload, const char *call, const struct tally *tally) {
    if (tally->calls == 0) return;
    printf("tally %s %s %lu %lu %llu\n", workload, call, tally->calls, tally->worst, tally->cycles);
}

void fault(const char *what) {
    printf("fault: %s\n", what);
    exit(1);
}
