//! The generated C driver as a shared library, connected to a machine.

use std::{cell::RefCell, fs, ptr};

use hwalloc_driver::Bus;
use hwalloc_spec::Config;
use libloading::Library;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    exercise::{Call, exercise},
    generate,
    machine::Machine,
    succeed, tool,
};

pub const STRICT: [&str; 8] =
    ["-std=c11", "-O2", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Wundef", "-Werror"];
/// That of `max_align_t`.
pub const ALIGNMENT: usize = align_of::<libc::max_align_t>();

/// `host` in dut_config.h.
#[repr(C)]
struct Host<'a> {
    machine: &'a Machine,
    read: extern "C" fn(&Machine, u32) -> u32,
    write: extern "C" fn(&Machine, u32, u32),
    flush: extern "C" fn(&Machine, usize, usize),
    heap: usize,
}

extern "C" fn read(machine: &Machine, offset: u32) -> u32 {
    machine.read(offset as usize)
}

extern "C" fn write(machine: &Machine, offset: u32, value: u32) {
    machine.write(offset as usize, value);
}

extern "C" fn flush(machine: &Machine, start: usize, bytes: usize) {
    machine.flush(start, bytes);
}

/// Gives a library that was compiled with dut_config.h its machine.
pub fn connect(library: &Library, machine: &Machine) {
    let host = Host { machine, read, write, flush, heap: machine.start() };
    // SAFETY: that is the type of `host`.
    unsafe { library.get::<*mut Host>(b"host").unwrap().write(host) };
}

#[repr(C)]
#[derive(Debug)]
pub struct Counters {
    pub in_use: u32,
    pub peak: u32,
    pub failed_allocs: u32,
    pub bad_frees: u32,
    pub faults: u32,
}

/// The driver's functions. They are safe to call with live blocks, as the tests do.
pub struct Driver {
    pub probe: extern "C" fn() -> bool,
    pub malloc: extern "C" fn(usize) -> *mut u8,
    pub aligned_alloc: extern "C" fn(usize, usize) -> *mut u8,
    pub calloc: extern "C" fn(usize, usize) -> *mut u8,
    pub realloc: extern "C" fn(*mut u8, usize) -> *mut u8,
    pub free: extern "C" fn(*mut u8),
    pub usable_size: extern "C" fn(*mut u8) -> usize,
    pub counters: extern "C" fn() -> Counters,
    pub free_all: extern "C" fn(),
    pub start: extern "C" fn(usize, usize) -> bool,
    library: Library,
}

impl Driver {
    pub fn load(config: &Config, machine: &Machine, defines: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        generate(folder.path(), &format!("{} --bus wishbone --driver .", config.arguments()));
        fs::write(folder.path().join("dut_config.h"), include_str!("dut_config.h")).unwrap();
        let mut compiler = tool("cc", folder.path());
        succeed(
            compiler.args(STRICT).args(defines).args(["-shared", "-fPIC", "dut.c", "-o", "dut.so"]),
        );
        // SAFETY: the types are those of dut.h and dut_config.h, and the library is kept.
        unsafe {
            let library = Library::new(folder.path().join("dut.so")).unwrap();
            connect(&library, machine);
            Self {
                probe: *library.get(b"dut_probe").unwrap(),
                malloc: *library.get(b"dut_malloc").unwrap(),
                aligned_alloc: *library.get(b"dut_aligned_alloc").unwrap(),
                calloc: *library.get(b"dut_calloc").unwrap(),
                realloc: *library.get(b"dut_realloc").unwrap(),
                free: *library.get(b"dut_free").unwrap(),
                usable_size: *library.get(b"dut_usable_size").unwrap(),
                counters: *library.get(b"dut_read_counters").unwrap(),
                free_all: *library.get(b"dut_free_all").unwrap(),
                start: *library.get(b"dut_start").unwrap(),
                library,
            }
        }
    }

    /// One of the functions that only some cores have.
    ///
    /// # Safety
    ///
    /// `F` must be its type in dut.h.
    pub unsafe fn function<F: Copy>(&self, name: &str) -> F {
        // SAFETY: the caller gives the type.
        *unsafe { self.library.get::<F>(name.as_bytes()) }.unwrap()
    }

    pub fn perform(&self, call: Call) -> *mut u8 {
        match call {
            Call::Alloc(layout) => (self.malloc)(layout.size()),
            Call::AllocZeroed(layout) => (self.calloc)(1, layout.size()),
            Call::Realloc(pointer, layout, size) => {
                let moved = (self.realloc)(pointer, size);
                assert!(size > layout.size() || !moved.is_null(), "shrinking failed");
                moved
            }
            Call::Free(pointer, _) => {
                (self.free)(pointer);
                pointer
            }
        }
    }

    /// Every block that is not zeroed has a random alignment, which a realloc need not keep.
    pub fn exercise_alignments(&self, machine: &Machine) {
        let random = RefCell::new(ChaCha8Rng::seed_from_u64(2));
        exercise(machine, &[ALIGNMENT], |call| match call {
            Call::Alloc(layout) => {
                let alignment = 1 << random.borrow_mut().random_range(0..10);
                let block = (self.aligned_alloc)(alignment, layout.size());
                assert!(block.addr().is_multiple_of(alignment));
                if !block.is_null() {
                    let usable = (self.usable_size)(block);
                    assert!(usable >= layout.size() && machine.owns(block, usable));
                }
                block
            }
            other => self.perform(other),
        });
        let counters = (self.counters)();
        assert_eq!((counters.in_use, counters.bad_frees), (0, 0));
    }

    pub fn check_edge_cases(&self, machine: &Machine) {
        let null = ptr::null_mut();
        for size in [0, usize::MAX, (1 << 32) + 8, u32::MAX as usize - 3] {
            assert_eq!((self.malloc)(size), null, "{size}");
        }
        assert_eq!([(self.calloc)(0, 8), (self.calloc)(usize::MAX / 2 + 2, 2)], [null; 2]);
        for (alignment, size) in [(0, 8), (48, 8), (64, 0), (1 << 32, 8)] {
            assert_eq!((self.aligned_alloc)(alignment, size), null, "{alignment}");
        }
        (self.free)(null);
        assert_eq!((self.usable_size)(null), 0);

        let block = (self.realloc)(null, 40);
        let usable = (self.usable_size)(block);
        assert!(usable >= 40 && machine.owns(block, usable) && !machine.owns(block, usable + 1));
        assert_eq!(
            [(self.realloc)(block, usable), (self.realloc)(block, usize::MAX)],
            [block, null]
        );
        (self.free)(block.wrapping_add(1 << 32));
        (self.free)(block.wrapping_add(1));
        assert_eq!((self.realloc)(block, 0), null);
        (self.free)(block);
        let counters = (self.counters)();
        assert_eq!((counters.in_use, counters.failed_allocs, counters.bad_frees), (0, 5, 3));

        assert_ne!((self.malloc)(100), null);
        (self.free_all)();
        assert_eq!((self.counters)().in_use, 0);
    }
}
