//! `eft --books memory`, through the commands.

use predicates::{prelude::*, str::contains};

use super::{common::json, *};

const CORE: &str = "--core eft --books memory";

#[test]
fn options_that_cannot_go_with_it_are_refused_with_the_reason() {
    for (options, cause) in [
        ("--ops retain", "no room for counts or colours"),
        ("--ops collect", "no room for counts or colours"),
        ("--bus wishbone --direct", "would hold the bus"),
        ("--bus apb", "needs a bus master"),
        ("--heap-ram", "keep headers in the heap"),
        ("--cache 3", "must be a power of two"),
        ("--heap 2G --min-block 4", "the limit of eft --books memory is 268435456"),
    ] {
        refuses(&mut run(&format!("generate {CORE} {options}")), cause);
    }
    refuses(&mut run("generate --core pbs --books memory"), "only for eft");
    refuses(&mut run("generate --core eft --cache 4"), "only with --core eft --books memory");
}

#[test]
fn generate_names_it_for_a_core_that_fits_no_fpga() {
    let warning = || contains("fit no FPGA").and(contains(CORE));
    for core in ["eft", "pbs"] {
        run(&format!("generate --core {core} --heap 32M")).assert().success().stderr(warning());
        run(&format!("generate --core {core} --heap 256K")).assert().stderr(warning().not());
    }
    refuses(&mut run("generate --core eft --heap 1G"), "add --books memory");
    let mut in_memory = run(&format!("generate {CORE} --heap 32M"));
    in_memory.assert().success().stderr(warning().not());
    assert_eq!(json(&mut in_memory)["books_bytes"], 16 * (65536 + 16384 + 4096 + 1024));
}

#[test]
fn it_stands_beside_eft_with_the_same_heap_and_its_books_counted() {
    let sized = json(&mut run("size sample:bc --core eft --beside eft-memory"));
    let (own, costs) = (&sized["beside"][0], &sized["beside"][0]["cycles"][0]);
    assert_eq!(own["smallest_heap"], sized["smallest_heap"]);
    let [heap, books, bits, total] =
        ["heap", "books_bytes", "ram_bits", "total_bytes"].map(|key| costs[key].as_u64().unwrap());
    assert!(books > heap / 32 && total == heap + books + bits.div_ceil(8));

    let timed = json(&mut run(&format!("simulate sample:bc {CORE} --mem-latency 9 --beside eft")));
    assert_eq!(timed["allocs"], timed["beside"][0]["allocs"]);
    assert!(timed["memory_reads"].as_u64() > Some(0) && timed["beside"][0]["memory_reads"] == 0);
}

#[test]
fn its_files_pass_verify_in_every_wrapper_with_stalls_and_memory_errors() {
    let folder = tempfile::tempdir().unwrap();
    for wrapper in ["--bus axi4-lite", "--bus wishbone", "--bus axi4-stream --ports 2"] {
        let generate = format!("generate {CORE} --heap 9K --base 0x1230 {wrapper} -o heap.v");
        run(&generate).current_dir(&folder).assert().success();
        let verify = "verify --verilog heap.v --backend verilator --random 10000 --mem-latency 3";
        let report = stdout(run(verify).current_dir(&folder));
        assert!(!report.contains("never reached: memory"), "{report}");
    }
}
