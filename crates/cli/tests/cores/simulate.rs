use std::fs;

use super::{common::json, *};

#[test]
fn the_report_is_laid_out_for_reading() {
    insta::assert_snapshot!(stdout(&mut run("simulate sample:cfrac --core obs --gap 4")));
}

#[test]
fn cores_stand_side_by_side_with_the_figures_they_have_alone() {
    insta::assert_snapshot!(stdout(&mut run("simulate sample:cfrac --core rbs --beside obs,pbs")));
    let simulate =
        |options| json(&mut run(&format!("simulate sample:bc --heap 1M --header 8 {options}")));
    assert_eq!(simulate("--core rbs --beside obs")["beside"][0], simulate("--core obs"));
}

#[test]
fn the_log_has_a_row_for_each_request_issued() {
    let folder = tempfile::tempdir().unwrap();
    let trace = "1 7 100\n1 8 5000000000\n1 9 0\n0 8\n0 7\n";
    let report = json(
        run("simulate - --core pbs --heap 256 --base 0x1000 --log log.csv")
            .current_dir(&folder)
            .write_stdin(trace),
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("log.csv")).unwrap(),
        "op,id,size,status,address,answer,busy\nalloc,7,100,0,4096,2,4\nalloc,8,5000000000,1,0,2,4\nalloc,9,1,0,4224,2,4\nfree,7,100,0,4096,4,5\n"
    );
    assert_eq!(
        ["allocs", "frees", "failed", "cycles"].map(|key| report[key].as_u64().unwrap()),
        [3, 1, 1, 17]
    );
    assert_eq!(report["free"]["busy"], serde_json::json!({"min": 5, "mean": 5.0, "max": 5}));
}

#[test]
fn a_heap_sized_from_the_trace_loses_no_request() {
    for core in ["obs", "pbs", "ema"] {
        for name in hwalloc_trace::Trace::SAMPLES {
            assert_eq!(
                json(&mut run(&format!("simulate sample:{name} --core {core}")))["failed"],
                0,
                "{core} on {name}"
            );
        }
    }
}

#[test]
fn a_request_beyond_every_heap_of_the_core_draws_a_warning() {
    run("simulate - --core pbs")
        .write_stdin("1 1 1073741824\n")
        .assert()
        .success()
        .stderr(predicates::str::contains("warning: no heap of pbs"));
}

#[test]
fn a_bad_line_is_named_and_the_old_outputs_stay() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("app.trace", "1 1 8\n0 1\n0 1\n"), ("old.csv", "old"), ("old.vcd", "old")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    refuses(
        run("simulate app.trace --heap 1K --log old.csv --vcd old.vcd").current_dir(&folder),
        "app.trace:3",
    );
    assert_eq!(
        ["old.csv", "old.vcd"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap()),
        ["old"; 2]
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_missing_simulator_is_named_with_how_to_install_it() {
    for (backend, package) in [("icarus", "iverilog"), ("verilator", "verilator")] {
        let cause =
            format!("{package} is not on PATH\n  help: install it with `apt install {package}");
        refuses(
            run(&format!("simulate sample:lifo-bound --backend {backend}")).env("PATH", ""),
            &cause,
        );
    }
}

#[test]
fn options_that_make_no_sense_are_refused() {
    refuses(
        &mut run("simulate sample:bc --core pbs --mem-latency 2"),
        "--mem-latency makes no sense for pbs",
    );
    refuses(&mut run("simulate sample:bc --mem-latency 0"), "--mem-latency");
    refuses(&mut run("simulate sample:gawk --core ema --backend verilator"), "limit of ema as RTL");
}

/// The columns of `--log` before the cycles.
fn requests(trace: &str, options: &str) -> Vec<String> {
    let log = stdout(run(&format!("simulate - --log - {options}")).write_stdin(trace));
    log.lines().skip(1).map(|row| row.rsplitn(3, ',').last().unwrap().to_owned()).collect()
}

#[test]
fn reallocs_and_alignments_go_to_a_core_that_serves_them() {
    let trace = "1 1 16\n1 2 40 #realloc=1\n0 1\n1 3 16 #align=64\n1 4 99 #realloc=2\n0 2\n";
    let expected = [
        "alloc,1,16,0,0",
        "resize,1,40,0,0",
        "aligned,3,16,0,64",
        "resize,1,99,1,0",
        "alloc,4,99,0,80",
        "free,1,40,0,0",
    ];
    for options in ["--alignment 16", "--ops resize,aligned", "--alignment 16 --backend rust-hdl"] {
        assert_eq!(requests(trace, &format!("--core eft {options}")), expected, "{options}");
    }
    assert!(
        requests(trace, "--core eft")
            .iter()
            .all(|row| row.starts_with(['a', 'f']) && !row.starts_with("aligned"))
    );

    let report = json(run("simulate - --core pbs --beside eft --alignment 16").write_stdin(trace));
    let eft = &report["beside"][0];
    assert_eq!([&report["resizes"], &eft["resizes"], &eft["allocs"], &eft["failed"]], [0, 2, 3, 0]);
    assert!(eft["resize"]["busy"]["max"].as_u64() <= eft["worst_case"]["resize"]["busy"].as_u64());
}

#[test]
fn the_driver_pads_a_request_and_keeps_a_block_that_it_cannot_shrink() {
    assert_eq!(requests("1 1 12\n", "--core obs --alignment 16"), ["alloc,1,24,0,4"]);
    let trace = "a 1 64\nr 1 8\nf 1\na 2 16\nf 2\n";
    let options = "--core pbs --interval 1 --heap 64 --alignment 16";
    let expected =
        ["alloc,1,64,0,0", "alloc,2,8,1,0", "free,1,64,0,0", "alloc,3,16,0,0", "free,3,16,0,0"];
    assert_eq!(requests(trace, options), expected);
    assert_eq!(json(run(&format!("simulate - {options}")).write_stdin(trace))["failed"], 0);
    refuses(&mut run("simulate sample:bc --heap 48 --alignment 32"), "a multiple of --alignment");
}

#[test]
fn each_port_replays_its_own_trace_within_the_bound() {
    let report = |options: &str| -> serde_json::Value {
        let printed = crate::common::stdout(&mut run(&format!("simulate --json {options}")));
        serde_json::from_str(&printed).unwrap()
    };
    let number = |value: &serde_json::Value| value.as_u64().unwrap();
    let alone = ["bc", "gawk"].map(|trace| report(&format!("sample:{trace} --core eft")));
    for core in ["eft", "obs", "eft --books memory", "pbs --interval 1"] {
        let both = report(&format!("sample:bc sample:gawk --ports 2 --core {core}"));
        let bound = &both["port_worst_case_without_inits"];
        for (port, alone) in both["ports"].as_array().unwrap().iter().zip(&alone) {
            assert_eq!(
                number(&port["requests"]),
                number(&alone["allocs"]) + number(&alone["frees"])
            );
            assert_eq!(port["failed"], 0);
            assert!(port["wait"]["mean"].as_f64() > Some(0.0), "{core}");
            let longest = number(&bound["alloc"]["answer"]).max(number(&bound["free"]["answer"]));
            assert!(number(&port["answer"]["max"]) <= longest, "{core}: {port}");
        }
    }
    // Four ports keep a pipeline nearly full.
    let crowd = report("sample:bc --ports 4 --core pbs --interval 1");
    assert!((0.9..=1.0).contains(&crowd["requests_per_cycle"].as_f64().unwrap()), "{crowd}");
    refuses(&mut run("simulate sample:bc sample:bc --ports 3 --core eft"), "there are 2 traces");
}
