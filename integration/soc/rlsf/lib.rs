//! The calls of bench.h on rlsf, with no lock.

#![no_std]

use core::{alloc::Layout, ptr::NonNull};

/// For heaps of up to 2 MiB.
type Heap = rlsf::Tlsf<'static, u32, u32, 17, 16>;
/// The most that it gives with no padding.
const ALIGNMENT: usize = 8;

unsafe extern "C" {
    /// Its control structure lies at the start of the heap.
    static mut __heap_start: [u32; 0];
}

static mut POOL: Option<NonNull<[u8]>> = None;

fn heap() -> *mut Heap {
    (&raw mut __heap_start).cast()
}

/// # Safety
///
/// `size` must be below 2 GiB.
unsafe fn layout(size: usize) -> Layout {
    unsafe { Layout::from_size_align_unchecked(size, ALIGNMENT) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bench_start(bytes: usize) {
    unsafe {
        heap().write(Heap::new());
        let start = NonNull::new_unchecked(heap().add(1).cast());
        let rest = NonNull::slice_from_raw_parts(start, bytes.saturating_sub(size_of::<Heap>()));
        let taken = (*heap()).insert_free_block_ptr(rest);
        POOL = taken.map(|bytes| NonNull::slice_from_raw_parts(start, bytes.get()));
    }
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".text.startup.timed")]
unsafe extern "C" fn bench_malloc(size: usize) -> Option<NonNull<u8>> {
    unsafe { (*heap()).allocate(layout(size)) }
}

#[unsafe(no_mangle)]
#[unsafe(link_section = ".text.startup.timed")]
unsafe extern "C" fn bench_free(block: Option<NonNull<u8>>) {
    if let Some(block) = block {
        unsafe { (*heap()).deallocate(block, ALIGNMENT) }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bench_realloc(block: Option<NonNull<u8>>, size: usize) -> Option<NonNull<u8>> {
    match block {
        Some(block) => unsafe { (*heap()).reallocate(block, layout(size)) },
        None => unsafe { bench_malloc(size) },
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bench_is_empty() -> bool {
    let pool = unsafe { POOL };
    pool.is_some_and(|pool| unsafe { (*heap()).iter_blocks(pool) }.all(|it| !it.is_occupied()))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
