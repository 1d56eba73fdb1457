//! The options that name a trace.

use std::path::PathBuf;

use anyhow::{Context, Result};
use hwalloc_trace::{Format, Trace};

use super::one_of;

/// A trace and its format.
///
/// Where the trace may be left out, flatten an `Option<TraceArgs>` and give the command
/// `#[command(mut_arg("trace", |trace| trace.required(false)))]`.
#[derive(Clone, Debug, clap::Args)]
pub struct TraceArgs {
    /// A trace file, perhaps gzipped; `-` for standard input; or a sample, such as `sample:gawk`
    #[arg(value_name = "TRACE")]
    pub trace: PathBuf,

    /// The trace's format [default: detected from its content]
    #[arg(long, value_parser = one_of::<Format>(), requires = "trace")]
    pub format: Option<Format>,
}

impl TraceArgs {
    pub fn open(&self) -> Result<Trace> {
        match self.trace.to_str().and_then(|name| name.strip_prefix("sample:")) {
            Some(name) => Trace::sample(name).with_context(|| {
                let samples = Trace::SAMPLES.join(", ");
                format!("there is no sample called `{name}`\n  help: the samples are {samples}")
            }),
            None => Ok(Trace::open(&self.trace, self.format)?),
        }
    }
}
