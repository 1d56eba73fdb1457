// Firmware that allocates through picolibc and prints other things, for `hwalloc logger`.

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

void hwalloc_log_write(const char *line, size_t length) {
    while (length--) HOST[HOST_PRINT] = *line++;
}

int main(void) {
    printf("booting\n");
    char *name = strdup("sensor node");
    for (int round = 0; round < 3; round++) {
        printf("round %d... ", round);
        void *samples = realloc(calloc(10, 10), 1000);
        void *frame = aligned_alloc(64, 256);
        free(samples);
        free(frame);
    }
    int failed = malloc(1 << 24) != NULL;
    free(name);
    return failed;
}
