//! hwalloc's public Rust API. Depend on the package `hwalloc`, which re-exports all of it.
#![warn(missing_docs)]

#[doc(hidden)]
pub mod v1;
pub mod v2;

pub use v2::pin_model::pin_model;
