//! `hwalloc completions`

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::{command_line::Cli, commands::Verdict, output};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc completions bash > hwalloc.bash")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Verdict> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "hwalloc", &mut script);
        output::print(String::from_utf8(script)?.trim_end())?;
        Ok(Verdict::Done)
    }
}
