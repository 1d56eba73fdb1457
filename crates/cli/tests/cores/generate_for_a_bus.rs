//! What `generate` writes for a bus, and what it refuses.

use std::{env, fs};

use hwalloc_regmap::registers;
use hwalloc_spec::{Config, cores};
use predicates::str::contains;

use crate::common::{
    dut::generate,
    hwalloc, in_repository,
    tools::{succeed, tool},
};

#[test]
fn peakrdl_finds_every_register_where_the_table_has_it() {
    let folder = tempfile::tempdir().unwrap();
    for core in cores() {
        let options = crate::common::dut::on_heap(core, 1024);
        generate(folder.path(), &format!("{options} --bus axi4-lite --rdl dut.rdl"));
        let listing = succeed(tool("peakrdl", folder.path()).args(["dump", "dut.rdl"]));
        let config = Config::builder(core).build().unwrap().on_a_bus();
        let expected = registers(&config).map(|each| {
            format!("{:#04x}-{:#04x}: dut_regs.{}\n", each.offset, each.offset + 3, each.name)
        });
        assert_eq!(listing, expected.collect::<String>());
    }
}

#[test]
fn the_files_made_from_the_table_are_current() {
    for (path, text) in [
        ("docs/reference/registers.md", hwalloc_regmap::manual()),
        ("crates/driver/src/registers.rs", hwalloc_regmap::rust_constants()),
    ] {
        if env::var_os("HWALLOC_REWRITE").is_some() {
            fs::write(in_repository(path), &text).unwrap();
        }
        let current = fs::read_to_string(in_repository(path)).is_ok_and(|file| file == text);
        assert!(current, "{path} is stale: run `make registers`");
    }
}

#[test]
fn the_command_in_a_header_makes_the_same_file() {
    let folder = tempfile::tempdir().unwrap();
    for options in ["--heap-ram", "--bus axi4-lite", "--bus wishbone --addressing byte"] {
        generate(folder.path(), &format!("--heap 1K {options}"));
        let verilog = fs::read_to_string(folder.path().join("dut.v")).unwrap();
        let command = verilog.lines().next().unwrap().strip_prefix("// Made by: hwalloc ").unwrap();
        hwalloc().args(command.split(' ')).assert().success().stdout(verilog.clone());
    }
}

#[test]
fn options_that_do_not_fit_together_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (options, complaint) in [
        ("--core pbs --heap-ram", "only rbs and obs"),
        ("--heap 1G --heap-ram", "the limit with --heap-ram is 64 MiB"),
        ("--bus wishbone --heap-ram", "only with --bus native"),
        ("--bus axi4-lite --addressing byte", "only with --bus wishbone"),
        ("--driver out", "--driver needs registers"),
        ("--heap-ram --rdl out", "--rdl needs registers"),
        ("--core pbs --heap 4G --min-block 1G --bus wishbone", "on a bus it must be less"),
        ("--core ema --heap 1M --bus wishbone --driver out", "the limit of ema as RTL"),
        ("--bus wishbone --driver out --name stdint", "would hide the C library's"),
        ("--bus wishbone --driver out --name __builtin", "two underscores"),
        ("--bus axi4-lite --name aclk", "also that of a signal"),
        ("--bus wishbone --rdl ./out -o out", "named for two of the outputs"),
        ("--bus wishbone --driver . --rdl out -o missing/out", "cannot write missing/out"),
    ] {
        let mut command = hwalloc();
        command.current_dir(&folder).arg("generate").args(options.split(' '));
        command.assert().code(2).stdout("").stderr(contains(complaint));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0, "{options}");
    }
}
