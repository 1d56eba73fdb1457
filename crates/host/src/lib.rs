//! External tools, caches and whole-or-nothing files for hwalloc.

mod cache;
mod child;
mod claims;
mod draft;
mod file;
mod interrupt;
mod pipe;
mod stdout;
mod temporary;
mod tool;

pub use cache::{CACHE_LIMIT, cache_dir, touch, trim_cache};
pub use child::{Child, Supervise};
pub use claims::{Access, check_spare, claim, claim_standard_streams, resolve};
pub use file::{FileError, LateFile, OutputFile, write_file};
pub use pipe::{Outlet, outlast_readers};
pub use stdout::{is_stdout, reserve_stdout, stdout_holds_a_file};
pub use temporary::Temporary;
pub use tool::{Tool, ToolError, find_program, run};
