//! Claims every file that a command line names, before the command starts.
//!
//! An option whose value is a `PathBuf` counts as an output unless it is listed here, so a new one is
//! guarded from the start. List it if it is an input, or if more files are named after it.

use std::{
    ffi::{OsStr, OsString},
    fs,
    path::{Path, PathBuf},
};

use clap::{ArgMatches, Command};
use hwalloc_host::{
    Access, FileError, check_spare, claim, claim_standard_streams, is_stdout, resolve,
};

/// What the flows leave in a `--keep` folder, by the end of its name or the whole of it.
const KEPT_ENDINGS: &[&str] = &[
    "aag", "abc", "aig", "aiw", "asc", "cex", "cnf", "config", "cst", "il", "json", "lib", "log",
    "map", "out", "sh", "sv", "svh", "vh", "ys",
];
const KEPT_NAMES: &[&str] = &["core.v", "goal.v", "goal_map.v", "mutants.v", "netlist.v"];

/// `command` is the innermost subcommand, and `matches` are its own.
pub fn claim_all(command: &Command, matches: &ArgMatches) -> Result<(), FileError> {
    claim_standard_streams()?;
    let is_given = |id| matches.try_contains_id(id).unwrap_or(false);
    let (mut named, mut kept) = (Vec::new(), None);
    for arg in command.get_arguments() {
        let id = arg.get_id().as_str();
        let user = arg.get_long().map_or_else(|| format!("the {id}"), |long| format!("--{long}"));
        for path in matches.try_get_many::<PathBuf>(id).ok().flatten().into_iter().flatten() {
            match (command.get_name(), id) {
                (_, "trace" | "more_traces") if path.to_string_lossy().starts_with("sample:") => {}
                (_, "trace" | "more_traces" | "console" | "verilog" | "replay" | "liberty") => {
                    claim(&user, path, Access::Read)?
                }
                // A replay leaves no case.
                ("verify", "case") if is_given("replay") => continue,
                ("verify", "case") if !is_stdout(path) => {
                    claim(&user, path, Access::Write)?;
                    claim_waveform("the waveform of --case", &path.with_extension("vcd"))?;
                }
                ("simulate" | "verify", "vcd") => claim_waveform(&user, path)?,
                _ => claim(&user, path, Access::Write)?,
            }
            match id {
                "keep" => kept = Some(path),
                _ => named.push(path.as_path()),
            }
        }
    }
    if let Ok(Some(words)) = matches.try_get_many::<OsString>("command") {
        claim_program(words.map(Path::new))?;
    }
    kept.map_or(Ok(()), |folder| claim_kept(folder, &named))
}

fn claim_waveform(user: &str, path: &Path) -> Result<(), FileError> {
    claim(user, path, Access::Write)?;
    if is_stdout(path) || (path.exists() && !path.is_file()) {
        return Ok(());
    }
    claim(&format!("the GTKWave layout of {user}"), &path.with_extension("gtkw"), Access::Write)
}

/// A program that `record` runs may read its standard input, and any file among its arguments.
fn claim_program<'a>(mut words: impl Iterator<Item = &'a Path>) -> Result<(), FileError> {
    claim("the program's standard input", Path::new("-"), Access::PassOn)?;
    if let Some(program) = words.next().and_then(hwalloc_host::find_program) {
        claim("the program", &program, Access::PassOn)?;
    }
    (words.filter(|word| word.is_file()))
        .try_for_each(|file| claim("an argument of the program", file, Access::PassOn))
}

/// Tools write into `folder` by themselves, so any name of their kind there is taken to be theirs,
/// whether it is `named` on the command line or is a link to a file that is.
fn claim_kept(folder: &Path, named: &[&Path]) -> Result<(), FileError> {
    let folder = resolve(folder);
    let is_kept = |path: &PathBuf| {
        let has =
            |part: Option<&OsStr>, list: &[&str]| list.iter().any(|it| part == Some(it.as_ref()));
        path.parent() == Some(&folder)
            && (has(path.extension(), KEPT_ENDINGS) || has(path.file_name(), KEPT_NAMES))
    };
    let present = fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let files = named.iter().map(|path| resolve(path)).chain(present);
    files.filter(is_kept).try_for_each(|path| check_spare("a working file of --keep", &path))
}
