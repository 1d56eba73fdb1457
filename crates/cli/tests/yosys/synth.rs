//! `hwalloc synth`, netlists and the bitstream example.

use std::fs;

use crate::common::{in_repository, json, refuses, run, tools::printed};

#[test]
fn the_figures_are_those_in_the_kept_logs() {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("a \"kept\"; folder");
    let report = json(run("synth --core obs --heap 128 --seed 1,2 --keep").arg(&kept));

    let last_number = |file: &str, after: &str| -> f64 {
        let log = fs::read_to_string(kept.join(file)).unwrap();
        log.rsplit_once(after).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    // Yosys prints a cell's count before or after its name, by version.
    let log = fs::read_to_string(kept.join("synth.log")).unwrap();
    let mut rows = log.lines().rev().map(|line| Vec::from_iter(line.split_whitespace()));
    let luts = rows.find(|row| row.len() == 2 && row.contains(&"SB_LUT4")).unwrap();
    assert!(luts.contains(&report["luts"].to_string().as_str()), "{luts:?}");
    assert_eq!(report["brams"], 0);
    assert!(report["flip_flops"].as_u64() > Some(30));
    let [first, second] = ["place-1.log", "place-2.log"].map(|log| last_number(log, "glb_clk': "));
    let registered =
        ["registered-1.log", "registered-2.log"].map(|log| last_number(log, "glb_clk': "));
    let median = report["registered_fmax_mhz"].as_f64().unwrap();
    assert!((median - registered[0].min(registered[1])).abs() < 0.02, "{median} of {registered:?}");
    let with_registers = fs::read_to_string(kept.join("netlist-registered.json")).unwrap();
    assert!(
        ["req_size_31$register", "rsp_valid_0$register"]
            .iter()
            .all(|cell| with_registers.contains(cell))
    );

    let fmax = report["fmax_mhz"].as_f64().unwrap();
    assert!(
        (fmax - first.max(second)).abs() < 0.02,
        "{fmax} is not the better of {first} and {second}"
    );

    let arrival = &report["critical_path"].as_array().unwrap().last().unwrap()["arrival_ns"];
    assert!((arrival.as_f64().unwrap() - 1000.0 / fmax).abs() < 0.02);
    let log = format!("place-{}.log", report["seed"]);
    for (key, after) in [("input_to_register_ns", "glb_clk: "), ("register_to_output_ns", "   : ")]
    {
        assert!((report[key].as_f64().unwrap() - last_number(&log, after)).abs() < 0.02, "{key}");
    }
}

#[test]
fn a_wrapper_with_more_ports_than_pins_is_placed() {
    let folder = tempfile::tempdir().unwrap();
    let report = json(run("synth --core obs --heap 64 --bus axi4-lite --keep").arg(folder.path()));
    assert!(report["fmax_mhz"].as_f64() > Some(12.0));
    assert!(folder.path().join("netlist-fewer-pins.json").exists());
}

#[test]
fn ports_that_outnumber_the_pins_are_timed_from_a_shift_register() {
    let report = json(&mut run("synth --core ema --heap 32 --ports 3"));
    assert!(report["registered_fmax_mhz"].as_f64() > Some(12.0));
    assert!(report["fmax_mhz"].is_null(), "{report}");
}

#[test]
fn a_netlist_of_each_core_passes_the_testbench() {
    let folder = tempfile::tempdir().unwrap();
    for core in hwalloc_spec::cores() {
        let has_ram = hwalloc_spec::describe(core).sizes == hwalloc_spec::SizeSource::Core;
        let heap = if has_ram { 4096 } else { 224 };
        let options = crate::common::dut::on_heap(core, heap);
        let synth = format!("synth {options} --no-place --netlist netlist.v");
        let area = json(run(&synth).current_dir(&folder));
        assert_eq!(area["brams"].as_u64() > Some(0), has_ram);
        // Icarus is quicker to start, but takes a block RAM's first contents for X.
        let backend = if has_ram { "verilator --random 20000" } else { "icarus --random 1000" };
        let verify = format!("verify {options} --verilog netlist.v --backend {backend}");
        assert_eq!(json(run(&verify).current_dir(&folder))["mismatches"], 0, "{core}");
    }
}

#[test]
fn the_resource_that_runs_out_is_named() {
    refuses(&mut run("synth --core pbs --heap 256M"), "bits of RAM");
    refuses(&mut run("synth --core ema --heap 64K"), "8192 or more flip-flops, and there are 7680");
    refuses(&mut run("synth --core pbs --heap 64K"), "block RAMs, and there are 32");
}

#[test]
fn a_missing_tool_is_named_with_its_package() {
    let folder = tempfile::tempdir().unwrap();
    refuses(run("synth").env("PATH", folder.path()), "apt install yosys");
    refuses(run("prove").env("PATH", folder.path()), "apt install yosys");

    let yosys = printed(folder.path(), "sh", &["-c", "command -v yosys"]);
    std::os::unix::fs::symlink(yosys.trim(), folder.path().join("yosys")).unwrap();
    refuses(run("synth").env("PATH", folder.path()), "apt install nextpnr-ice40");
    for (device, package) in
        [("ecp5-85k", "nextpnr-ecp5"), ("gw1nr-9", "yosys"), ("xc7z020", "yosys")]
    {
        let mut synth = run(&format!("synth --device {device}"));
        refuses(synth.env("PATH", folder.path()), &format!("pip install yowasp-{package}"));
    }
}

#[test]
fn the_example_passes_its_self_test_and_becomes_a_bitstream() {
    let folder = tempfile::tempdir().unwrap();
    let bitstream = folder.path().join("top.bin");
    let arguments = [
        &format!("HWALLOC={}", env!("CARGO_BIN_EXE_hwalloc")),
        &format!("BUILD={}", folder.path().display()),
        "simulate",
        bitstream.to_str().unwrap(),
    ];
    let log = printed(&in_repository("synth/example"), "make", &arguments);
    assert!(log.contains("passed 1, failed 0, objects 32"), "{log}");
    assert!(printed(folder.path(), "iceunpack", &["top.bin"]).contains(".device 8k"));
}

#[test]
fn standard_cells_have_an_area_and_their_netlist_passes_verify() {
    const OSU: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(OSU, folder.path().join("a;b.lib")).expect("Debian's qflow-tech-osu018");
    let synth = "synth --core eft --heap 1K --parity --liberty a;b.lib --netlist cells.v --json";
    let printed = crate::common::stdout(run(synth).current_dir(&folder));
    let report: serde_json::Value = serde_json::from_str(&printed).unwrap();
    let [area, gates] = ["area", "gate_equivalents"].map(|key| report[key].as_f64().unwrap());
    // The library's NAND2X1 has an area of 24.
    assert!((area / gates - 24.0).abs() < 1e-6 && (2000.0..9000.0).contains(&gates), "{report}");
    assert!(std::fs::read_to_string(folder.path().join("cells.v")).unwrap().contains("DFFPOSX1"));
    run("verify --verilog cells.v --backend verilator --random 2000")
        .current_dir(&folder)
        .assert()
        .success();

    std::fs::write(folder.path().join("empty.lib"), "library (none) {}").unwrap();
    refuses(
        run("synth --core ema --heap 64 --liberty empty.lib").current_dir(&folder),
        "empty.lib",
    );
}
