//! The memory that a recorded program shares with the recorder. Both are compiled from this file.
//!
//! A call is in the recorder's reach as soon as it is published, so even SIGKILL loses none.
#![allow(dead_code, reason = "each side uses its own half")]

use core::{
    ffi::CStr,
    sync::atomic::{
        AtomicBool, AtomicI32, AtomicU8, AtomicU32, AtomicUsize,
        Ordering::{Acquire, Relaxed, Release},
    },
};

/// The environment variable that holds a path to the ring.
pub const PATH_VARIABLE: &CStr = c"HWALLOC_RECORD_RING";
/// The name of its memory file.
pub const FILE_NAME: &str = "hwalloc-ring";
const CAPACITY: u32 = 1 << 16;

/// A call that gave up the block at `old` and got `size` bytes at `new`. Either may be null.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Call {
    pub old: usize,
    pub new: usize,
    pub size: usize,
}

impl Call {
    /// A program has started, at first or by `exec`.
    pub const START: Self = Self { old: 0, new: 0, size: 0 };
}

/// A queue with one writer and one reader. All zeros is an empty one.
#[repr(C)]
pub struct Ring {
    /// The recorder. Only its own child writes calls.
    pub recorder_pid: AtomicI32,
    /// That child, once it has found the ring.
    pub program_pid: AtomicI32,
    /// The name that the kernel gave the last program to load the library, padded with zeros.
    pub program_name: [AtomicU8; 16],
    /// Whether that program has called `exit`.
    pub saw_exit: AtomicBool,
    pub saw_children: AtomicBool,
    /// Whether `malloc` comes from a library other than libc.
    pub saw_other_allocator: AtomicBool,
    written: Counter,
    read: Counter,
    calls: [[AtomicUsize; 3]; CAPACITY as usize],
}

/// A wrapping count of calls, on a cache line of its own.
#[repr(C, align(64))]
struct Counter(AtomicU32);

impl Ring {
    /// Publishes a call, unless the ring is full.
    pub fn push(&self, call: Call) -> bool {
        let written = self.written.0.load(Relaxed);
        if written.wrapping_sub(self.read.0.load(Acquire)) >= CAPACITY {
            return false;
        }
        let [old, new, size] = &self.calls[(written % CAPACITY) as usize];
        old.store(call.old, Relaxed);
        new.store(call.new, Relaxed);
        size.store(call.size, Relaxed);
        self.written.0.store(written.wrapping_add(1), Release);
        true
    }

    /// Takes the calls published so far, and counts them.
    pub fn drain(&self, mut take: impl FnMut(Call)) -> u32 {
        let read = self.read.0.load(Relaxed);
        let count = self.written.0.load(Acquire).wrapping_sub(read).min(CAPACITY);
        for index in (0..count).map(|step| read.wrapping_add(step) % CAPACITY) {
            let [old, new, size] =
                self.calls[index as usize].each_ref().map(|word| word.load(Relaxed));
            take(Call { old, new, size });
        }
        self.read.0.store(read.wrapping_add(count), Release);
        count
    }
}
