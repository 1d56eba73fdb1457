//! What happens when the reader of a pipe, such as `head`, leaves.

use std::{
    io::{self, Write},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

static OUTLASTS_READERS: AtomicBool = AtomicBool::new(false);

/// From now on, what is written to a pipe without a reader is dropped, and is no error.
/// A check needs that, since it must reach its verdict whoever is listening.
pub fn outlast_readers() {
    OUTLASTS_READERS.store(true, Relaxed);
}

/// A writer that heeds [`outlast_readers`].
#[derive(Debug)]
pub struct Outlet<W>(pub W);

fn or_dropped<T>(result: io::Result<T>, dropped: T) -> io::Result<T> {
    match result {
        Err(error)
            if error.kind() == io::ErrorKind::BrokenPipe && OUTLASTS_READERS.load(Relaxed) =>
        {
            Ok(dropped)
        }
        result => result,
    }
}

impl<W: Write> Write for Outlet<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        or_dropped(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        or_dropped(self.0.flush(), ())
    }
}
