//! A lock that puts the calls of all threads in one order.

use core::sync::atomic::{
    AtomicUsize,
    Ordering::{Acquire, Relaxed, Release},
};

use crate::sys;

/// The thread that holds the lock, or 0.
static OWNER: AtomicUsize = AtomicUsize::new(0);

pub struct Lock(());

impl Lock {
    /// Gives nothing if this thread holds it already: the allocator is calling itself.
    pub fn take() -> Option<Self> {
        let thread = sys::pthread_self();
        let mut attempts = 0;
        loop {
            match OWNER.compare_exchange(0, thread, Acquire, Relaxed) {
                Ok(_) => return Some(Self(())),
                Err(owner) if owner == thread => return None,
                Err(_) => back_off(&mut attempts),
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        OWNER.store(0, Release);
    }
}

/// Waits for another thread or process. It soon sleeps, so that one of lower priority gets to run.
pub fn back_off(attempts: &mut u32) {
    *attempts = attempts.saturating_add(1);
    sys::unnoticed(|| if *attempts < 16 { sys::sched_yield() } else { sys::usleep(100) });
}
