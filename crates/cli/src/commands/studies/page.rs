//! The file of `--html`.

use std::{io::Write, path::Path};

use anyhow::Result;
use hwalloc_host::{FileError, OutputFile};

/// A page that may have been asked for.
pub struct Page(Option<OutputFile>);

impl Page {
    /// Fails now, not after the run, if `path` cannot be written.
    pub fn create(path: Option<&Path>) -> Result<Self> {
        Ok(Self(path.map(OutputFile::create).transpose()?))
    }

    /// Renders and writes the page, if one was asked for.
    pub fn write(self, render: impl FnOnce() -> Result<String>) -> Result<()> {
        let Some(mut file) = self.0 else { return Ok(()) };
        file.write_all(render()?.as_bytes()).map_err(|cause| FileError::new(file.path(), cause))?;
        Ok(file.commit()?)
    }
}
