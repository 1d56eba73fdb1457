#include "<NAME>.h"
#include "prefix_regs.h"

// With instructions, <NAME>.h has read these.
#if !PREFIX_BY_INSTRUCTIONS && __has_include("prefix_config.h")
#include "prefix_config.h"
#endif
#if !PREFIX_BY_INSTRUCTIONS && __has_include("prefix_platform.h")
#include "prefix_platform.h"
#endif

// ---- Settings, as <NAME>.h describes them.

#if PREFIX_BY_INSTRUCTIONS
#define PREFIX_READ(offset) PREFIX_INSTRUCTION(PREFIX_FUNCTION_READ, 0, offset, 0)
#define PREFIX_WRITE(offset, value) ((void)PREFIX_INSTRUCTION(PREFIX_FUNCTION_WRITE, 0, offset, value))
#ifndef PREFIX_WRITE_FENCE
#define PREFIX_WRITE_FENCE() ((void)0)
#endif
// Other constructors may allocate.
__attribute__((constructor(101))) static void enable_before_main(void) { prefix_enable(); }
#define ENABLE() prefix_enable()
#else
#define ENABLE() ((void)0)
#endif

#ifndef PREFIX_READ
#ifndef PREFIX_REGISTERS
#error "define PREFIX_REGISTERS as the address at which the CPU sees the core's registers"
#endif
#define REGISTER(offset) (*(volatile uint32_t *)((uintptr_t)(PREFIX_REGISTERS) + (offset)))
#define PREFIX_READ(offset) REGISTER(offset)
#define PREFIX_WRITE(offset, value) (REGISTER(offset) = (value))
#endif

#ifndef PREFIX_STANDARD_NAMES
#define PREFIX_STANDARD_NAMES 0
#endif

#ifndef PREFIX_FREERTOS
#define PREFIX_FREERTOS 0
#elif PREFIX_FREERTOS
#define MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#include "FreeRTOS.h"
#include "task.h"
#undef MPU_WRAPPERS_INCLUDED_FROM_API_FILE
#endif

// Without a lock or a direct window, or with just the lock of a kernel on one CPU, no other can call.
#ifndef PREFIX_SINGLE_CPU
#if defined(PREFIX_ENTER) || PREFIX_FEATURE_DIRECT
#define PREFIX_SINGLE_CPU 0
#elif PREFIX_FREERTOS && defined(configNUM_CORES)
#define PREFIX_SINGLE_CPU (configNUM_CORES == 1)
#elif PREFIX_FREERTOS && defined(configNUMBER_OF_CORES)
#define PREFIX_SINGLE_CPU (configNUMBER_OF_CORES == 1)
#else
#define PREFIX_SINGLE_CPU 1
#endif
#endif

#if defined(PREFIX_ENTER) != defined(PREFIX_LEAVE)
#error "define both PREFIX_ENTER() and PREFIX_LEAVE(state), or neither"
#elif !defined(PREFIX_ENTER) && PREFIX_FREERTOS
#define PREFIX_ENTER() (vTaskSuspendAll(), 0)
#define PREFIX_LEAVE(state) ((void)(state), (void)xTaskResumeAll())
#elif !defined(PREFIX_ENTER)
#define PREFIX_ENTER() 0
#define PREFIX_LEAVE(state) ((void)(state))
#endif

#if !defined(PREFIX_ALIGNMENT) && __STDC_VERSION__ >= 201112L
#define PREFIX_ALIGNMENT _Alignof(max_align_t)
#elif !defined(PREFIX_ALIGNMENT)
// C99 has no max_align_t.
union most_aligned {
    long long integer;
    long double real;
#ifdef __i386__
    __float128 wider_real;
#endif
};
#define PREFIX_ALIGNMENT __alignof__(union most_aligned)
#endif
#define ALIGNMENT ((uint32_t)(PREFIX_ALIGNMENT))
_Static_assert(ALIGNMENT >= 4 && (ALIGNMENT & (ALIGNMENT - 1)) == 0,
               "PREFIX_ALIGNMENT must be a power of two from 4 up");

// Whether the core makes accesses of its own: to headers in the heap, or to its books.
#define HAS_MASTER (PREFIX_FEATURE_SHARES_HEAP || PREFIX_FEATURE_BOOKS)

#ifndef PREFIX_HEAP
#if PREFIX_BASE == 0 && !HAS_MASTER
static _Alignas(PREFIX_ALIGNMENT) unsigned char prefix_array[PREFIX_HEAP_SIZE];
#define PREFIX_HEAP prefix_array
#else
_Static_assert(PREFIX_BASE % ALIGNMENT == 0, "--base must be a multiple of the alignment");
#define PREFIX_HEAP PREFIX_BASE
#endif
#endif
// Rounding it up would put the heap's end beyond its RAM. Only the linker may know the address.
#define IS_MISALIGNED ((uintptr_t)(PREFIX_HEAP) % ALIGNMENT != 0)
extern void prefix_is_misaligned(void)
    __attribute__((error("PREFIX_HEAP must be a multiple of the alignment")));

#ifndef PREFIX_CROSSBAR
#define PREFIX_CROSSBAR 0
#endif

#ifndef PREFIX_START_ON_FIRST_USE
#define PREFIX_START_ON_FIRST_USE 1
#endif

#ifdef PREFIX_ON_REFUSED
#define TELLS_REFUSALS 1
#else
#define TELLS_REFUSALS 0
#define PREFIX_ON_REFUSED(pointer) ((void)(pointer))
#endif

#if defined(PREFIX_CACHE_FLUSH) != defined(PREFIX_CACHE_WRITE_BACK)
#error "define both PREFIX_CACHE_FLUSH(start, bytes) and PREFIX_CACHE_WRITE_BACK, or neither"
#elif !defined(PREFIX_CACHE_FLUSH)
#define PREFIX_CACHE_FLUSH(start, bytes) ((void)0)
#define PREFIX_CACHE_WRITE_BACK 0
#endif
// Whether the CPU may write a line back over what the core has put in memory.
#define DIRTY_LINES (PREFIX_FEATURE_SHARES_HEAP && PREFIX_CACHE_WRITE_BACK != 0)
_Static_assert(!DIRTY_LINES || (PREFIX_MIN_BLOCK >= PREFIX_CACHE_WRITE_BACK &&
                                (PREFIX_BASE & (PREFIX_CACHE_WRITE_BACK - 1u)) == 0),
               "behind a write-back cache, --min-block and --base must be multiples of its line");

// An atomic fence will not do: it orders CPUs among themselves, and leaves devices out.
#define COMPILER_FENCE() __asm__ volatile("" ::: "memory")
#if defined(__riscv)
#define DEVICE_FENCE() __asm__ volatile("fence iorw, iorw" ::: "memory")
#elif defined(__aarch64__) || (defined(__arm__) && (__ARM_ARCH >= 7 || defined(__ARM_ARCH_6M__)))
#define DEVICE_FENCE() __asm__ volatile("dsb sy" ::: "memory")
#elif defined(__arm__) && !HAS_MASTER
// Older ones keep uncached accesses in order, and their atomic fence needs a library.
#define DEVICE_FENCE() COMPILER_FENCE()
#else
#define DEVICE_FENCE() __sync_synchronize()
#endif

#ifndef PREFIX_FENCE
#if PREFIX_FEATURE_SHARES_HEAP
#define PREFIX_FENCE() DEVICE_FENCE()
#else
#define PREFIX_FENCE() COMPILER_FENCE()
#endif
#endif

#ifndef PREFIX_WRITE_FENCE
#define PREFIX_WRITE_FENCE() DEVICE_FENCE()
#endif
