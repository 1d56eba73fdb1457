//! The options that name a trace.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use hwalloc_trace::{Format, Patterns, ReadOptions, Trace};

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

    /// Read a damaged log: skip lines that are no request, go on past lost lines and reboots, and warn
    #[arg(long, requires = "trace")]
    pub noisy: bool,

    /// Read any log: a regular expression for an allocation, with the groups `addr` and `size`
    ///
    /// An example is 'malloc\((?<size>\d+)\) -> (?<addr>\w+)'. Lines that match no pattern are skipped.
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    #[arg(requires = "trace", conflicts_with = "format")]
    pub alloc_pattern: Option<String>,

    /// A regular expression for a free, with the group `addr`
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, requires = "alloc_pattern")]
    pub free_pattern: Option<String>,
}

impl TraceArgs {
    /// Another trace, to be read with the same options.
    pub fn with_path(&self, trace: PathBuf) -> Self {
        Self { trace, ..self.clone() }
    }

    pub fn open(&self) -> Result<Trace> {
        let patterns = (self.alloc_pattern.as_deref())
            .map(|alloc| Patterns::new(alloc, self.free_pattern.as_deref()))
            .transpose()?;
        let Some(name) = self.trace.to_str().and_then(|name| name.strip_prefix("sample:")) else {
            let options = ReadOptions { format: self.format, noisy: self.noisy, patterns };
            return Ok(Trace::open(&self.trace, options)?);
        };
        ensure!(patterns.is_none(), "a sample is in the native format, and takes no patterns");
        Trace::sample(name).with_context(|| {
            let samples = Trace::SAMPLES.join(", ");
            format!("there is no sample called `{name}`\n  help: the samples are {samples}")
        })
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
    fn a_trace_may_be_optional_but_its_options_need_one() {
        let parse = |line: &str| Optional::try_parse_from(line.split(' ')).map(|args| args.trace);
        assert!(parse("verify").unwrap().is_none());
        assert_eq!(
            parse("verify t --format mtrace").unwrap().unwrap().format,
            Some(Format::Mtrace)
        );
        assert!(parse("verify --format mtrace").is_err());
        assert!(parse("verify --noisy").is_err());
        assert!(parse("verify t --free-pattern f").is_err());
    }
}
