//! Output files that appear whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use crate::{Outlet, claims, draft::Draft, is_stdout, stdout};

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", if is_stdout(path) { Path::new("standard output") } else { path }.display())]
pub struct FileError {
    path: PathBuf,
    cause: io::Error,
}

impl FileError {
    /// Blames `path` for `cause`.
    pub fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.to_owned(), cause }
    }

    /// Whether the file was a pipe whose reader has left.
    pub fn is_broken_pipe(&self) -> bool {
        self.cause.kind() == io::ErrorKind::BrokenPipe
    }
}

/// A buffered file that replaces its target on [`Self::commit`], and vanishes if dropped.
/// On Linux it vanishes even if the process is killed.
///
/// A device or a pipe cannot be replaced, so it is written directly. So is standard output, which
/// `-` names and which only one file can have.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    writer: BufWriter<Outlet<File>>,
    draft: Option<Draft>,
}

impl OutputFile {
    /// Fails now, not after a long run, if `path` cannot be written, or is [claimed](crate::claim)
    /// for something else.
    pub fn create(path: &Path) -> Result<Self, FileError> {
        claims::check_unclaimed(path)?;
        Self::open(path).map_err(|cause| FileError::new(path, cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        let (file, draft) = match existing {
            _ if is_stdout(path) => (stdout::take()?, None),
            _ if names_a_descriptor(path)
                && let Some(stream) = claims::stream_behind(path) =>
            {
                (stream, None)
            }
            Some(metadata) if !metadata.is_file() || names_a_descriptor(path) => {
                (File::options().append(true).open(path)?, None)
            }
            _ => {
                // Follow a link, so that its target is what gets replaced.
                let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
                let (file, draft) = Draft::create(target)?;
                if let Some(metadata) = existing {
                    // A rename would replace even a file that is write-protected.
                    File::options().append(true).open(path)?;
                    file.set_permissions(metadata.permissions())?;
                }
                (file, Some(draft))
            }
        };
        Ok(Self {
            path: path.to_owned(),
            writer: BufWriter::with_capacity(1 << 16, Outlet(file)),
            draft,
        })
    }

    /// The name it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes and flushes `contents`, so that a full disk shows before any commit.
    pub fn put(&mut self, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
        let written = self.writer.write_all(contents.as_ref()).and_then(|()| self.writer.flush());
        written.map_err(|cause| FileError::new(&self.path, cause))
    }

    /// Puts the finished file in place.
    pub fn commit(mut self) -> Result<(), FileError> {
        let blame = |cause| FileError::new(&self.path, cause);
        self.writer.flush().map_err(blame)?;
        self.draft.map_or(Ok(()), |draft| draft.publish(&self.writer.get_ref().0)).map_err(blame)
    }
}

/// Such a name can stand for a regular file that the shell has opened, which must not be replaced.
pub(crate) fn names_a_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|name| path.starts_with(name))
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes `contents` to `path`, whole or not at all.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    let mut file = OutputFile::create(path)?;
    file.put(contents)?;
    file.commit()
}

/// An output that few runs have, such as a counterexample. No file is opened until it is written,
/// but `-` takes standard output at once, so that a clash shows before the run.
#[derive(Debug)]
pub struct LateFile {
    path: PathBuf,
    stdout: Option<OutputFile>,
}

impl LateFile {
    /// Fails only if `path` is `-` and standard output is taken.
    pub fn new(path: &Path) -> Result<Self, FileError> {
        let stdout = is_stdout(path).then(|| OutputFile::create(path)).transpose()?;
        Ok(Self { path: path.to_owned(), stdout })
    }

    /// Writes `contents`, as [`write_file`] does.
    pub fn write(self, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
        match self.stdout {
            Some(mut stdout) => stdout.put(contents),
            None => write_file(&self.path, contents),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_commit_replaces_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        write_file(&path, "old").unwrap();

        let mut abandoned = OutputFile::create(&path).unwrap();
        abandoned.write_all(b"new").unwrap();
        drop(abandoned);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);

        write_file(&path, "new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }

    #[test]
    #[cfg(unix)]
    fn a_link_and_the_permissions_of_its_target_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, target] = ["link", "target"].map(|name| folder.path().join(name));
        write_file(&target, "old").unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&target, &link).unwrap();

        write_file(&link, "new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
        assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_path_that_cannot_be_a_file_is_refused_at_once() {
        let folder = tempfile::tempdir().unwrap();
        for name in [".", "missing/out", "missing/"] {
            assert!(OutputFile::create(&folder.path().join(name)).is_err(), "{name}");
        }
    }
}
