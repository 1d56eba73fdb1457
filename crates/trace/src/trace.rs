//! A trace that can be read any number of times.

use std::{borrow::Cow, fmt, path::Path, sync::Arc};

use crate::{
    Format, ReadOptions, TraceError,
    error::Problem,
    format::{self, Parser},
    input::{Lines, Source},
};

macro_rules! samples {
    ($($name:literal),*) => {
        /// The names that [`Trace::sample`] knows.
        pub const SAMPLES: &[&str] = &[$($name),*];
        const SAMPLE_FILES: &[&[u8]] =
            &[$(include_bytes!(concat!("../samples/", $name, ".trace.gz"))),*];
    };
}

/// A trace of a known format. Clones share the file, and passes do not disturb one another.
#[derive(Clone)]
pub struct Trace {
    name: Arc<str>,
    format: Format,
    options: Arc<ReadOptions>,
    source: Arc<Source>,
}

impl Trace {
    samples!("bc", "cfrac", "espresso", "gawk", "gs", "lifo-bound", "lua", "sqlite3");

    /// The samples that are runs of real programs.
    pub const RECORDED: &[&str] = &["bc", "cfrac", "espresso", "gawk", "gs", "lua", "sqlite3"];

    /// Opens a file, or standard input for `-`. `options` may be just an optional format.
    ///
    /// What can be read only once is copied to a nameless temporary file as it is read.
    pub fn open(path: &Path, options: impl Into<ReadOptions>) -> Result<Self, TraceError> {
        let (name, source) = Source::named(path);
        Self::new(&name, source, options.into())
    }

    /// Reads `bytes` as it would a file called `name`.
    pub fn from_bytes(
        name: &str,
        bytes: impl Into<Vec<u8>>,
        options: impl Into<ReadOptions>,
    ) -> Result<Self, TraceError> {
        Self::new(name, Ok(Source::Memory(Cow::Owned(bytes.into()))), options.into())
    }

    /// One of the embedded [`Self::SAMPLES`].
    pub fn sample(name: &str) -> Option<Self> {
        let index = Self::SAMPLES.iter().position(|sample| *sample == name)?;
        let source = Arc::new(Source::Memory(Cow::Borrowed(Self::SAMPLE_FILES[index])));
        Some(Self { name: name.into(), format: Format::Native, options: Arc::default(), source })
    }

    fn new(
        name: &str,
        source: Result<Source, Problem>,
        options: ReadOptions,
    ) -> Result<Self, TraceError> {
        let source = Arc::new(source.map_err(|problem| problem.in_file(name))?);
        let lines = Lines::new(&source).map_err(|problem| problem.in_file(name))?;
        let format = format::choose(name, lines, &options)?;
        Ok(Self { name: name.into(), format, options: Arc::new(options), source })
    }

    /// Promises that one pass will do, so that a stream of any length needs little room on disk.
    /// Its start is still kept, for an error there to name the earlier line that it concerns.
    pub fn for_one_pass(self) -> Self {
        self.source.limit_copy(16 << 20);
        self
    }

    /// The path as given, `<stdin>`, or a sample's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn format(&self) -> Format {
        self.format
    }

    /// Its size as stored, which [`crate::Events::bytes_read`] counts up to.
    /// A stream has none until it ends.
    pub fn stored_bytes(&self) -> Option<u64> {
        self.source.length()
    }

    /// Its lines from the first, and a parser for them.
    pub(crate) fn start(&self) -> Result<(Lines, Parser), TraceError> {
        let lines = Lines::new(&self.source).map_err(|problem| problem.in_file(&self.name))?;
        Ok((lines, Parser::new(self.format, &self.options)))
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.name, self.format)
    }
}
