//! Stored bytes that any number of passes can read, each at its own pace.

use std::{
    borrow::Cow,
    env,
    fs::File,
    io::{self, IsTerminal, Read, Seek, SeekFrom, Write},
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
    /// A file, or standard input for `-`, and what messages call it.
    pub fn named(path: &Path) -> (String, Result<Self, Problem>) {
        if path != Path::new("-") {
            return (path.display().to_string(), Self::open(path));
        }
        let source = if io::stdin().is_terminal() {
            Err(Problem::new("standard input is a terminal")
                .help("pipe a trace in, or name a file"))
        } else {
            Self::stream(io::stdin())
        };
        ("<stdin>".to_owned(), source)
    }

    fn open(path: &Path) -> Result<Self, Problem> {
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
        let rest = Some(Box::new(stream) as _);
        Ok(Self::Stream(Mutex::new(Spool { rest, taken: 0, copy, limit: u64::MAX, copied: 0 })))
    }

    pub fn limit_copy(&self, bytes: u64) {
        if let Self::Stream(spool) = self {
            spool.lock().unwrap_or_else(PoisonError::into_inner).limit = bytes;
        }
    }

    /// Unknown for a stream until it has ended.
    pub fn length(&self) -> Option<u64> {
        match self {
            Self::Memory(bytes) => Some(bytes.len() as u64),
            Self::File { length, .. } => Some(*length),
            Self::Stream(spool) => {
                let spool = spool.lock().unwrap_or_else(PoisonError::into_inner);
                spool.rest.is_none().then_some(spool.taken)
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
    taken: u64,
    copy: File,
    /// The copy stops growing at about this size.
    limit: u64,
    copied: u64,
}

impl Spool {
    fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if offset < self.copied {
            self.copy.seek(SeekFrom::Start(offset))?;
            return self.copy.read(buffer);
        }
        if offset < self.taken {
            return Err(io::Error::other("the stream was kept for one pass only"));
        }
        let Some(rest) = &mut self.rest else { return Ok(0) };
        let count = rest.read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            self.rest = None;
        }
        self.taken += count as u64;
        if offset == self.copied && offset < self.limit {
            self.copy.seek(SeekFrom::Start(offset))?;
            self.copy.write_all(&buffer[..count]).map_err(no_room)?;
            self.copied = self.taken;
        }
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
