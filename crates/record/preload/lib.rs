//! The library that `LD_PRELOAD` puts between a program and its allocator.
//!
//! C++'s `new`, `strdup` and `reallocarray` need no stand-ins, as they call these functions.
#![no_std]
#![allow(clippy::missing_safety_doc, reason = "each function has the contract of its C namesake")]

mod lock;
mod next;
#[path = "../src/ring.rs"]
mod ring;
mod session;
mod sys;

use core::{
    ffi::{c_int, c_void},
    mem, ptr,
};

use next::Function;
use ring::Call;
use session::Session;

type Block = *mut c_void;
const NULL: Block = ptr::null_mut();

/// Calls the real function, if there is one yet.
macro_rules! real {
    ($function:ident($($argument:ident: $type:ty),*) -> $result:ty) => {{
        type Signature = unsafe extern "C" fn($($type),*) -> $result;
        // SAFETY: the address is null or that of the C function with this signature.
        let function = unsafe { mem::transmute::<Block, Option<Signature>>(Function::$function.address()) };
        // SAFETY: the program's arguments are passed on as they came.
        function.map(|function| unsafe { function($($argument),*) })
    }};
}

/// Runs `allocate`, and records the block that it gives in place of `old`.
fn record(old: Block, size: usize, allocate: impl FnOnce() -> Option<Block>) -> Block {
    let session = Session::enter();
    let new = allocate().unwrap_or(NULL);
    // Null is a failure, except from a realloc to size 0, which frees.
    if let Some(session) = session.filter(|_| !new.is_null() || (size == 0 && !old.is_null())) {
        session.send(Call { old: old.addr(), new: new.addr(), size });
    }
    new
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn malloc(size: usize) -> Block {
    record(NULL, size, || real!(Malloc(size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn calloc(count: usize, size: usize) -> Block {
    record(NULL, count.saturating_mul(size), || real!(Calloc(count: usize, size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn realloc(old: Block, size: usize) -> Block {
    record(old, size, || real!(Realloc(old: Block, size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn aligned_alloc(alignment: usize, size: usize) -> Block {
    record(NULL, size, || real!(AlignedAlloc(alignment: usize, size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn memalign(alignment: usize, size: usize) -> Block {
    record(NULL, size, || real!(Memalign(alignment: usize, size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn valloc(size: usize) -> Block {
    record(NULL, size, || real!(Valloc(size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pvalloc(size: usize) -> Block {
    record(NULL, size, || real!(Pvalloc(size: usize) -> Block))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn posix_memalign(out: *mut Block, alignment: usize, size: usize) -> c_int {
    let mut status = sys::ENOMEM;
    record(NULL, size, || {
        status = real!(PosixMemalign(out: *mut Block, alignment: usize, size: usize) -> c_int)?;
        // SAFETY: a call that succeeded has written there.
        (status == 0).then(|| unsafe { *out })
    });
    status
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn free(block: Block) {
    if !block.is_null() {
        record(block, 0, || real!(Free(block: Block) -> ()).and(None));
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn free_sized(block: Block, _size: usize) {
    // SAFETY: C23 lets the size be ignored.
    unsafe { free(block) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn free_aligned_sized(block: Block, _alignment: usize, _size: usize) {
    // SAFETY: C23 lets the alignment and size be ignored.
    unsafe { free(block) }
}

/// Starts at load, so that the recorder hears of a program that never calls `malloc`.
#[used]
#[unsafe(link_section = ".init_array")]
static START: extern "C" fn() = {
    extern "C" fn start() {
        Session::enter();
    }
    start
};

#[used]
#[unsafe(link_section = ".fini_array")]
static FINISH: extern "C" fn() = {
    extern "C" fn finish() {
        if let Some(session) = Session::enter() {
            session.note_exit();
        }
    }
    finish
};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    sys::abort()
}
