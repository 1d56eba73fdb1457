//! The worst data cache for a core that shares the heap, which holds every line.

use std::slice;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const LINE: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CacheKind {
    /// The CPU sees nothing that the core writes until it flushes those bytes.
    WriteThrough,
    /// Besides, a dirty line overwrites memory when it is flushed, or at random.
    WriteBack,
}

/// The heap that the CPU sees is the cache's contents. The core sees `memory`.
pub struct Cache {
    kind: CacheKind,
    start: usize,
    memory: Vec<u8>,
    /// The contents as they were loaded, which tells what is dirty.
    clean: Vec<u8>,
    random: ChaCha8Rng,
}

impl Cache {
    /// # Safety
    ///
    /// The bytes at `start` must outlive it, and no reference to them may be held over a call.
    pub unsafe fn new(kind: CacheKind, start: usize, bytes: usize) -> Self {
        assert!(start.is_multiple_of(LINE) && bytes.is_multiple_of(LINE));
        // SAFETY: the caller vouches for them.
        let memory = unsafe { slice::from_raw_parts(start as *const u8, bytes) }.to_vec();
        Self { kind, start, clean: memory.clone(), memory, random: ChaCha8Rng::seed_from_u64(1) }
    }

    pub fn memory(&mut self) -> usize {
        self.memory.as_mut_ptr().expose_provenance()
    }

    pub fn let_time_pass(&mut self) {
        if self.kind == CacheKind::WriteBack {
            let victim = self.random.random_range(0..self.memory.len());
            self.flush(self.start + victim, 1);
        }
    }

    pub fn flush(&mut self, start: usize, bytes: usize) {
        let (contents, offset) = (self.contents(), start - self.start);
        if self.kind == CacheKind::WriteThrough {
            let span = offset..offset + bytes;
            return contents[span.clone()].copy_from_slice(&self.memory[span]);
        }
        for line in offset / LINE..(offset + bytes).div_ceil(LINE) {
            let span = || line * LINE..(line + 1) * LINE;
            if contents[span()] != self.clean[span()] {
                self.memory[span()].copy_from_slice(&contents[span()]);
            }
            self.clean[span()].copy_from_slice(&self.memory[span()]);
            contents[span()].copy_from_slice(&self.memory[span()]);
        }
    }

    fn contents<'a>(&self) -> &'a mut [u8] {
        // SAFETY: the caller of `new` vouched for them, and each use here ends before the next.
        unsafe { slice::from_raw_parts_mut(self.start as *mut u8, self.memory.len()) }
    }
}
