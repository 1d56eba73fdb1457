//! The options that name a trace.
