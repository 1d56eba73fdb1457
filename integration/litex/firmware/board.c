// What picolibc needs from a board: a console and an exit. There are no files and no clock.

#include "board.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

#ifdef UART_ADDRESS
// The first two registers of LiteX's UART.
#define UART ((volatile uint32_t *)UART_ADDRESS)
enum { UART_DATA, UART_IS_FULL };

static void send(char letter) {
    if (letter == '\n') send('\r');
    while (UART[UART_IS_FULL]) {
    }
    UART[UART_DATA] = letter;
}
#else
static void send(char letter) { HOST[HOST_PRINT] = letter; }
#endif

static int print(char letter, FILE *file) {
    (void)file;
    send(letter);
    return letter;
}

static FILE console = FDEV_SETUP_STREAM(print, NULL, NULL, _FDEV_SETUP_WRITE);
// With -flto, the library's uses of these come to light too late.
__attribute__((used)) FILE *const stdin = &console, *const stdout = &console, *const stderr = &console;

void _exit(int status) {
    for (;;) HOST[HOST_EXIT] = status != 0;
}

#pragma GCC diagnostic ignored "-Wunused-parameter"
// abort ends here.
int kill(pid_t process, int signal) { _exit(1); }
pid_t getpid(void) { return 1; }

#define UNSUPPORTED { return errno = ENOSYS, -1; }
int open(const char *path, int flags, ...) UNSUPPORTED
int close(int file) UNSUPPORTED
ssize_t read(int file, void *bytes, size_t count) UNSUPPORTED
ssize_t write(int file, const void *bytes, size_t count) UNSUPPORTED
off_t lseek(int file, off_t offset, int whence) UNSUPPORTED
int gettimeofday(struct timeval *time, void *zone) UNSUPPORTED
clock_t times(struct tms *used) UNSUPPORTED

#ifdef __vexriscv__
static __attribute__((aligned(4))) void trapped(void) {
    unsigned long cause, place;
    __asm__ volatile("csrr %0, mcause\ncsrr %1, mepc" : "=r"(cause), "=r"(place));
    printf("fault: trap %lu at %#lx\n", cause, place);
    _exit(1);
}

static __attribute__((constructor)) void catch_traps(void) {
    __asm__ volatile("csrw mtvec, %0" ::"r"(trapped));
}
#endif
