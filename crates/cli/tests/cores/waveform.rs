//! Waveforms, read back with a parser that shares nothing with the writer.

use std::{collections::BTreeMap, fs, path::Path};

use super::*;

/// Each signal's value in each cycle, by its path below the top scope.
pub type Cycles = BTreeMap<String, Vec<String>>;

pub fn read(path: &Path) -> Cycles {
    let mut wave = wellen::simple::read(path).unwrap();
    let hierarchy = wave.hierarchy();
    let signals: Vec<_> = hierarchy
        .all_vars()
        .map(|var| &hierarchy[var])
        .map(|var| (var.full_name(hierarchy), var.signal_ref()))
        .collect();
    wave.load_signals(&signals.iter().map(|&(_, signal)| signal).collect::<Vec<_>>());
    let falling_edges: Vec<u32> = (0..)
        .zip(wave.time_table())
        .filter(|&(_, time)| time % 10 == 5)
        .map(|(index, _)| index)
        .collect();
    let values = |signal| {
        let signal = wave.get_signal(signal).unwrap();
        falling_edges
            .iter()
            .map(|&edge| signal.get_value_at(&signal.get_offset(edge).unwrap(), 0).to_string())
            .collect()
    };
    signals
        .iter()
        .map(|(name, signal)| (name.strip_prefix("hwalloc.").unwrap().to_owned(), values(*signal)))
        .collect()
}

pub fn record(options: &str, trace: &str) -> (Cycles, String) {
    let folder = tempfile::tempdir().unwrap();
    run(&format!("{options} - --vcd run.vcd"))
        .current_dir(&folder)
        .write_stdin(trace)
        .assert()
        .success();
    (
        read(&folder.path().join("run.vcd")),
        fs::read_to_string(folder.path().join("run.gtkw")).unwrap(),
    )
}

pub fn number(bits: &str) -> u64 {
    u64::from_str_radix(bits, 2).unwrap()
}

const TRACE: &str = "1 1 20\n1 2 20\n0 1\n1 3 100\n";

#[test]
fn every_back_end_shows_the_same_pins_and_state_names() {
    for (core, state) in [
        ("obs", "core.controller.state"),
        ("pbs", "core.state"),
        ("ema", "core.state"),
        ("eft", "core.state"),
    ] {
        let on = |backend| {
            record(&format!("simulate --core {core} --heap 256 --backend {backend}"), TRACE).0
        };
        let model = on("model");
        assert!(model[state].contains(&"Idle".to_owned()));
        for backend in ["rust-hdl", "icarus", "verilator"] {
            let rtl = on(backend);
            for (name, values) in
                model.iter().filter(|(name, _)| !name.starts_with("core.") || *name == state)
            {
                assert_eq!(&rtl[name], values, "{name} of {core} on {backend}");
            }
            assert!(rtl.keys().filter(|name| name.starts_with("core.")).count() > 5);
            let held = &rtl["core.front.responder.held_number"];
            let granted = (0..held.len()).filter(|&cycle| number(&rtl["rsp_addr"][cycle]) != 0);
            assert!(
                granted.clone().count() >= 2
                    && granted
                        .into_iter()
                        .all(|cycle| number(&held[cycle]) == number(&rtl["rsp_addr"][cycle]) / 16)
            );
        }
    }
}

#[test]
fn a_window_holds_just_its_requests() {
    let (cycles, _) = record("simulate --core pbs --heap 256 --window 2..3", TRACE);
    assert_eq!(
        cycles["core.state"],
        ["Idle", "Find", "ReadHead", "Write", "Idle", "ReadPath", "Classify", "Resolve", "Write"]
    );
    let (cycles, _) = record("verify --heap 256 --window 3", TRACE);
    assert!(cycles["request"].iter().all(|request| number(request) == 3));
    assert_eq!(cycles["model.mem_addr"], cycles["mem_addr"]);
}

#[test]
fn the_layout_groups_exactly_the_signals_that_are_there() {
    let (cycles, layout) = record("verify --heap 256", TRACE);
    let mut shown: Vec<&str> = layout
        .lines()
        .filter_map(|line| line.split_once("} hwalloc.")?.1.split('[').next())
        .collect();
    shown.sort_unstable();
    assert_eq!(shown, cycles.keys().collect::<Vec<_>>());
    assert!(
        ["request", "response", "memory", "registers", "model"]
            .iter()
            .all(|group| layout.contains(&format!("@800200\n-{group}\n")))
    );
}

#[test]
fn a_window_that_shows_nothing_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    refuses(
        run("simulate - --vcd run.vcd --window 9..").current_dir(&folder).write_stdin(TRACE),
        "before the first request of --window",
    );
    refuses(&mut run("simulate - --vcd run.vcd --window 9..2"), "comes after the last");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_wrapped_core_shows_its_registers_its_rams_and_names_from_the_first_request_on() {
    let (cycles, layout) = record("verify --core eft --heap 4K --bus apb --backend icarus", TRACE);
    let ending = |end: &str| cycles.iter().find(|(name, _)| name.ends_with(end)).expect(end).1;
    assert!(ending("core.state").contains(&"Idle".to_owned()));
    assert!(ending("marks.write").iter().any(|bit| number(bit) == 1));
    assert!(ending("req_op_name").contains(&"free".to_owned()));
    assert!(ending("rsp_status_name").contains(&"ok".to_owned()));
    let start = layout.lines().find_map(|line| line.strip_prefix("[timestart] ")).unwrap();
    let shown = &ending("core.state")[start.parse::<usize>().unwrap() / 10..];
    assert!(!shown[..4].contains(&"Clear".to_owned()), "{layout}");

    let (model, _) = record("simulate --core eft --heap 256", TRACE);
    assert!(model["core.longest_free_run"].iter().any(|run| (1..16).contains(&number(run))));
}
