// What newlib needs from the emulated Cortex-M3. A call of sbrk would mean a second heap.

#include <stddef.h>
#include <stdint.h>

#define HOST ((volatile uint32_t *)0x90000000)

int _write(int file, const char *bytes, int count) {
    (void)file;
    for (int i = 0; i < count; i++) HOST[0] = bytes[i];
    return count;
}

void _exit(int status) {
    for (;;) HOST[1] = status;
}

void *_sbrk(ptrdiff_t more) {
    (void)more;
    static const char complaint[] = "newlib has started its own heap\n";
    _write(2, complaint, sizeof complaint - 1);
    _exit(1);
}
