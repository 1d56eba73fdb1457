//! The little of libc that the library needs. It is built without Cargo, so without the `libc` crate.

use core::ffi::{c_char, c_int, c_long, c_uint, c_void};

pub const O_RDWR: c_int = 2;
pub const PROT_READ_WRITE: c_int = 3;
pub const MAP_SHARED: c_int = 1;
pub const MAP_PRIVATE_ANONYMOUS: c_int = 0x22;
pub const MAP_FAILED: *mut c_void = usize::MAX as _;
pub const MADV_WIPEONFORK: c_int = 18;
pub const RTLD_NEXT: *mut c_void = usize::MAX as _;
pub const PTHREAD_CANCEL_DISABLE: c_int = 1;
pub const PR_GET_NAME: c_int = 16;
pub const ENOMEM: c_int = 12;

/// `Dl_info`: a library's name and base, and a symbol's name and address.
pub type SymbolInfo = [usize; 4];

#[link(name = "dl")]
#[link(name = "pthread")]
#[link(name = "c")]
unsafe extern "C" {
    pub static mut environ: *const *const c_char;

    pub safe fn __errno_location() -> *mut c_int;
    pub safe fn abort() -> !;
    pub safe fn getpid() -> c_int;
    pub safe fn getppid() -> c_int;
    pub safe fn pthread_self() -> usize;
    pub safe fn pthread_setcancelstate(state: c_int, previous: &mut c_int) -> c_int;
    pub safe fn sched_yield() -> c_int;
    pub safe fn usleep(microseconds: c_uint) -> c_int;
    pub safe fn dladdr(address: *const c_void, info: &mut SymbolInfo) -> c_int;

    pub fn close(file: c_int) -> c_int;
    pub fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
    pub fn madvise(address: *mut c_void, length: usize, advice: c_int) -> c_int;
    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub fn prctl(option: c_int, ...) -> c_int;
    pub fn readlink(path: *const c_char, buffer: *mut u8, length: usize) -> isize;
    pub fn mmap(
        address: *mut c_void,
        length: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> *mut c_void;
}

/// Runs `work` so that the program cannot tell: `errno` is kept, and the thread is not cancelled.
pub fn unnoticed<T>(work: impl FnOnce() -> T) -> T {
    let errno = __errno_location();
    let mut cancel_state = 0;
    // SAFETY: `errno` is this thread's own.
    let saved = unsafe { *errno };
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut cancel_state);
    let result = work();
    pthread_setcancelstate(cancel_state, &mut 0);
    // SAFETY: as above.
    unsafe { *errno = saved };
    result
}
