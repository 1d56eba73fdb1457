//! The core `pool` and `--bus free-list`, through the commands.

use std::fs;

use hwalloc_trace::Trace;
use predicates::str::contains;
use serde_json::Value;

use super::{common::json, *};

#[test]
fn pools_that_make_no_sense_are_refused_with_the_reason() {
    let too_many = Vec::from_iter((1..=33).map(|size| format!("{size}=1"))).join(",");
    for (options, cause) in [
        ("--pools=", "must be SIZE=COUNT"),
        ("--pools 32", "must be SIZE=COUNT"),
        ("--pools 32=1,,64=1", "must be SIZE=COUNT"),
        ("--pools 32=-1", "must be SIZE=COUNT"),
        ("--pools 32=0", "an empty pool"),
        ("--pools 0=4", "blocks of 0 bytes"),
        ("--pools 1K=1,32=2,1024=3", "the size 1024 twice"),
        ("--pools 24=4 --min-block 16", "must be a multiple of --min-block"),
        ("--pools 64=4 --min-block 64 --base 32", "must be a multiple of the minimum block"),
        (&format!("--pools {too_many}"), "33 pools"),
        ("--pools 1M=4097", "beyond 2^32"),
        ("--pools 99999999999=99999999999", "beyond 2^32"),
        ("--pools 1M=4096 --base 1M", "past the limit of 2^32"),
        ("--pools 3=6000000", "multiples of a larger power of two"),
        ("--pools 32=4 --heap 64", "add up to 128"),
        ("--heap 4K", "needs --pools"),
        ("--pools 32=4 --ops resize", "only for eft"),
        ("--pools 32=4,64=4 --bus free-list", "with one size"),
        ("--pools 32=4 --bus free-list --ports 2", "only grants and frees"),
        ("--pools 32=4 --bus free-list --ops size", "only grants and frees"),
        ("--pools 32=4 --bus free-list --direct", "needs registers"),
    ] {
        refuses(&mut run(&format!("generate --core pool {options}")), cause);
    }
    for (command, cause) in [
        ("generate --core pbs --pools 32=4", "only for pool"),
        ("generate --core eft --bus free-list", "needs --core pool"),
        ("size sample:bc --core pool --pools 32=4", "which chooses them"),
        ("size sample:bc --core pool --max-pools 33", "1..=32"),
        ("size sample:bc --core eft --max-pools 3", "only for the core pool"),
        ("size sample:bc sample:lua --core eft", "only with --core pool"),
        ("size --maxlive 4K --max-block 64 --core pool", "give a trace"),
        ("size --profile 1G=5 --core pool", "beyond the 2^32"),
        ("simulate sample:bc --core pool --pools 24=4 --alignment 16", "multiple of --alignment"),
    ] {
        refuses(&mut run(command), cause);
    }
}

#[test]
fn the_minimum_block_is_what_divides_every_size_and_the_base() {
    for (given, stated) in [
        ("--pools 1536=8,1K=2", "--pools 1K=2,1536=8"),
        ("--pools 64=2 --min-block 64 --heap 128", "--pools 64=2"),
        ("--pools 64=2 --min-block 16", "--pools 64=2 --min-block 16"),
    ] {
        let core = json(&mut run(&format!("generate --core pool {given}")));
        assert_eq!(core["options"], format!("--core pool {stated}"));
    }
    let live_bits = |options| {
        let core = json(&mut run(&format!("generate --core pool --pools 1536=8 {options}")));
        core["rams"][0]["depth"].as_u64().unwrap()
    };
    assert_eq!(["", "--base 0x80"].map(live_bits), [8 * 3, 8 * 12]);
}

fn failed(trace: &str, pools: &str) -> Value {
    json(&mut run(&format!("simulate {trace} --core pool --pools {pools}")))["failed"].clone()
}

#[test]
fn the_chosen_pools_hold_each_sample_with_nothing_to_spare_and_in_little_memory() {
    let mut product = 1.0;
    for name in Trace::RECORDED {
        let trace = format!("sample:{name}");
        let sizing = json(&mut run(&format!("size {trace} --core pool")));
        let pools = sizing["pools"].as_str().unwrap();
        assert_eq!(failed(&trace, pools), 0, "{name}");
        let (others, count) = pools.rsplit_once('=').unwrap();
        let fewer = match count.parse::<u32>().unwrap() {
            1 => others.rsplit_once(',').unwrap().0.to_owned(),
            count => format!("{others}={}", count - 1),
        };
        assert_ne!(failed(&trace, &fewer), 0, "{name}");

        let core = json(&mut run(&format!("generate --core pool --pools {pools}")));
        let [heap, bits] = ["heap", "ram_bits"].map(|key| core[key].as_u64().unwrap());
        assert_eq!(
            [&sizing["profile_heap"], &sizing["total_bytes"]],
            [heap, heap + bits.div_ceil(8)]
        );
        product *= sizing["total_bytes"].as_f64().unwrap() / sizing["peak_bytes"].as_f64().unwrap();
    }
    assert!(product.powf(1.0 / Trace::RECORDED.len() as f64) <= 1.30);
}

