//! A core in a system: the bus wrappers, the drivers, packaging and a RISC-V SoC.
//!
//! Several tests run Python packages, which `make setup` installs.

mod buses;
mod c_driver;
#[path = "../common/mod.rs"]
mod common;
mod exercise;
mod formal;
mod generate;
mod machine;
mod packaging;
mod rust_driver;
mod soc;

use std::{
    env,
    path::Path,
    process::{Command, Output},
};

use hwalloc_spec::{Config, ConfigBuilder, Core};

/// A tool from `.venv` or `PATH`, which in turn finds the hwalloc under test on `PATH`.
fn tool(program: &str, folder: &Path) -> Command {
    let binaries = Path::new(env!("CARGO_BIN_EXE_hwalloc")).parent().unwrap().to_owned();
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = [binaries, common::in_repository(".venv/bin")];
    let mut command = Command::new(program);
    command.current_dir(folder).env("PYTHONDONTWRITEBYTECODE", "1");
    command.env(
        "PATH",
        env::join_paths(path.into_iter().chain(env::split_paths(&inherited))).unwrap(),
    );
    command
}

/// Runs a command that may fail, but must be there.
fn attempt(command: &mut Command) -> Output {
    let program = command.get_program().to_owned();
    command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {program:?} ({error}): run `make setup`"))
}

/// Runs a command that must succeed, and returns its standard output.
fn succeed(command: &mut Command) -> String {
    let output = attempt(command);
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(output.status.success(), "{command:?} failed:\n{stdout}\n{stderr}");
    stdout.into_owned()
}

/// Writes `dut.v` into `folder`, and returns its description.
fn generate(folder: &Path, options: &str) -> serde_json::Value {
    let mut command = common::hwalloc();
    command.current_dir(folder).args(["generate", "--name", "dut", "-o", "dut.v"]);
    common::json(command.args(options.split_whitespace()))
}

/// A heap that is no power of two, at a base that is not aligned to it.
fn small(core: Core) -> ConfigBuilder {
    Config::builder(core).heap(1504).base(0x8000_0430)
}

/// The size of the block that a request for `size` bytes takes.
fn block_bytes(config: &Config, size: u32) -> u32 {
    let bytes = (size + config.header()).next_multiple_of(config.min_block());
    if config.core() == Core::Ema { bytes } else { bytes.next_power_of_two() }
}
