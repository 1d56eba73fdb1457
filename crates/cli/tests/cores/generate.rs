use std::fs;

use super::{
    common::{in_repository, json, tools::printed},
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
    for core in hwalloc_spec::cores() {
        let options = super::common::dut::on_heap(core, 1024);
        let verilog = stdout(&mut run(&format!("generate {options} --name mine")));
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
fn the_rams_that_are_listed_are_those_that_yosys_finds() {
    let folder = tempfile::tempdir().unwrap();
    for options in [
        "pbs --heap 16",
        "pbs --heap 40000 --bus wishbone",
        "pbs --heap 1M --interval 1",
        "obs --heap 1K --heap-ram",
        "ema --heap 1K",
    ] {
        let mut generate = run(&format!("generate --core {options} --name a -o a.v"));
        let described = json(generate.current_dir(&folder));
        let script = "read_verilog a.v; hierarchy -top a; flatten; tee -o /dev/stdout dump m:*";
        let dump = printed(folder.path(), "yosys", &["-q", "-p", script]);
        let number = |line: &str, after| {
            line.split_once(after)
                .map_or(1, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap())
        };
        let memories = dump.lines().filter(|line| line.starts_with("  memory "));
        let mut found: Vec<(u64, u64)> =
            memories.map(|line| (number(line, " size "), number(line, " width "))).collect();
        found.sort_by(|first, second| second.cmp(first));
        let listed = described["rams"].as_array().unwrap().iter().flat_map(|ram| {
            let [depth, width, count] =
                ["depth", "width", "count"].map(|key| ram[key].as_u64().unwrap());
            vec![(depth, width); count as usize]
        });
        assert_eq!(listed.collect::<Vec<_>>(), found, "{options}");
        assert_eq!(described["ram_bits"], found.iter().map(|ram| ram.0 * ram.1).sum::<u64>());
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
        ("--heap 64 --header 1024", "nothing can be granted"),
        ("--heap 96 --header 64", "nothing can be granted"),
        ("--core pbs --header 4", "--header makes no sense for pbs"),
        ("--fit exact", "--fit makes no sense for obs"),
        ("--core ema --fast-find", "--fast-find makes no sense for ema"),
        ("--interval 1", "--interval makes no sense for obs"),
        ("--core pbs --interval 3", "1 or 2"),
        ("--core ema --heap 1M", "limit of ema as RTL is 4096\n  help: use --core eft"),
        ("--name module", "reserved word"),
        ("--name a;b", "letters, digits and underscores"),
        ("-o /no/such/folder/core.v", "cannot write /no/such/folder/core.v"),
    ] {
        refuses(&mut run(&format!("generate {options}")), cause);
    }
}