#[test]
fn pools_for_several_traces_hold_each_and_take_less_than_both_together() {
    let size = |traces: &str| json(&mut run(&format!("size {traces} --core pool --max-pools 8")));
    let heap = |sizing: &Value| sizing["profile_heap"].as_u64().unwrap();
    let (traces, both) = (["sample:bc", "sample:espresso"], size("sample:bc sample:espresso"));
    assert_eq!(both["pool_use"].as_array().unwrap().len(), 8);
    traces.iter().for_each(|trace| assert_eq!(failed(trace, both["pools"].as_str().unwrap()), 0));
    assert!(heap(&both) < traces.map(|trace| heap(&size(trace))).iter().sum());
}

#[test]
fn a_margin_and_a_profile_give_their_counts() {
    let sizing =
        json(&mut run("size --profile 32=100,48=2,1K=4 --core pool --max-pools 2 --margin 10"));
    assert_eq!(sizing["pools"], "48=113,1K=5");
    assert_eq!(sizing["pool_use"][0]["most_live"], 102);
    assert_eq!(sizing["heap_by_pools"][0], 117 * 1024);
}

#[test]
fn the_commands_that_size_prints_give_a_verified_core() {
    for options in ["", "--alignment 16 --base 0x20000000"] {
        let folder = tempfile::tempdir().unwrap();
        let printed = stdout(&mut run(&format!("size sample:cfrac --core pool {options}")));
        let commands = Vec::from_iter(printed.lines().filter_map(|it| it.strip_prefix("hwalloc ")));
        let [generate, verify] = commands[..] else { panic!("{printed}") };
        run(generate).current_dir(&folder).assert().success();
        assert_eq!(folder.path().join("firmware/heap.c").exists(), !options.is_empty());
        let mut verify = run(&format!("{verify} --random 300"));
        verify.current_dir(&folder).assert().success().stdout(contains("0 mismatches"));
    }
}

#[test]
fn simulate_and_verify_choose_the_pools_that_size_does() {
    let pools = json(&mut run("size sample:cfrac --core pool"))["pools"].clone();
    let options = format!("--core pool --pools {}", pools.as_str().unwrap());
    let timed = json(&mut run("simulate sample:cfrac --core pool"));
    assert_eq!((&timed["options"], &timed["failed"]), (&options.clone().into(), &0.into()));
    assert_eq!(timed["alloc"]["answer"]["max"], 4);
    let beside = json(&mut run("simulate sample:cfrac --core eft --beside pool"));
    assert_eq!(beside["beside"][0]["options"], options);
    let verified = json(&mut run("verify sample:cfrac --core pool --backend verilator"));
    assert_eq!((&verified["options"], &verified["mismatches"]), (&options.into(), &0.into()));
}

#[test]
fn it_takes_a_request_in_every_cycle() {
    let allocs: String = (1..=1000).map(|id| format!("1 {id} {}\n", 1 + id % 200)).collect();
    let frees: String = (1..=1000).map(|id| format!("0 {id}\n")).collect();
    let timed = json(run("simulate - --core pool --backend icarus").write_stdin(allocs + &frees));
    assert_eq!((&timed["cycles"], &timed["failed"]), (&(2000 + 3).into(), &0.into()));
}

#[test]
fn a_free_list_passes_every_situation_at_its_extremes() {
    for options in [
        "--pools 64=1024",
        "--pools 1=1",
        "--pools 1536=3 --base 0x1200 --ops retain --count-bits 1",
        "--pools 16=5 --base 0xffffffb0 --ops retain --count-bits 32",
        "--pools 2G=2 --ops retain --count-bits 3",
    ] {
        let command = format!("verify --core pool {options} --bus free-list --backend verilator");
        let outcome = json(run(&command).arg("--random=200000"));
        assert_eq!(outcome["situations"]["unreached"], Value::Array(Vec::new()), "{options}");
    }
}

#[test]
fn a_free_list_that_misses_a_forwarding_is_caught_and_its_case_replays() {
    let folder = tempfile::tempdir().unwrap();
    let sound = stdout(&mut run("generate --core pool --pools 64=8 --bus free-list"));
    for line in ["follows_check_q <= ", "follows_push_q <= "] {
        assert_eq!(sound.matches(line).count(), 1, "{line}");
        let broken = sound.replace(line, &format!("{line}1'b0 && "));
        fs::write(folder.path().join("list.v"), broken).unwrap();
        let mut verify = run("verify --verilog list.v");
        verify.current_dir(&folder).assert().code(1).stdout(contains("bad_free"));
        run("verify --verilog list.v --replay mismatch.case").current_dir(&folder).assert().code(1);
    }
}
