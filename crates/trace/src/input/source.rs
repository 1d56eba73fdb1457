//! Stored bytes that any number of passes can read, each at its own pace.

use std::{
    borrow::Cow,
    env,
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    path::Path,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use crate::error::Problem;

pub(crate) enum Source {
    Memory(Cow<'static, [u8]>),
    File { file: Mutex<File>, length: u64 },
    Stream(Mutex<Spool>),
}

impl Source {
    pub fn open(path: &Path) -> Result<Self, Problem> {
        if path.is_dir() {
            return Err(Problem::new("this is a directory, not a trace"));
        }
        let file = File::open(path)?;
        match file.metadata()? {
            metadata if metadata.is_file() => {
                Ok(Self::File { file: Mutex::new(file), length: metadata.len() })
            }
            _ => Self::stream(file),
        }
    }

    pub fn stream(stream: impl Read + Send + 'static) -> Result<Self, Problem> {
        let copy = tempfile::tempfile().map_err(no_room)?;
        Ok(Self::Stream(Mutex::new(Spool { rest: Some(Box::new(stream)), copy, copied: 0 })))
    }

    /// Unknown for a stream until it has ended.
    pub fn length(&self) -> Option<u64> {
        match self {
            Self::Memory(bytes) => Some(bytes.len() as u64),
            Self::File { length, .. } => Some(*length),
            Self::Stream(spool) => {
                let spool = spool.lock().unwrap_or_else(PoisonError::into_inner);
                spool.rest.is_none().then_some(spool.copied)
            }
        }
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Memory(bytes) => (&bytes[offset as usize..]).read(buffer),
            // Every pass stops at the same byte, even if the file is still growing.
            Self::File { file, length } => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(offset))?;
                (&*file).take(length - offset).read(buffer)
            }
            Self::Stream(spool) => {
                spool.lock().unwrap_or_else(PoisonError::into_inner).read_at(offset, buffer)
            }
        }
    }
}

/// A stream, and a nameless file that holds what has been read of it.
///
/// It is copied only as far as it is needed, so a bad line in an endless stream is still reported.
pub(crate) struct Spool {
    rest: Option<Box<dyn Read + Send>>,
    copy: File,
    copied: u64,
}

impl Spool {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.copy.seek(SeekFrom::Start(offset))?;
        let Some(rest) = self.rest.as_mut().filter(|_| offset == self.copied) else {
            return self.copy.read(buffer);
        };
        let count = rest.read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            self.rest = None;
        }
        self.copy.write_all(&buffer[..count]).map_err(no_room)?;
        self.copied += count as u64;
        Ok(count)
    }
}

fn no_room(cause: io::Error) -> io::Error {
    let folder = env::temp_dir();
    io::Error::other(format!("no copy of the stream can be kept in {}: {cause}", folder.display()))
}

/// One pass over a source. Its offset is shared, to be seen from outside the decoders that wrap it.
pub(super) struct Cursor {
    pub source: Arc<Source>,
    pub offset: Arc<AtomicU64>,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read_at(self.offset.load(Relaxed), buffer)?;
        self.offset.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}
