//! Options that several commands share.

pub mod bench;
pub mod driver;
mod files;
pub mod memory;
pub mod text;
pub mod trace;
pub mod verilog;

use std::{ffi::OsString, iter::successors};

use clap::{ArgMatches, parser::ValueSource};
pub use hwalloc_options::{bus, core, first_line, one_of};
use hwalloc_spec::Core;

use crate::output;

/// Parses the command line, and refuses it if an output would overwrite an input or another output.
/// With `--json`, it keeps standard output from being taken by a file.
pub fn parse<T: clap::Parser>(words: Vec<OsString>) -> anyhow::Result<T> {
    let mut root = T::command();
    let matches = root.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit());
    let mut commands = successors(Some(&matches), |parent| Some(parent.subcommand()?.1));
    if commands.any(|command| matches!(command.try_get_one("json"), Ok(Some(&true)))) {
        hwalloc_host::reserve_stdout("--json")?;
    }
    let (mut command, mut own) = (&root, &matches);
    while let Some((name, inner)) = own.subcommand() {
        (command, own) = (command.find_subcommand(name).expect("clap has matched it"), inner);
    }
    files::claim_all(command, own)?;
    if takes_the_default_core(own) {
        note_default();
    }
    Ok(T::from_arg_matches(&matches).unwrap_or_else(|error| error.format(&mut T::command()).exit()))
}

/// Whether nothing says which core to run: not `--core`, nor a policy in its place, nor a file.
fn takes_the_default_core(matches: &ArgMatches) -> bool {
    let has = |id| matches.try_contains_id(id).unwrap_or(false);
    let left_to_the_file = has("verilog") && !verilog::describes_the_core(matches);
    has("core")
        && matches.value_source("core") == Some(ValueSource::DefaultValue)
        && !(has("policy") || left_to_the_file)
}

/// Says that the default core applies. It must stay `obs`, although the manual recommends `eft`.
fn note_default() {
    let default = Core::default();
    output::note(format_args!(
        "no --core given, so using {default}; for a program's malloc, take --core eft"
    ));
}
