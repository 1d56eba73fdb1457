//! Every core against the reference, and every model against its kernels. These need Rust alone.

#[path = "../common/mod.rs"]
mod common;

mod books;
mod caller;
mod extensions;
mod random;
mod timing;

use common::*;
