//! Hands a program the library and the ring, and leaves no file to clean up.

use std::{
    env,
    ffi::{OsStr, OsString},
    fs::{self, File},
    hash::{DefaultHasher, Hasher},
    io::{self, Write},
    os::{fd::AsRawFd, unix::ffi::OsStrExt},
    path::PathBuf,
    process::{self, Command},
    ptr,
    sync::atomic::Ordering::Relaxed,
};

use rustix::{
    fs::{MemfdFlags, StatVfsMountFlags, memfd_create, statvfs},
    mm::{MapFlags, ProtFlags, mmap, munmap},
};

use crate::ring::{self, Ring};

const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/preload.so"));

pub struct Preload {
    ring: *mut Ring,
    /// The program opens these by their paths under /proc.
    _files: [File; 2],
}

impl Preload {
    pub fn add_to(program: &mut Command) -> io::Result<Self> {
        let (mut library, library_path) = memory_file("hwalloc-preload")?;
        library.write_all(LIBRARY)?;
        let mut libraries = OsString::from(cached_library().unwrap_or(library_path));
        if let Some(others) = env::var_os("LD_PRELOAD") {
            libraries.extend([OsStr::new(":"), &others]);
        }

        let (file, ring_path) = memory_file(ring::FILE_NAME)?;
        file.set_len(size_of::<Ring>() as u64)?;
        let protection = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: the kernel picks the address, so nothing is overwritten.
        let ring = unsafe {
            mmap(ptr::null_mut(), size_of::<Ring>(), protection, MapFlags::SHARED, &file, 0)
        }?;
        let preload = Self { ring: ring.cast(), _files: [library, file] };
        preload.ring().recorder_pid.store(process::id().cast_signed(), Relaxed);

        let variable = OsStr::from_bytes(ring::PATH_VARIABLE.to_bytes());
        program.env("LD_PRELOAD", libraries).env(variable, ring_path);
        Ok(preload)
    }

    pub fn ring(&self) -> &Ring {
        // SAFETY: it stays mapped until `self` is dropped, and is all atomics.
        unsafe { &*self.ring }
    }
}

impl Drop for Preload {
    fn drop(&mut self) {
        // SAFETY: no borrow of the ring outlives `self`.
        let _ = unsafe { munmap(self.ring.cast(), size_of::<Ring>()) };
    }
}

/// A file in memory, and a path by which other processes can open it while this one lives.
fn memory_file(name: &str) -> io::Result<(File, PathBuf)> {
    let file = File::from(memfd_create(name, MemfdFlags::CLOEXEC)?);
    let path = PathBuf::from(format!("/proc/{}/fd/{}", process::id(), file.as_raw_fd()));
    if !path.exists() {
        return Err(io::Error::other("/proc is not mounted"));
    }
    Ok((file, path))
}

/// A copy that stays, for descendants that outlive the recorder, if the loader can use one.
fn cached_library() -> Option<PathBuf> {
    let folder = hwalloc_host::cache_dir("record").ok()?;
    // LD_PRELOAD has no way to escape these.
    if folder.as_os_str().as_bytes().iter().any(|byte| b" :$".contains(byte))
        || statvfs(&folder).ok()?.f_flag.contains(StatVfsMountFlags::NOEXEC)
    {
        return None;
    }
    let mut hasher = DefaultHasher::new();
    hasher.write(LIBRARY);
    let path = folder.join(format!("preload-{:016x}.so", hasher.finish()));
    if !fs::read(&path).is_ok_and(|cached| cached == LIBRARY) {
        hwalloc_host::write_file(&path, LIBRARY).ok()?;
    }
    Some(path)
}
