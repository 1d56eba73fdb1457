// For a program that runs on a CPU, or inside a test as a shared library, where it must not exit.
// It defines `program`. What that says ends with "passed", or with the check that failed.

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

static void program(void);

static char said[1 << 14];
static size_t said_bytes;
static jmp_buf *on_failure;

__attribute__((format(printf, 1, 2))) static void say(const char *format, ...) {
    va_list values;
    va_start(values, format);
    said_bytes += (size_t)vsnprintf(said + said_bytes, sizeof said - said_bytes, format, values);
    va_end(values);
    if (said_bytes >= sizeof said) longjmp(*on_failure, 1);
}

#define CHECK(condition) \
    ((condition) ? (void)0 : (say("line %d: %s\n", __LINE__, #condition), longjmp(*on_failure, 1)))

const char *report(void) {
    jmp_buf here;
    on_failure = &here;
    if (setjmp(here) == 0) {
        program();
        say("passed\n");
    }
    on_failure = NULL;
    return said;
}

int main(void) { return fputs(report(), stdout) < 0; }
