//! `hwalloc map`

use predicates::str::contains;

use crate::{Scratch, common::in_repository};

fn with_the_log() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("log", std::fs::read(in_repository("crates/trace/tests/logs/two.dumps")).unwrap());
    scratch
}

#[test]
fn it_draws_the_last_dump_and_lists_what_is_new() {
    let scratch = with_the_log();
    let shown = scratch.shell("gzip < log | $0 map -").assert().success().stderr("");
    shown
        .stdout(contains("dump 2 of 2, from line 10"))
        .stdout(contains("0x20000000 ###NN...........####NN...."))
        .stdout(contains("fragmentation: 9.4%"))
        .stdout(contains("0x20000030 0x20000140"));
    let first = scratch.hwalloc("map log --dump 1 --json").output().unwrap().stdout;
    let first: serde_json::Value = serde_json::from_slice(&first).unwrap();
    let figures = ["live_blocks", "live_bytes", "free_bytes", "largest_free"];
    assert_eq!(figures.map(|key| first[key].as_u64().unwrap()), [2, 112, 1936, 1728]);
    assert!(first["since"].is_null());
}

#[test]
fn it_refuses_a_dump_that_is_not_there_and_spares_its_input() {
    let scratch = with_the_log();
    for options in ["--dump 0", "--dump 3", "--since 3"] {
        let refused = scratch.hwalloc(&format!("map log {options}")).assert().code(2);
        refused.stderr(contains("the log's whole dumps are 1 to 2"));
    }
    let before = scratch.read("log");
    scratch.shell("$0 map log >> log").assert().code(2);
    assert_eq!(scratch.read("log"), before);
}
