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

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    #[command(mut_arg("trace", |trace| trace.required(false)))]
    struct Optional {
        #[command(flatten)]
        trace: Option<TraceArgs>,
    }

    #[test]
    fn a_trace_may_be_optional_but_a_format_needs_one() {
        let parse = |line: &str| Optional::try_parse_from(line.split(' ')).map(|args| args.trace);
        assert!(parse("verify").unwrap().is_none());
        assert_eq!(
            parse("verify t --format mtrace").unwrap().unwrap().format,
            Some(Format::Mtrace)
        );
        assert!(parse("verify --format mtrace").is_err());
    }
}
