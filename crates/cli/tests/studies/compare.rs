use std::fs;

use hwalloc_policy::{Defrag, Policy};
use predicates::str::contains;
use serde_json::json;
use strum::VariantNames;

use crate::{json, json_of, number, refused, run, stdout};

#[test]
fn every_policy_runs_by_default_on_a_heap_where_none_fails() {
    let outcomes = json("compare sample:bc");
    let outcomes = outcomes.as_array().unwrap();
    let names: Vec<_> = outcomes.iter().map(|outcome| &outcome["policy"]).collect();
    assert_eq!(names, Policy::VARIANTS);
    for outcome in outcomes {
        let counts = ["allocs", "frees", "failed", "relocated_bytes"].map(|key| &outcome[key]);
        assert_eq!(counts, [27421, 27251, 0, 0]);
    }
    let halved = json(&format!("compare sample:bc --heap {}", number(&outcomes[0]["heap"]) / 2));
    assert!(halved.as_array().unwrap().iter().any(|outcome| outcome["failed"] != 0));
}

#[test]
fn every_measure_matches_a_count_by_hand() {
    // 24 takes 0..32 after two splits, and 16 takes 32..48 after one. With 24 freed, 64 takes
    // 64..128 at once, and 48 finds only 32 and 16. Its free is skipped, and that of 16 merges twice.
    let trace = "1 1 24\n1 2 16\n0 1\n1 3 64\n1 4 48\n0 4\n0 2\n";
    let outcome = &json_of(trace, "compare - --policy knuth --heap 128")[0];
    let (internal, external) = (8.0 / 112.0, 48.0 / 128.0);
    let expected = json!({
        "allocs": 4, "frees": 2, "failed": 1, "immediate_hits": 1,
        "searches": 8, "splits": 3, "merges": 2,
        "steps": { "mean": 13.0 / 6.0, "max": 5 },
        "peak_block_bytes": 80, "span": { "start": 0, "end": 128 },
        "external_fragmentation": external, "free_at_failure": external,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&outcome[key], value, "{key}");
    }
    let total = 1.0 - (1.0 - internal) * (1.0 - external);
    for (key, share) in [("internal_fragmentation", internal), ("total_fragmentation", total)] {
        assert!((outcome[key].as_f64().unwrap() - share).abs() < 1e-12, "{key}");
    }
}

#[test]
fn the_table_names_its_conditions_and_columns() {
    insta::assert_snapshot!(stdout(&mut run(
        "compare sample:lifo-bound --policy knuth,best-fit --heap 512 --defrag greedy"
    )));
}

fn log_of(trace: &str, arguments: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.csv");
    run(arguments).arg("--log").arg(&path).write_stdin(trace).assert().success();
    fs::read_to_string(path).unwrap()
}

#[test]
fn the_log_has_a_row_for_each_request_that_was_issued() {
    let log = log_of("1 7 0\n1 8 99\n0 8\n0 7\n", "compare - --policy ema --heap 64 --header 4");
    let rows = "alloc,7,1,0,52,,\nalloc,8,99,1,0,,\nfree,7,1,0,52,,\n";
    assert_eq!(log, format!("op,id,size,status,address,answer,busy\n{rows}"));
}

#[test]
fn each_core_logs_the_addresses_of_its_policy() {
    let answers = |arguments: String| -> Vec<String> {
        let log = log_of("", &format!("{arguments} sample:bc --heap 90000"));
        log.lines().map(|row| row.rsplitn(3, ',').last().unwrap().to_owned()).collect()
    };
    for (core, policy) in [
        ("obs", "knuth --header 4"),
        ("pbs", "knuth"),
        ("ema", "ema"),
        ("ema --fit exact", "ema-exact"),
    ] {
        let simulated = answers(format!("simulate --core {core}"));
        assert!(simulated.len() > 30_000, "{core}");
        assert!(simulated == answers(format!("compare --policy {policy}")), "{core}");
    }
}

#[test]
fn the_thesis_bound_fails_only_under_lifo_lists() {
    let outcomes = json("compare sample:lifo-bound --heap 1024 --policy knuth,first-fit,best-fit");
    assert_eq!([0, 1, 2].map(|index| number(&outcomes[index]["failed"])), [1, 0, 0]);
}

#[test]
fn on_a_heap_of_maxlive_each_defragmenter_moves_blocks_and_greedy_loses_none() {
    let maxlive = number(&json("size sample:bc --policy best-fit")["maxlive"]);
    for &defrag in Defrag::VARIANTS {
        let arguments =
            format!("compare sample:bc --policy best-fit --heap {maxlive} --defrag {defrag}");
        let outcome = &json(&arguments)[0];
        assert_eq!(outcome["relocated_bytes"] == 0, defrag == "none", "{defrag}");
        assert!(number(&outcome["relocated_bytes"]) >= 16 * number(&outcome["relocated_blocks"]));
        match defrag {
            "none" => assert_ne!(outcome["failed"], 0),
            "greedy" | "random" | "swap" => assert_eq!(outcome["failed"], 0, "{defrag}"),
            _ => {}
        }
    }
}

#[test]
fn with_no_policy_named_a_defragmenter_runs_on_those_that_it_suits() {
    let arguments = "compare sample:lifo-bound --defrag swap";
    run(arguments).assert().success().stderr(contains("cannot go with ema, ema-exact"));
    assert_eq!(json(arguments).as_array().unwrap().len(), 6);
}

#[test]
fn table_1_gives_an_immediate_hit_that_the_whole_heap_does_not() {
    let arguments = "compare - --policy knuth,tailored --desired table1 --min-block 4";
    let outcomes = json_of("1 1 300\n", arguments);
    assert_eq!([&outcomes[0]["splits"], &outcomes[1]["splits"]], [3, 0]);
    assert_eq!(outcomes[1]["heap"], 4096);
}

#[test]
fn huge_heaps_and_requests_cost_no_memory_and_never_wrap() {
    let trace = "1 1 18446744073709551615\n1 2 5000000000\n1 3 0\n0 1\n0 2\n";
    for arguments in ["compare - --header 8", "compare - --heap 256T --min-block 1 --defrag slide"]
    {
        for outcome in json_of(trace, arguments).as_array().unwrap() {
            assert_eq!([&outcome["failed"], &outcome["frees"]], [1, 1], "{outcome}");
        }
    }
}

#[test]
fn bad_options_are_refused_with_the_reason() {
    refused(&[
        ("compare sample:bc --policy ema --defrag greedy", "only a buddy"),
        ("compare sample:bc --policy knuth,pool --defrag slide", "all alike"),
        ("compare sample:bc --policy nonesuch", "list-worst"),
        ("compare sample:bc --log /dev/null", "exactly one policy"),
        ("compare sample:bc --heap 100", "multiple of the minimum block"),
        ("compare sample:bc --heap 0", "at least one"),
        ("compare sample:bc --heap 512T", "limit of a policy is 256 TiB"),
        ("compare sample:bc --min-block 24", "power of two"),
        ("compare sample:bc --header 1T", "limit is 2 GiB"),
        ("compare sample:bc --policy knuth --desired table1", "--policy tailored"),
        ("compare sample:bc --desired table1 --heap 1K", "adds up to 4 KiB"),
        ("compare sample:bc --desired 8=1", "--min-block is 16"),
    ]);
}
