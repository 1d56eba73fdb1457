//! Rust's collections on a core, with a heap that the linker places. board.c prints and exits.

#![no_std]

extern crate alloc;

use alloc::{boxed::Box, collections::BTreeMap, format, string::String, vec, vec::Vec};
use core::{
    ffi::{c_char, c_int},
    fmt::{self, Write},
    hint::black_box,
};

use hwalloc_driver::{Bus, Heap, registers};

#[cfg(feature = "instructions")]
type Core = hwalloc_driver::Instructions;
#[cfg(not(feature = "instructions"))]
type Core = hwalloc_driver::Mmio;

// SAFETY: the SoC has the core there.
const CORE: Core = unsafe {
    Core::new(
        #[cfg(not(feature = "instructions"))]
        0x8000_0000,
    )
};

unsafe extern "C" {
    static mut __heap_start: u8;
    safe fn putchar(letter: c_int) -> c_int;
    safe fn exit(status: c_int) -> !;
}

#[cfg_attr(not(feature = "inline"), global_allocator)]
// SAFETY: the linker leaves the heap alone.
static HEAP: Heap<Core> = unsafe { Heap::in_memory(CORE, &raw mut __heap_start) };

#[cfg(feature = "inline")]
#[global_allocator]
// SAFETY: as above.
static INLINE: hwalloc_driver::InlineHeap<16> = unsafe { hwalloc_driver::InlineHeap::new(CORE) };

#[cfg(target_arch = "riscv32")]
mod lock {
    use core::arch::asm;

    struct Interrupts;
    critical_section::set_impl!(Interrupts);

    // SAFETY: there is one CPU, and nothing preempts it while its interrupts are off.
    unsafe impl critical_section::Impl for Interrupts {
        unsafe fn acquire() -> usize {
            let status: usize;
            // SAFETY: it changes only the interrupt enable.
            unsafe { asm!("csrrci {}, mstatus, 8", out(reg) status) };
            status & 8
        }

        unsafe fn release(enabled: usize) {
            // SAFETY: as above.
            unsafe { asm!("csrs mstatus, {}", in(reg) enabled) };
        }
    }
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| _ = putchar(byte.into()));
        Ok(())
    }
}

#[panic_handler]
fn panic(cause: &core::panic::PanicInfo) -> ! {
    _ = writeln!(Console, "{cause}");
    exit(1)
}

fn in_use() -> u32 {
    HEAP.counters().expect("a core").in_use
}

fn overwrite_the_heap_as_a_bios_does() {
    assert_eq!(in_use(), 0);
    for word in 0..64 {
        // SAFETY: these words are in the heap, and no block is live.
        unsafe { (&raw mut __heap_start).cast::<u32>().add(word).write_volatile(0xaaaa_aaaa) };
    }
}

fn use_collections() {
    let mut names = BTreeMap::<u32, String>::new();
    for number in 0..300 {
        *names.entry(number * 7 % 31).or_default() += &format!("{number},");
    }
    let numbers = names.values().flat_map(|list| list.split_terminator(','));
    assert_eq!(numbers.map(|text| text.parse::<u32>().unwrap()).sum::<u32>(), 299 * 300 / 2);
    assert!(Vec::<u8>::new().try_reserve(black_box(1 << 24)).is_err());
}

/// Returns the bytes that an over-aligned block took.
fn align() -> u32 {
    #[repr(align(512))]
    struct Page([u8; 512]);

    let _in_the_way = black_box(Box::new(1u8));
    let before = in_use();
    let page = black_box(Box::new(Page([7; 512])));
    assert!(black_box((&raw const *page).addr()).is_multiple_of(512) && page.0 == [7; 512]);
    in_use() - before
}

/// Returns whether the block stayed where it was.
fn grow_and_shrink() -> bool {
    let mut bytes = black_box(vec![9u8; 100]);
    let first = bytes.as_ptr();
    bytes.resize(3000, 8);
    let grown = black_box(bytes.as_ptr());
    bytes.truncate(101);
    bytes.shrink_to_fit();
    assert!(bytes[..100] == [9; 100] && bytes[100] == 8 && in_use() <= 128);
    [grown, black_box(bytes.as_ptr())] == [first; 2]
}

#[unsafe(no_mangle)]
extern "C" fn main(_: c_int, _: *const *const c_char) -> c_int {
    #[cfg(feature = "instructions")]
    Core::enable_on_vexriscv();
    overwrite_the_heap_as_a_bios_does();
    use_collections();
    let (aligned_bytes, stayed) = (align(), grow_and_shrink());
    let features = if cfg!(feature = "inline") { 0 } else { CORE.read(registers::FEATURES) };
    assert_eq!(stayed, features & registers::FEATURES_RESIZE != 0);
    assert!(aligned_bytes == 512 || features & registers::FEATURES_ALIGNED == 0);
    let counters = HEAP.counters().expect("a core");
    assert_eq!((counters.in_use, counters.failed_allocs, counters.bad_frees), (0, 1, 0));
    _ = writeln!(Console, "passed");
    0
}
