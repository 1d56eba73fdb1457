//! `record`, `logger`, `stats`, `convert` and `map`, and what every command that reads a trace promises.
#![cfg(target_os = "linux")]

#[path = "../common/mod.rs"]
mod common;
mod limits;
mod logger;
mod map;
mod reading;
mod record;
mod tools;
mod writing;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{self, Child},
};

use hwalloc_host::Tool;
use hwalloc_trace::{Call, Event, Trace};
use tempfile::TempDir;

const GCC: Tool = Tool { program: "gcc", install: "apt install gcc" };
const GXX: Tool = Tool { program: "g++", install: "apt install g++" };

/// A folder for one test, in which its commands run.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> process::Command {
        let mut command = common::tools::tool(program.as_ref(), self.0.path());
        command.args(arguments.split_whitespace());
        command.env("HWALLOC_CACHE", env!("CARGO_TARGET_TMPDIR"));
        command
    }

    fn process(&self, arguments: &str) -> process::Command {
        self.command(env!("CARGO_BIN_EXE_hwalloc"), arguments)
    }

    fn hwalloc(&self, arguments: &str) -> assert_cmd::Command {
        self.process(arguments).into()
    }

    /// Runs a script in which `$0` is the binary.
    fn shell(&self, script: &str) -> assert_cmd::Command {
        let mut shell = self.command("sh", "-c");
        shell.args([script, env!("CARGO_BIN_EXE_hwalloc")]);
        shell.into()
    }

    fn tool(&self, tool: Tool, arguments: &str) -> process::Command {
        let found = tool.command().unwrap_or_else(|error| panic!("{error}"));
        self.command(found.get_program(), arguments)
    }

    /// Compiles files from `programs/`, so that every call in them is really made.
    fn compile(&self, compiler: Tool, sources: &[&str], options: &str) {
        let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/traces/programs");
        let mut command = self.tool(compiler, &format!("-O0 -fno-builtin -pthread {options}"));
        hwalloc_host::run(command.args(sources.iter().map(|name| programs.join(name)))).unwrap();
    }

    /// The sizes in a trace, negative for frees.
    fn requests(&self, name: &str) -> Vec<i64> {
        let events = Trace::open(&self.path(name), None).unwrap().events().unwrap();
        (events.map(Result::unwrap))
            .map(|event| match event {
                Event::Alloc { size, .. } => size.cast_signed(),
                Event::Free { size, .. } => -size.cast_signed(),
            })
            .collect()
    }

    /// The reallocs in a trace, as `24>90`, and the aligned allocations, as `24@64`.
    fn details(&self, name: &str) -> Vec<String> {
        let calls = Trace::open(&self.path(name), None).unwrap().calls().unwrap();
        (calls.map(Result::unwrap))
            .filter_map(|call| match call {
                Call::Alloc { block, alignment } => Some(format!("{}@{}", block.size, alignment?)),
                Call::Realloc { old, new } => Some(format!("{}>{}", old.size, new.size)),
                Call::Free { .. } => None,
            })
            .collect()
    }
}

fn send(signal: i32, child: &Child) {
    // SAFETY: `kill` touches no memory.
    assert_eq!(unsafe { libc::kill(child.id().cast_signed(), signal) }, 0);
}
