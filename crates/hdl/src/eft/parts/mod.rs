//! The circuits of EFT that hold no books, and so serve wherever those are kept.

mod aligner;
mod encoder;
mod held_request;
mod less;
mod lookup;
mod neighbours;
mod resize_fit;
mod rounder;
mod runs;
mod siblings;
mod sizer;
mod windows;
mod word_reader;

pub use encoder::{Encoder, End};
pub use held_request::{HeldRequest, RequestKind};
pub use less::Less;
pub use lookup::{Findings, Lookup};
pub use resize_fit::ResizeFit;
pub use runs::Runs;
pub use siblings::Siblings;
pub use sizer::{Padding, Sizer};
pub use word_reader::{Sight, WordReader};
