//! A Verilog file of the user's, which `verify` and `prove` check in place of their own.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::{ArgMatches, Args, Command, parser::ValueSource};
use hwalloc_hdl::ModuleName;
use hwalloc_host::ToolError;
use hwalloc_sim::{Error, Source};

use super::{
    bus::{BusArgs, Top},
    core::CoreArgs,
    first_line::{FirstLine, printable},
    note_default,
    text::read_text,
};
use crate::output;

const GIVE_OPTIONS: &str = "give the options that it was generated with, and its module's --name";

#[derive(clap::Args)]
#[group(skip)]
pub struct VerilogArgs {
    /// Check this file; its first line gives the core's options, unless you give any
    #[arg(long, value_name = "FILE")]
    verilog: Option<PathBuf>,
    /// That file's top module [default: hwalloc_CORE; without a core's options, as its first line says]
    #[arg(long, value_name = "MODULE", requires = "verilog")]
    name: Option<ModuleName>,
    #[command(flatten)]
    options_given: OptionsGiven,
}

/// Whether the command line has any option of the core or its bus. Their values cannot tell, as
/// some have defaults.
pub fn describes_the_core(matches: &ArgMatches) -> bool {
    let options = BusArgs::augment_args(CoreArgs::augment_args(Command::new("options")));
    let mut sources =
        options.get_arguments().map(|arg| matches.value_source(arg.get_id().as_str()));
    sources.any(|source| source == Some(ValueSource::CommandLine))
}

/// Carries [`describes_the_core`] from the parser to the command.
struct OptionsGiven(bool);

impl clap::FromArgMatches for OptionsGiven {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(describes_the_core(matches)))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl Args for OptionsGiven {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

pub struct VerilogFile {
    pub path: PathBuf,
    pub source: Source,
    /// The first line's number, and the design that it names.
    made_as: Option<(usize, Top)>,
}

fn place(path: &Path, line: usize) -> String {
    format!("  --> {}:{line}", path.display())
}

impl VerilogArgs {
    /// Reads the file. If no option describes the core, its first line sets `core` and `bus`.
    pub fn open(&self, core: &mut CoreArgs, bus: &mut BusArgs) -> Result<Option<VerilogFile>> {
        let Some(path) = &self.verilog else { return Ok(None) };
        let mut text = read_text(path)?;
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        let (shown, OptionsGiven(given)) = (path.display(), &self.options_given);
        let first_line = match FirstLine::find(&text) {
            Some((number, Err(cause))) if !given => bail!(
                "cannot take the options from {shown}: {cause}\n{}\n  help: {GIVE_OPTIONS}",
                place(path, number)
            ),
            Some((number, Err(cause))) => {
                output::note(format_args!(
                    "warning: the file's own options make no sense: {cause}\n{}",
                    place(path, number)
                ));
                None
            }
            Some((number, Ok(line))) => Some((number, line)),
            None => None,
        };

        let mut usual_name = ModuleName::default_for(core.core);
        if let Some((_, line)) = first_line.as_ref().filter(|_| !given) {
            (*core, *bus, usual_name) = (line.core.clone(), line.bus.clone(), line.name());
        }
        let source = Source { text, top: self.name.clone().unwrap_or(usual_name) };
        let has = |name: &ModuleName| source.modules().any(|module| module == name.as_str());
        let (top, anonymous) = (&source.top, first_line.is_none() && !given);
        if !has(top) && anonymous && self.name.is_none() {
            bail!(
                "{shown} does not start with `// Made by: hwalloc generate`, as hwalloc's files do\n{}\n  help: if it is one, {GIVE_OPTIONS}",
                place(path, 1)
            );
        } else if !has(top) {
            let help = match first_line.as_ref().map(|(_, line)| line.name()).filter(has) {
                Some(name) => format!("its first line says --name {name}"),
                None => "give its top module with --name".to_owned(),
            };
            let line = first_line.map_or(1, |(number, _)| number);
            bail!("{shown} has no module called {top}\n{}\n  help: {help}", place(path, line));
        } else if anonymous {
            output::note(format_args!(
                "warning: {shown} does not say how it was made, so the default options apply"
            ));
            note_default();
        }
        let made_as =
            first_line.map(|(number, line)| line.top().map(|top| (number, top))).transpose()?;
        Ok(Some(VerilogFile { path: path.clone(), source, made_as }))
    }
}

impl VerilogFile {
    /// Warns if the file says that it is another design than `top`, and fails if it lacks its ports.
    pub fn check_against(&self, top: &Top) -> Result<()> {
        let (shown, options) = (self.path.display(), top.arguments());
        if let Some((line, made_as)) = &self.made_as
            && made_as.arguments().replace(" --ops none", "") != options.replace(" --ops none", "")
        {
            output::note(format_args!(
                "warning: {shown} was made with `{}`, but is checked as `{options}`\n{}\n  help: leave out the options, and those of that line apply",
                made_as.arguments(),
                place(&self.path, *line)
            ));
        }
        let expected = Source::print(&top.config, top.interface, self.source.top.clone())?;
        self.source.check_ports(&expected).map_err(|error| {
            anyhow!("{shown} is not `{options}`: {error}\n{}", place(&self.path, error.line))
        })
    }

    /// Turns a tool's complaint about its copy of the file into one about the file. `deed` is a verb.
    pub fn blame(&self, deed: &str, error: Error) -> anyhow::Error {
        let opening = format!("cannot {deed} {}", self.path.display());
        let Error::Tool(ToolError::Failed { program, log }) = &error else {
            return anyhow!(error).context(opening);
        };
        let tool = Path::new(program).file_name().unwrap_or_default().display();
        let (line, cause) = complaint(log);
        let place =
            line.map_or(format!("  --> {}", self.path.display()), |line| place(&self.path, line));
        anyhow!("{opening}: {tool} says: {}\n{place}", printable(cause))
    }
}

/// The first error in a log of Icarus, Verilator or Yosys, with its line if it lies in `core.v`.
fn complaint(log: &str) -> (Option<usize>, &str) {
    let is_error = |line: &&str| line.to_ascii_lowercase().contains("error");
    let line = log.lines().find(is_error).or(log.lines().next()).unwrap_or("nothing");
    let (before, after) = line.split_once(".v:").unwrap_or(("", line));
    let number = after.split([':', '.']).next().and_then(|number| number.parse().ok());
    // A place in the name of one of Yosys's cells is part of the message.
    let after = if before.contains('$') { line } else { after };
    let cause =
        after.trim_start_matches(|letter: char| letter.is_ascii_digit() || ":.- ".contains(letter));
    let labels = ["error: ", "ERROR: ", "%Error: "];
    let cause = labels.iter().find_map(|label| cause.strip_prefix(label)).unwrap_or(cause);
    (number.filter(|_| before.ends_with("core")), cause)
}
