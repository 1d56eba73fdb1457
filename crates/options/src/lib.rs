//! The options that describe a core, as a command line, a text or a generated file gives them.

pub mod bus;
pub mod core;
pub mod first_line;

use std::{error::Error, str::FromStr};

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses an enum by name, and lists the names in `--help` and in completions.
pub fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: strum::VariantNames
        + FromStr<Err: Error + Send + Sync + 'static>
        + Clone
        + Send
        + Sync
        + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse::<T>())
}
