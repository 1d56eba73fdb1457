//! The allocator that the program would have used.

use core::{
    ffi::{CStr, c_void},
    ptr,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

use crate::sys;

#[derive(Clone, Copy)]
pub enum Function {
    Malloc,
    Free,
    Calloc,
    Realloc,
    PosixMemalign,
    AlignedAlloc,
    Memalign,
    Valloc,
    Pvalloc,
}

const NAMES: [&CStr; 9] = [
    c"malloc",
    c"free",
    c"calloc",
    c"realloc",
    c"posix_memalign",
    c"aligned_alloc",
    c"memalign",
    c"valloc",
    c"pvalloc",
];

static ADDRESSES: [AtomicPtr<c_void>; NAMES.len()] = [const { AtomicPtr::new(ptr::null_mut()) }; _];

impl Function {
    /// Null until [`find_all`] has found it. An older `dlsym` allocates meanwhile, and copes with failure.
    pub fn address(self) -> *mut c_void {
        ADDRESSES[self as usize].load(Relaxed)
    }
}

pub fn find_all() {
    for (address, name) in ADDRESSES.iter().zip(NAMES) {
        address.store(find(name), Relaxed);
    }
}

/// Whether it is libc's. Others have ways in that bypass `malloc`.
pub fn is_libc() -> bool {
    let library_of = |address| {
        let mut info = sys::SymbolInfo::default();
        sys::dladdr(address, &mut info);
        info[1]
    };
    library_of(Function::Malloc.address()) == library_of(find(c"getppid"))
}

fn find(name: &CStr) -> *mut c_void {
    // SAFETY: `name` is a C string.
    unsafe { sys::dlsym(sys::RTLD_NEXT, name.as_ptr()) }
}
