//! The files that this process reads and writes, so that no output replaces another file of its own.

use std::{
    fs::{self, Metadata},
    io,
    path::{self, Component, Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use crate::{FileError, file::names_a_descriptor, is_stdout};

static CLAIMS: Mutex<Vec<Claim>> = Mutex::new(Vec::new());

/// What is done with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `-` is standard input.
    Read,
    /// `-` is standard output.
    Write,
    /// Another program is given it, whose business it is where its own output goes.
    PassOn,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Named(Access),
    /// An output such as `-` or `/dev/stdout`, which is meant to go where the shell sends it.
    Descriptor,
    /// A file that may be written, unless somebody has named it.
    Scratch,
    StandardOutput,
    StandardError,
}

/// What all the names of one file share.
#[derive(PartialEq)]
enum Identity {
    Node { device: u64, inode: u64 },
    Place(PathBuf),
}

struct Claim {
    user: String,
    path: PathBuf,
    role: Role,
    identity: Identity,
}

/// Notes that `user`, such as `--log`, will use `path`. Fails if that would make an output of a file
/// that has another use, under whatever name. Devices such as /dev/null may be shared.
pub fn claim(user: &str, path: &Path, access: Access) -> Result<(), FileError> {
    let is_descriptor = is_stdout(path) || names_a_descriptor(path);
    let role = if access == Access::Write && is_descriptor {
        Role::Descriptor
    } else {
        Role::Named(access)
    };
    let identity = match access {
        _ if !is_stdout(path) => Identity::of(path),
        Access::Write => Identity::of_stream(&io::stdout()),
        Access::Read | Access::PassOn => Identity::of_stream(&io::stdin()),
    };
    add(user, path, role, identity)
}

/// Notes the files that the shell has sent standard output and standard error to.
pub fn claim_standard_streams() -> Result<(), FileError> {
    let dash = Path::new("-");
    add("standard output", dash, Role::StandardOutput, Identity::of_stream(&io::stdout()))?;
    add("standard error", dash, Role::StandardError, Identity::of_stream(&io::stderr()))
}

/// Refuses an output that nobody has claimed, if it is a file that somebody has.
pub(crate) fn check_unclaimed(path: &Path) -> Result<(), FileError> {
    let is_own = |claim: &Claim| claim.path == path && claim.role == Role::Named(Access::Write);
    if is_stdout(path) || names_a_descriptor(path) || claims().iter().any(is_own) {
        return Ok(());
    }
    check_spare("this output", path)
}

/// Fails if `path`, which `user` may come to write, is a file that the command line has claimed.
pub fn check_spare(user: &str, path: &Path) -> Result<(), FileError> {
    let Some(identity) = Identity::of(path) else { return Ok(()) };
    Claim { user: user.into(), path: path.into(), role: Role::Scratch, identity }.check(&claims())
}

fn claims() -> MutexGuard<'static, Vec<Claim>> {
    CLAIMS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn add(user: &str, path: &Path, role: Role, identity: Option<Identity>) -> Result<(), FileError> {
    let Some(identity) = identity else { return Ok(()) };
    let (claim, mut claims) =
        (Claim { user: user.into(), path: path.into(), role, identity }, claims());
    claim.check(&claims)?;
    claims.push(claim);
    Ok(())
}

impl Role {
    fn harms(self, other: Self) -> bool {
        match self {
            Self::Named(Access::Write) => true,
            Self::Descriptor | Self::Scratch => matches!(other, Self::Named(_) | Self::Descriptor),
            Self::StandardOutput => other == Self::Named(Access::Read),
            // A refusal would itself be written to standard error.
            Self::StandardError | Self::Named(_) => false,
        }
    }
}

impl Claim {
    fn check(&self, others: &[Self]) -> Result<(), FileError> {
        let same = others.iter().filter(|other| other.identity == self.identity);
        let mut pairs = same.flat_map(|other| [(self, other), (other, self)]);
        let Some((writer, victim)) = pairs.find(|(one, other)| one.role.harms(other.role)) else {
            return Ok(());
        };
        let spelling = match &victim.path {
            path if *path == writer.path || is_stdout(path) => String::new(),
            path => format!(", {}", path.display()),
        };
        let (first, second) = (&victim.user, &writer.user);
        let cause = match victim.role {
            Role::Named(Access::Read | Access::PassOn) => {
                format!(
                    "{second} would overwrite an input, as it is the same file as {first}{spelling}"
                )
            }
            _ => {
                format!("one file is named for two of the outputs, {second} and {first}{spelling}")
            }
        };
        let message = format!("{cause}\n  help: give each output a file of its own");
        Err(FileError::new(&writer.path, io::Error::other(message)))
    }
}

impl Identity {
    fn of(path: &Path) -> Option<Self> {
        let place = resolve(path);
        match fs::metadata(path).or_else(|_| fs::metadata(&place)) {
            Ok(metadata) if cfg!(unix) => Self::of_node(&metadata),
            _ => Some(Self::Place(place)),
        }
    }

    #[cfg(unix)]
    fn of_node(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        (metadata.is_file() || metadata.file_type().is_fifo())
            .then(|| Self::Node { device: metadata.dev(), inode: metadata.ino() })
    }

    /// Nothing is overwritten in a pipe that the shell has made.
    #[cfg(unix)]
    fn of_stream(stream: &impl std::os::fd::AsFd) -> Option<Self> {
        let metadata = fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?;
        Self::of_node(&metadata).filter(|_| metadata.is_file())
    }

    #[cfg(not(unix))]
    fn of_node(_: &Metadata) -> Option<Self> {
        None
    }

    #[cfg(not(unix))]
    fn of_stream<T>(_: &T) -> Option<Self> {
        None
    }
}

/// Standard output or error, if `path` is the regular file behind it. Opened a second time, that
/// file would have two positions, and the two writers would overwrite each other.
#[cfg(unix)]
pub(crate) fn stream_behind(path: &Path) -> Option<fs::File> {
    use std::os::fd::AsFd;
    let (identity, stdout, stderr) = (Identity::of(path)?, io::stdout(), io::stderr());
    let mut streams = [stdout.as_fd(), stderr.as_fd()].into_iter();
    let stream = streams.find(|stream| Identity::of_stream(stream).as_ref() == Some(&identity))?;
    stream.try_clone_to_owned().ok().map(fs::File::from)
}

#[cfg(not(unix))]
pub(crate) fn stream_behind(_: &Path) -> Option<fs::File> {
    None
}

/// Where `path` leads through every link, even if it, or a folder on the way, is yet to be made.
pub fn resolve(path: &Path) -> PathBuf {
    /// Linux gives up after as many.
    const MOST_LINKS: u32 = 40;
    let mut place = PathBuf::new();
    let mut links_left = MOST_LINKS;
    follow(&path::absolute(path).unwrap_or_else(|_| path.into()), &mut place, &mut links_left);
    place
}

fn follow(path: &Path, place: &mut PathBuf, links_left: &mut u32) {
    for part in path.components() {
        match part {
            Component::CurDir => continue,
            Component::ParentDir => _ = place.pop(),
            _ => place.push(part),
        }
        if let (Ok(target), 1..) = (fs::read_link(&place), *links_left) {
            *links_left -= 1;
            place.pop();
            follow(&target, place, links_left);
        }
    }
}
