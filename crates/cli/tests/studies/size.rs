use predicates::str::contains;

use crate::{json, number, refused, run, stdout};

fn failed(trace: &str, policy: &str, heap: u64) -> u64 {
    number(&json(&format!("compare {trace} --policy {policy} --heap {heap}"))[0]["failed"])
}

#[test]
fn the_smallest_heap_runs_and_one_block_less_does_not() {
    for policy in ["knuth", "first-fit", "tailored", "estranged", "ema", "pool", "list-next"] {
        let sizing = json(&format!("size sample:gs --policy {policy}"));
        let smallest = number(&sizing["smallest_heap"]);
        assert!(smallest >= number(&sizing["maxlive"]), "{policy}");
        assert_eq!(failed("sample:gs", policy, smallest), 0, "{policy}");
        assert_ne!(failed("sample:gs", policy, smallest - 16), 0, "{policy}");
        assert!(sizing["guaranteed_heap"].as_u64().is_none_or(|heap| heap >= smallest), "{policy}");
    }
}

#[test]
fn where_it_says_that_every_smaller_heap_fails_they_do() {
    let sizing = json("size sample:lifo-bound --policy knuth");
    assert_eq!(sizing["smallest_is_exact"], true);
    for heap in (512..number(&sizing["smallest_heap"])).step_by(16) {
        assert_ne!(failed("sample:lifo-bound", "knuth", heap), 0, "{heap}");
    }
}

#[test]
fn each_policy_gets_the_bound_that_is_proved_for_it() {
    for (subject, guaranteed) in [
        ("--policy first-fit", Some(1024)),
        ("--policy knuth", Some(1536)),
        ("--core pbs", Some(1536)),
        ("--core ema", Some(3584)),
        ("--policy estranged", None),
    ] {
        for source in ["sample:lifo-bound", "--maxlive 512 --max-block 64"] {
            let sizing = json(&format!("size {source} {subject}"));
            assert_eq!([&sizing["maxlive"], &sizing["max_block"]], [512, 64]);
            assert_eq!(sizing["guaranteed_heap"].as_u64(), guaranteed, "{subject}");
            assert_eq!(sizing["smallest_heap"].is_null(), source.starts_with("--"));
        }
    }
}

#[test]
fn a_core_counts_its_headers() {
    let obs = json("size sample:lifo-bound");
    let knuth = json("size sample:lifo-bound --policy knuth --header 4");
    assert_eq!([&obs["maxlive"], &obs["max_block"]], [1024, 128]);
    assert_eq!(obs["smallest_heap"], knuth["smallest_heap"]);
}

#[test]
fn a_core_runs_the_trace_on_its_smallest_heap_within_the_cycles_given() {
    for core in ["rbs --mem-latency 3", "obs", "pbs", "ema"] {
        let sizing = json(&format!("size sample:bc --core {core}"));
        let (heap, cycles) = (number(&sizing["smallest_heap"]), &sizing["cycles"][0]);
        assert_eq!(cycles["heap"], heap);
        let simulate = |heap| json(&format!("simulate sample:bc --core {core} --heap {heap}"));
        let report = simulate(heap);
        assert_eq!(report["failed"], 0, "{core}");
        assert_ne!(simulate(heap - 16)["failed"], 0, "{core}");
        for (op, time) in [("alloc", "answer"), ("alloc", "busy"), ("free", "busy")] {
            let bound = number(&cycles["worst_case"][op][time]);
            assert!(number(&report[op][time]["max"]) <= bound, "{core}: {op} {time}");
        }
    }
}

#[test]
fn the_answer_is_in_plain_words() {
    insta::assert_snapshot!(stdout(&mut run("size sample:lifo-bound --policy knuth")));
}

#[test]
fn a_heap_that_the_core_cannot_have_is_said_to_be_so() {
    run("size --maxlive 1G --max-block 1M").assert().success().stdout(contains("limit of obs"));
    run("size sample:gs --core ema").assert().success().stdout(contains("as RTL is 4096"));
}

#[test]
fn bad_options_are_refused_with_the_reason() {
    refused(&[
        ("size", "TRACE"),
        ("size --maxlive 1K", "--max-block"),
        ("size sample:bc --maxlive 1K --max-block 16", "cannot be used with"),
        ("size sample:bc --policy knuth --core obs", "cannot be used with"),
        ("size sample:bc --heap 1M", "which finds it"),
        ("size sample:bc --core pbs --header 4", "makes no sense for pbs"),
        ("size sample:bc --core ema --mem-latency 2", "makes no sense for ema"),
        ("size --maxlive 1K --max-block 48", "power of two"),
        ("size --maxlive 1K --max-block 2K", "at most --maxlive"),
        ("size --maxlive 0 --max-block 0", "one or more minimum blocks"),
        ("size --maxlive 512T --max-block 16", "256 TiB"),
    ]);
    let too_large = "1 1 18446744073709551615\n";
    run("size -").write_stdin(too_large).assert().code(2).stderr(contains("256 TiB"));
}
