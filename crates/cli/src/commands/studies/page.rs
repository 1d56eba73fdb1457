//! The file of `--html`.

use std::path::Path;

use anyhow::Result;
use hwalloc_host::OutputFile;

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
        file.put(render()?)?;
        Ok(file.commit()?)
    }
}
