//! Lets the program, not the recorder, decide what an interrupt means.

use std::{
    ffi::{c_int, c_void},
    mem,
    process::Child,
    ptr,
    sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed},
};

static CAUGHT: AtomicBool = AtomicBool::new(false);
static TO_PASS_ON: AtomicI32 = AtomicI32::new(0);

/// Catches the signals that ask a process to stop, until it is dropped.
pub struct Signals([(c_int, libc::sigaction); 4]);

impl Signals {
    pub fn catch() -> Self {
        CAUGHT.store(false, Relaxed);
        Self([libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT].map(|signal| {
            // SAFETY: zeros are a valid `sigaction`, and `note` touches nothing but atomics.
            unsafe {
                let [mut before, mut action]: [libc::sigaction; 2] = mem::zeroed();
                action.sa_sigaction = note as *const () as usize;
                action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
                libc::sigaction(signal, ptr::null(), &mut before);
                // What `nohup` has ignored must stay so, for the program as well.
                if before.sa_sigaction != libc::SIG_IGN {
                    libc::sigaction(signal, &action, ptr::null_mut());
                }
                (signal, before)
            }
        }))
    }

    /// Sends on a signal that `child`, which has not been waited for, did not get itself.
    pub fn pass_on(&self, child: &Child) {
        if let signal @ 1.. = TO_PASS_ON.swap(0, Relaxed) {
            // SAFETY: `kill` touches no memory.
            unsafe { libc::kill(child.id().cast_signed(), signal) };
        }
    }

    pub fn caught(&self) -> bool {
        CAUGHT.load(Relaxed)
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        for (signal, before) in &self.0 {
            // SAFETY: this puts back what was there.
            unsafe { libc::sigaction(*signal, before, ptr::null_mut()) };
        }
    }
}

extern "C" fn note(signal: c_int, info: &libc::siginfo_t, _: *mut c_void) {
    CAUGHT.store(true, Relaxed);
    // The terminal sends a key's signal to the program too.
    if info.si_code != libc::SI_KERNEL || signal == libc::SIGHUP {
        TO_PASS_ON.store(signal, Relaxed);
    }
}
