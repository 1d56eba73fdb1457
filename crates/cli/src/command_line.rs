//! The `hwalloc` command, which the binary and the Python package both run.

use std::ffi::OsString;

use clap::Parser;

use crate::{
    args,
    commands::{Command, Verdict},
    output,
};

/// malloc and free as hardware, with a worst case counted in clock cycles.
#[derive(Parser)]
#[command(name = "hwalloc", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 done, 1 a check found a fault, 2 bad usage, bad input, a missing tool or an unfinished proof."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command that `words` spell, from the program's name on, and gives its exit status.
pub fn run(words: Vec<OsString>) -> u8 {
    let mut is_check = false;
    let verdict = args::parse::<Cli>(words).and_then(|Cli { command }| {
        is_check = command.is_check();
        if is_check {
            hwalloc_host::outlast_readers();
        }
        command.run()
    });
    match verdict {
        Ok(Verdict::Done) => 0,
        Ok(Verdict::Fault) => 1,
        Err(error) if !is_check && output::reader_left(&error) => 0,
        Err(error) => {
            output::note(format_args!("error: {error:#}"));
            2
        }
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use clap::CommandFactory;

    use super::*;

    /// Parses each `hwalloc` command in `text`, and counts them.
    fn parse_all(text: &str) -> usize {
        let text = text.replace("\\\n", "");
        let commands = text.lines().flat_map(|line| line.trim().split(" | "));
        let parse = |command: &str| {
            let words = shlex::split(command).unwrap_or_else(|| panic!("cannot split `{command}`"));
            let own = words.iter().take_while(|word| ![">", "&&"].contains(&word.as_str()));
            if let Err(error) = Cli::try_parse_from(own) {
                panic!("`{command}` does not parse: {error}");
            }
        };
        commands.filter(|command| command.starts_with("hwalloc ")).map(parse).count()
    }

    /// Parses the commands in the code blocks of every page at or below `path`, and counts them.
    fn parse_pages(path: &Path) -> usize {
        if let Ok(entries) = fs::read_dir(path) {
            return entries.map(|entry| parse_pages(&entry.unwrap().path())).sum();
        }
        let page = fs::read_to_string(path).unwrap_or_default();
        page.split("```").skip(1).step_by(2).map(parse_all).sum()
    }

    #[test]
    fn the_commands_in_the_docs_parse() {
        assert!(parse_pages(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs")) > 30);
    }

    #[test]
    fn the_examples_in_the_help_parse() {
        for command in Cli::command().get_subcommands() {
            assert!(parse_all(&command.get_after_help().unwrap().to_string()) > 0);
        }
    }
}
