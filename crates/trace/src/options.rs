//! How to read a trace.

use crate::{Format, Patterns};

/// The default detects the format, and refuses a line that does not belong to it.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Without one, the content tells it.
    pub format: Option<Format>,
    /// Skip lines that are no request, read on where lines are lost, and count both in warnings.
    pub noisy: bool,
    /// Read the lines that match these, whatever `format` says, and skip all others.
    pub patterns: Option<Patterns>,
}

impl From<Option<Format>> for ReadOptions {
    fn from(format: Option<Format>) -> Self {
        Self { format, ..Self::default() }
    }
}
