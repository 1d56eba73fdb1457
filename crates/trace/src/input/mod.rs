//! From stored bytes to lines of text.

mod decode;
mod lines;
mod rows;
mod source;
pub(crate) mod terminal;

pub(crate) use lines::{Line, Lines, Span};
pub(crate) use source::Source;
