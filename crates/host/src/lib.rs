//! External tools, caches and whole-or-nothing files for hwalloc.

mod cache;
mod draft;
mod file;
mod tool;

pub use cache::cache_dir;
pub use file::{FileError, OutputFile, write_file};
pub use tool::{Tool, ToolError, run};
