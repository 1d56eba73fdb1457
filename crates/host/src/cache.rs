//! Where builds are kept between runs.

use std::{env, fs, path::PathBuf};

use crate::FileError;

/// Creates and returns the folder for builds of one `kind`.
///
/// It lies under `$HWALLOC_CACHE`, `$XDG_CACHE_HOME/hwalloc` or `~/.cache/hwalloc`. The shared
/// temporary folder is no fallback, because cached libraries get loaded and run.
pub fn cache_dir(kind: &str) -> Result<PathBuf, FileError> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let dir = variable("HWALLOC_CACHE")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("hwalloc")))
        .or_else(|| Some(env::home_dir()?.join(".cache/hwalloc")))
        .unwrap_or_else(|| ".hwalloc-cache".into())
        .join(kind);
    fs::create_dir_all(&dir)
        .and_then(|()| std::path::absolute(&dir))
        .map_err(|cause| FileError::new(&dir, cause))
}
