use std::fs;

use crate::{common, json_of, number, refused, run, stdout};

fn workload(arguments: &str) -> String {
    stdout(&mut run(&format!("workload {arguments}")))
}

#[test]
fn under_first_fit_the_adversary_needs_exactly_the_bound() {
    for (maxlive, log_n) in [(32, 0), (256, 2), (768, 3), (65536, 6), (65536, 11)] {
        let trace = workload(&format!("adversary --maxlive {maxlive} --max-block {}", 16 << log_n));
        let sizing = json_of(trace, "size - --policy first-fit");
        assert_eq!(sizing["maxlive"], maxlive);
        assert_eq!(sizing["smallest_heap"], maxlive * (log_n + 2) / 2);
        assert_eq!(sizing["guaranteed_heap"], sizing["smallest_heap"]);
    }
}

#[test]
fn the_worst_list_is_walked_to_its_end() {
    let outcomes =
        json_of(workload("worst-list --objects 2000"), "compare - --policy list-first,knuth");
    assert_eq!(outcomes[0]["steps"]["max"], 1000 + 1 + 1, "the holes, the remainder and a split");
    assert!(number(&outcomes[1]["steps"]["max"]) < 30);
}

#[test]
fn a_random_trace_has_its_maxlive_and_follows_its_seed() {
    let trace = workload("random --maxlive 40000 --seed 3");
    assert_eq!(trace, workload("random --maxlive 40000 --seed 3"));
    assert_ne!(trace, workload("random --maxlive 40000 --seed 4"));
    assert_eq!(json_of(trace, "stats -")["peak_bytes"], 40000);
}

#[test]
fn a_file_holds_what_standard_output_would() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kaufman.trace");
    let arguments = "kaufman --distribution uniform --mean 150 --load 10";
    let counts = common::json(run(&format!("workload {arguments} -o")).arg(&path));
    let trace = fs::read_to_string(&path).unwrap();
    assert_eq!(trace, workload(arguments));
    let stats = json_of(trace, "stats -");
    assert_eq!([&counts["allocs"], &counts["frees"]], [&stats["allocs"], &stats["frees"]]);
    assert_eq!(counts["allocs"], 500);
    assert!((290..=300).contains(&number(&stats["max_request"])));

    run("workload kaufman --mean 0 -o").arg(&path).assert().code(2);
    assert_eq!(fs::read_to_string(&path).unwrap(), workload(arguments));
}

#[test]
fn bad_options_are_refused_with_the_reason() {
    refused(&[
        ("workload nonesuch", "nonesuch"),
        ("workload adversary --maxlive 3K --max-block 1K", "even multiple"),
        ("workload random --maxlive 1T", "limit is 16777216"),
        ("workload random --maxlive 0", "--maxlive"),
        ("workload kaufman --load 0", "above 0"),
        ("workload worst-list --size 0", "--size"),
    ]);
}
