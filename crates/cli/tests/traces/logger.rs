//! `logger`: its C file is compiled, and what it prints is read back.

use std::fs;

use hwalloc_host::{Tool, run};

use crate::{
    GCC, GXX, Scratch,
    common::{in_repository, json, refuses, stdout},
};

const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wmissing-prototypes -Werror";

/// Links `sources` with the logger, runs the program, and leaves its output in the file `log`.
fn log(scratch: &Scratch, wrap: &str, compiler: Tool, sources: &[&str], arguments: &str) {
    let report = json(&mut scratch.hwalloc(&format!("logger --wrap {wrap} -o heap_log.c")));
    run(&mut scratch.tool(GCC, &format!("{STRICT} -ffreestanding -O2 -c heap_log.c"))).unwrap();
    scratch.compile(GCC, &["console.c"], "-c");
    let flag = report["link_flag"].as_str().unwrap_or_default();
    scratch.compile(compiler, sources, &format!("-I. -o program heap_log.o console.o {flag}"));
    scratch.write(
        "log",
        run(&mut scratch.command(scratch.path("program"), arguments)).unwrap().stdout,
    );
}

#[test]
fn every_kind_of_call_is_logged_once() {
    let scratch = Scratch::new();
    log(&scratch, "standard", GXX, &["calls.cpp"], "");
    // Calls inside shared libraries are not wrapped, and nor is valloc.
    assert_eq!(scratch.details("log"), ["101>102", "105@64", "107@64", "128@64"]);
    let allocs: Vec<_> = scratch.requests("log").into_iter().filter(|size| *size > 0).collect();
    assert_eq!(allocs, [101, 102, 104, 105, 107, 128, 110]);
}

#[test]
fn threads_are_logged_in_one_order_under_the_users_lock() {
    let scratch = Scratch::new();
    log(&scratch, "standard", GCC, &["habits.c"], "threads");
    let mut stats = scratch.hwalloc("stats log");
    stats.assert().stderr("");
    let stats = json(&mut stats);
    assert_eq!(stats["format"], "board");
    assert_eq!([&stats["allocs"], &stats["frees"]], [400_001, 400_000]);
}

#[test]
fn newlibs_own_functions_can_be_wrapped() {
    let scratch = Scratch::new();
    log(&scratch, "newlib", GCC, &["reentrant.c", "reentrant_user.c"], "");
    assert_eq!(scratch.requests("log"), [101, 102, -101, -102, 104, -104, 105]);
    assert_eq!(scratch.details("log"), ["101>102", "105@64"]);
}

#[test]
fn the_manuals_hooks_for_freertos_work() {
    let scratch = Scratch::new();
    let manual = fs::read_to_string(in_repository("docs/guides/traces.md")).unwrap();
    let mut blocks = manual.split("```c\n").filter_map(|rest| rest.split("```").next());
    scratch.write("hooks.h", blocks.find(|block| block.contains("#define traceMALLOC")).unwrap());
    log(&scratch, "none", GCC, &["hooked.c"], "");
    assert_eq!(scratch.requests("log"), [72, isize::MAX as i64, -72]);
}

#[test]
fn the_file_names_its_flag_and_goes_to_standard_output_by_default() {
    let scratch = Scratch::new();
    let advice = stdout(&mut scratch.hwalloc("logger -o heap_log.c"));
    let source = stdout(&mut scratch.hwalloc("logger"));
    assert_eq!(source, scratch.read("heap_log.c"));
    let flag = advice.lines().last().unwrap();
    assert!(flag.contains("--wrap=malloc,") && source.contains(flag), "{advice}");
    refuses(&mut scratch.hwalloc("logger --json"), "add `-o FILE`");
}

#[test]
fn firmware_on_a_risc_v_cpu_is_logged_and_its_heap_sized() {
    let scratch = Scratch::new();
    let python = in_repository(".venv/bin/python");
    assert!(python.exists(), "{} is missing: run `make setup`", python.display());
    let mut soc = scratch.command(python, "-B");
    soc.arg(in_repository("integration/soc/logged.py"));
    let console = run(soc.args([env!("CARGO_BIN_EXE_hwalloc"), "."])).unwrap().stdout;
    assert!(console.starts_with(b"booting\n"));
    scratch.write("log", console);

    // picolibc's strdup, calloc, realloc and aligned_alloc all call malloc.
    let round = [100, 1000, -100, 256, -1000, -256];
    assert_eq!(scratch.requests("log"), [&[12], &round.repeat(3)[..], &[-12]].concat());
    assert_eq!(scratch.details("log"), ["100>1000", "256@64"].repeat(3));

    let mut size = scratch.hwalloc("size log --core pbs");
    size.assert().success().stderr("");
    // Each block is rounded up to a power of two.
    assert_eq!(json(&mut size)["maxlive"], 16 + 1024 + 256);
}
