//! Generated Verilog passes Verilator's lint, slang and Yosys's checks, whatever the options.

use std::{collections::BTreeSet, fs, path::Path};

use hwalloc_spec::{Config, all_variants, cores, describe};

use crate::common::{in_repository, refuses, run, stdout, tools::printed};

const LINT: [&str; 3] = ["--lint-only", "-Wall", "-Wno-DECLFILENAME"];

fn generate(options: &str) -> String {
    stdout(&mut run(&format!("generate {options}")))
}

/// What Verilator prints, less the summary of its own work that newer versions add.
fn lint(folder: &Path, arguments: &[&str]) -> String {
    let log = printed(folder, "verilator", &[&LINT, arguments].concat());
    let is_summary = |line: &str| line.starts_with("- Verilator: ") || line.contains("R e p o r t");
    log.split_inclusive('\n').filter(|line| !is_summary(line)).collect()
}

fn pass_the_gates(options: &str) {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let verilog = generate(&format!("--name gated {options}"));
    let waivers: Vec<_> = verilog.lines().filter(|line| line.contains("lint_off")).collect();
    assert_eq!(waivers, ["/* verilator lint_off TIMESCALEMOD */"], "{options}");
    // The file's name is in every message.
    let file = format!("f{}.v", options.replace(' ', "_"));
    fs::write(folder.join(&file), verilog).unwrap();

    assert_eq!(lint(folder, &[&file]), "");
    let slang = in_repository("crates/cli/tests/yosys/slang.py");
    assert_eq!(printed(folder, "python3", &[slang.to_str().unwrap(), &file]), "");
    let gate = format!(
        "read_verilog -noautowire {file}; hierarchy -check -top gated; proc; \
         select -assert-none t:$dlatch; flatten; check -assert"
    );
    assert_eq!(printed(folder, "yosys", &["-q", "-p", &gate]), "", "{options}");
}

#[test]
fn every_variant_passes_on_tiny_and_odd_heaps() {
    for variant in all_variants() {
        let odd = variant.heap(1616).base(0x1230);
        for options in [variant.heap(16), variant.heap(32), variant.heap(48), odd] {
            pass_the_gates(&options.build().unwrap().arguments());
        }
    }
}

#[test]
fn the_extremes_of_each_option_pass() {
    for options in [
        "rbs --heap 2G --base 2G",
        "obs --heap 2G --header 1024",
        "obs --heap 2G --min-block 2G",
        "obs --heap 4000 --header 16",
        "ema --heap 1 --min-block 1",
        "ema --heap 37 --min-block 1 --fit exact",
        "ema --heap 4G --min-block 1G",
        "ema --heap 4K",
        "pbs --heap 1 --min-block 1",
        "pbs --heap 1000 --min-block 1 --interval 1",
        "pbs --heap 4G --min-block 2G",
        "pbs --heap 4G --min-block 256",
        "eft --heap 4G --min-block 256",
        "eft --books memory --heap 4G --ops resize,aligned --cache 16384",
        "eft --heap 4G --min-block 2G --ops resize,aligned,retain --count-bits 1",
    ] {
        pass_the_gates(&format!("--core {options}"));
    }
}

#[test]
fn every_wrapper_passes() {
    let buses = ["--bus axi4-lite", "--bus wishbone", "--bus wishbone --addressing byte"];
    let extremes = [
        "--core obs --heap 1504 --base 0xfffffa20",
        "--core ema --heap 3 --min-block 1",
        "--core pbs --heap 2G --min-block 512M --interval 2",
    ];
    let smallest = cores().map(|core| crate::common::dut::on_heap(core, 16));
    for core in smallest.chain(extremes.map(String::from)) {
        buses.iter().for_each(|bus| pass_the_gates(&format!("{core} {bus}")));
    }
    for options in [
        "--core obs --heap 64 --ports 2 --heap-ram",
        "--core rbs --heap 64 --ports 3 --bus axi4-stream",
        "--core eft --heap 16 --bus axi4-stream",
        "--core eft --books memory --heap 32M --bus wishbone",
        "--core eft --books memory --heap 16 --bus axi4-lite --ops none",
        "--core pbs --heap 64 --interval 1 --latency 4 --ports 16",
        "--core pbs --heap 16 --bus apb --direct",
        "--core pbs --heap 16 --bus cfu",
        "--core pbs --heap 16 --parity",
        "--core pbs --heap 1616 --interval 1 --latency 4 --ports 2 --parity",
        "--core eft --heap 1616 --ops collect --bus apb --parity",
        "--core eft --books memory --heap 4K --bus wishbone --parity",
        "--core pool --pools 48=5 --ops retain --bus free-list --parity",
        "--core ema --heap 16 --bus pcpi",
        "--core pool --pools 1=1,3=5,1K=2 --base 7 --bus apb --direct --ops retain",
        "--core pool --pools 64=1024 --bus free-list",
        "--core pool --pools 7=1 --base 3 --bus free-list --ops retain --count-bits 1",
        "--core pool --pools 1536=3 --bus free-list --ops retain --count-bits 32",
        "--core eft --heap 2G --min-block 128 --bus wishbone --direct --ops retain --count-bits 32",
        "--core eft --heap 1000 --min-block 4 --bus axi4-lite --direct --ops collect",
    ] {
        pass_the_gates(options);
    }
    for core in cores().filter(|&core| describe(core).has_headers()) {
        pass_the_gates(&format!("--core {core} --heap 16 --heap-ram"));
        pass_the_gates(&format!("--core {core} --heap 1504 --base 0xfffffa20 --heap-ram"));
    }
}

