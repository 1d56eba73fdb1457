//! The cores as a user chooses between them.

use std::{fmt, str::FromStr};

use crate::{Books, Config, ConfigBuilder, Core, cores};

/// A core, and whether its books lie in memory: a word of `--beside`, such as `pbs` or `eft-memory`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    core: Core,
    books_in_memory: bool,
}

impl Candidate {
    /// Every core, and then each that can have its books in memory with them there.
    pub fn all() -> impl Iterator<Item = Self> {
        let in_memory = cores().map(|core| Self { core, books_in_memory: true });
        let possible = in_memory.filter(|it| it.builder().description().books_in_memory);
        cores().map(Self::from).chain(possible)
    }

    /// The one that `config` is.
    pub fn of(config: &Config) -> Self {
        Self { core: config.core(), books_in_memory: config.description().books_in_memory }
    }

    /// Its default options.
    pub fn builder(self) -> ConfigBuilder {
        let plain = Config::builder(self.core);
        if self.books_in_memory { plain.books(Books::Memory) } else { plain }
    }
}

impl From<Core> for Candidate {
    fn from(core: Core) -> Self {
        Self { core, books_in_memory: false }
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.core, if self.books_in_memory { "-memory" } else { "" })
    }
}

impl FromStr for Candidate {
    type Err = strum::ParseError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::all().find(|it| it.to_string() == name).ok_or(strum::ParseError::VariantNotFound)
    }
}
