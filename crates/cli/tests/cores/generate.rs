use std::fs;

use super::{
    common::{in_repository, json},
    *,
};

#[test]
fn the_verilog_in_rtl_is_what_its_header_makes() {
    let files: Vec<_> = fs::read_dir(in_repository("rtl"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "v"))
        .collect();
    assert!(files.len() >= 4);
    for path in files {
        let committed = fs::read_to_string(&path).unwrap();
        let command =
            committed.lines().next().unwrap().strip_prefix("// Made by: hwalloc ").unwrap();
        assert!(
            stdout(&mut run(command)) == committed,
            "{} is stale: run `make rtl`",
            path.display()
        );
    }
}

#[test]
fn every_module_takes_the_chosen_name_and_nothing_relies_on_initial_values() {
    for core in ["rbs", "obs", "ema", "pbs"] {
        let verilog = stdout(&mut run(&format!("generate --core {core} --heap 1K --name mine")));
        let modules: Vec<&str> =
            verilog.lines().filter_map(|line| line.strip_prefix("module ")).collect();
        assert!(
            modules[0] == "mine (" && modules[1..].iter().all(|name| name.starts_with("mine_")),
            "{modules:?}"
        );
        assert!(!verilog.contains('$') && !verilog.contains("initial "));
        assert!(
            verilog.contains("`default_nettype none")
                && verilog.ends_with("`default_nettype wire\n")
        );
    }
}

#[test]
fn the_ram_bits_are_those_that_the_verilog_declares() {
    for options in ["--heap 16", "--heap 40000", "--heap 1M --interval 1"] {
        let described = json(&mut run(&format!("generate --core pbs {options}")));
        let number = |text: &str, after: &str| -> u64 {
            text.split_once(after).unwrap().1.split_once(')').unwrap().0.parse().unwrap()
        };
        let verilog = described["verilog"].as_str().unwrap();
        // A table module holds one RAM, and each level is a module of its own, used once.
        let table_bits = |name: &str| {
            let body = verilog.split_once(&format!("module {name} (")).unwrap().1;
            number(body, ".WIDTH(") * number(body, ".DEPTH(")
        };
        let tables = verilog
            .lines()
            .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
            .filter(|name| name.starts_with("hwalloc_pbs_table"));
        assert_eq!(described["ram_bits"], tables.map(table_bits).sum::<u64>(), "{options}");
    }
    run("generate --core pbs --heap 16K")
        .assert()
        .stderr(predicates::str::contains("22528 RAM bits"));
}

#[test]
fn options_that_describe_no_core_are_refused_with_the_reason() {
    for (options, cause) in [
        ("--heap 100", "multiple of the minimum block"),
        ("--heap 0", "at least one minimum block"),
        ("--heap 1.5M", "expected a number of bytes"),
        ("--min-block 24", "power of two"),
        ("--min-block 8", "at least 16"),
        ("--base 8", "--base"),
        ("--base 0xffff8000", "2^32"),
        ("--header 6", "multiple of 4"),
        ("--core pbs --header 4", "--header makes no sense for pbs"),
        ("--fit exact", "--fit makes no sense for obs"),
        ("--core ema --fast-find", "--fast-find makes no sense for ema"),
        ("--interval 1", "--interval makes no sense for obs"),
        ("--core pbs --interval 3", "1 or 2"),
        ("--core ema --heap 1M", "limit of ema as RTL is 4096\n  help: use --core pbs"),
        ("--name module", "reserved word"),
        ("--name a;b", "letters, digits and underscores"),
        ("-o /no/such/folder/core.v", "cannot write /no/such/folder/core.v"),
    ] {
        refuses(&mut run(&format!("generate {options}")), cause);
    }
}