#[test]
fn differently_named_cores_compile_in_one_design() {
    let folder = tempfile::tempdir().unwrap();
    // Each name is the first one's, and then that of a module inside it.
    let suffixes = ["", "_ram", "_tree", "_level_1", "_front_end", "_", "__ram", "__hw"];
    let suffixes = suffixes.map(String::from).into_iter().chain((0..).map(|n| format!("{n}")));
    let variants: Vec<_> = all_variants().collect();
    let design: String = (variants.iter().rev().zip(suffixes))
        .map(|(variant, suffix)| {
            let options = variant.heap(224).build().unwrap().arguments();
            generate(&format!("{options} --name heap{suffix}"))
        })
        .collect();
    fs::write(folder.path().join("design.v"), design).unwrap();
    for language in ["-g2005", "-g2012"] {
        assert_eq!(printed(folder.path(), "iverilog", &[language, "-t", "null", "design.v"]), "");
    }
    assert_eq!(lint(folder.path(), &["-Wno-MULTITOP", "design.v"]), "");
    refuses(&mut run("generate --name heap__hw_ram"), "kept for the modules inside a core");
}

#[test]
fn a_name_from_the_core_s_own_text_works_or_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let options = "--core pbs --heap 16 --bus wishbone";
    let verilog = generate(&format!("{options} --name x"));
    let code = verilog.lines().filter_map(|line| line.split("//").next());
    let words = code.flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    // A sample, as each takes a run of Verilator.
    let sample = words.collect::<BTreeSet<_>>().into_iter().step_by(12);
    let (mut worked, mut refused) = (0, 0);
    for name in sample.chain(["clk", "core", "bool", "wone", "wreal", "unused", "words"]) {
        let output = run(&format!("generate {options} -o a.v --name={name}"))
            .current_dir(&folder)
            .output()
            .unwrap();
        if output.status.success() {
            assert_eq!(lint(folder.path(), &["a.v"]), "", "{name}");
            assert_eq!(printed(folder.path(), "iverilog", &["-g2012", "-tnull", "a.v"]), "");
            worked += 1;
        } else {
            assert_eq!(output.status.code(), Some(2), "{name}");
            refused += 1;
        }
    }
    assert!(worked > 10 && refused > 4, "{worked} worked, and {refused} were refused");
}

#[test]
fn a_core_compiles_beside_files_with_and_without_a_timescale() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write("core.v", &generate("--core pbs --heap 64"));
    write("plain.v", "module plain;\nendmodule\n");
    write("timed.v", "`timescale 1ns / 1ps\nmodule timed;\nendmodule\n");
    for other in ["plain.v", "timed.v"] {
        for [first, second] in [["core.v", other], [other, "core.v"]] {
            assert_eq!(lint(folder.path(), &["-Wno-MULTITOP", first, second]), "");
        }
    }

    write("core.v", &generate("--core pbs --heap 64 --timescale 1ns/1ps"));
    let insisting = ["-Wtimescale", "-tnull", "core.v", "timed.v"];
    assert_eq!(printed(folder.path(), "iverilog", &insisting), "");
    for units in ["1ps/1ns", "2ns/1ps", "1ns", "1ns/1ps;"] {
        refuses(&mut run(&format!("generate --timescale {units}")), "such as 1ns/1ps");
    }
}

#[test]
fn inputs_that_initialisers_hold_from_time_zero_reach_every_core() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bench.v"), include_str!("held_inputs.v")).unwrap();
    for core in cores() {
        let config = Config::builder(core).heap(1024).base(0x1000).build().unwrap();
        let request = hwalloc_spec::Request::alloc(72);
        let expected = hwalloc_policy::Reference::new(&config).answer(request).addr;
        for (wrapper, define) in [("", "-DNATIVE"), ("--bus axi4-lite", "-DAXI")] {
            let wrapper = match (wrapper, config.has_memory_port()) {
                ("", true) => "--heap-ram",
                (_, true) => continue,
                _ => wrapper,
            };
            let verilog = generate(&format!("{} {wrapper} --name heap", config.arguments()));
            fs::write(folder.path().join("heap.v"), verilog).unwrap();
            let ram = if config.has_memory_port() { "-DHEAP_RAM" } else { "-DNO_RAM" };
            for language in ["-g2005", "-g2012"] {
                printed(folder.path(), "iverilog", &[language, define, ram, "bench.v", "heap.v"]);
                let shown = printed(folder.path(), "vvp", &["-n", "a.out"]);
                let first = shown.lines().next();
                assert_eq!(first, Some(&*format!("{expected:08x}")), "{core} {wrapper} {language}");
            }
        }
    }
}

#[test]
fn the_ready_made_pbs_has_few_modules_and_nothing_dead() {
    let verilog = fs::read_to_string(in_repository("rtl/pbs_16k.v")).unwrap();
    let modules: Vec<&str> = verilog.split("\nmodule ").skip(1).collect();
    assert!(modules.len() <= 25, "{} modules", modules.len());
    // Every bit that nothing reads is named in a wire of this name.
    assert!(!verilog.contains("unused"));
    for module in modules {
        let has_logic = |line: &str| {
            let code = line.split("//").next().unwrap();
            code.contains("always @") || code.contains(" = ") && code.contains(['&', '|', '?'])
        };
        assert!(module.lines().any(has_logic), "{} is a shell", module.lines().next().unwrap());
    }
}
