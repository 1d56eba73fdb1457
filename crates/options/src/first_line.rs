//! The comment in which a generated file says how it was made. Anyone may have written it.

use std::{fs, path::Path};

use anyhow::{Context, Result, anyhow};
use clap::Parser;
use hwalloc_hdl::{Design, ModuleName, Timescale};

use super::{
    bus::{BusArgs, Top},
    core::CoreArgs,
};

const OPENING: [&str; 4] = ["Made", "by:", "hwalloc", "generate"];
/// Leaves room for a licence that someone has put above it.
const MOST_LINES: usize = 200;
const LONGEST_MESSAGE: usize = 200;

/// The options of `generate` that shape a file. None of them names a file or a program.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct FirstLine {
    #[arg(long)]
    name: Option<ModuleName>,
    #[arg(long)]
    timescale: Option<Timescale>,
    #[command(flatten)]
    pub core: CoreArgs,
    #[command(flatten)]
    pub bus: BusArgs,
}

impl FirstLine {
    /// The line's number and what it says, if `text` has such a line.
    pub fn find(text: &str) -> Option<(usize, Result<Self>)> {
        (1..=MOST_LINES).zip(text.lines()).find_map(|(number, line)| {
            let mut words = line.trim_start().strip_prefix("//")?.split_whitespace();
            let opens = |wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
            OPENING.into_iter().all(opens).then(|| (number, Self::read(words)))
        })
    }

    fn read<'a>(words: impl Iterator<Item = &'a str>) -> Result<Self> {
        let line = Self::try_parse_from(words).map_err(|error| {
            let message = error.to_string();
            let cause = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
            anyhow!("{}", printable(cause))
        })?;
        line.top()?;
        Ok(line)
    }

    /// Reads the options of `generate`, with that command's own messages.
    pub fn of_text(options: &str) -> Result<Self> {
        let line = Self::try_parse_from(options.split_whitespace()).map_err(|error| {
            let message = error.to_string();
            let cause = message.split("\n\n").next().unwrap_or_default();
            anyhow!("{}", cause.trim_start_matches("error: "))
        })?;
        _ = line.core.builder().with_its_own_pools()?;
        line.top()?;
        Ok(line)
    }

    /// Reads those with which a file was generated.
    pub fn of_file(path: &Path) -> Result<Self> {
        let place = path.display();
        let bytes = fs::read(path).with_context(|| format!("cannot read {place}"))?;
        let (number, line) = Self::find(&encoding_rs::UTF_8.decode(&bytes).0)
            .with_context(|| format!("{place} has no line `// Made by: hwalloc generate`"))?;
        line.with_context(|| format!("{place}:{number}"))
    }

    fn design(&self) -> Result<Design> {
        self.bus.design(self.core.builder())
    }

    /// The file that `generate` writes.
    pub fn verilog(&self) -> Result<String> {
        Ok(self.design()?.verilog(&self.name(), self.timescale.as_ref())?)
    }

    pub fn top(&self) -> Result<Top> {
        self.bus.top(&self.core.config()?)
    }

    pub fn name(&self) -> ModuleName {
        self.name.clone().unwrap_or_else(|| ModuleName::default_for(self.core.core))
    }
}

/// Text from a file, cut short and without anything that a terminal would obey.
pub fn printable(text: &str) -> String {
    let shown =
        |letter: char| if letter.is_control() { char::REPLACEMENT_CHARACTER } else { letter };
    text.chars().take(LONGEST_MESSAGE).map(shown).collect()
}
