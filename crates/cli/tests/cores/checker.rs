//! `generate --checker`, in Icarus and Verilator.

use std::{fs, path::Path};

use crate::common::{refuses, run, stdout, tools::printed};

fn generate(folder: &Path, options: &str) -> [String; 2] {
    stdout(
        run(&format!("generate --core {options} --name heap -o heap.v --checker checker.v"))
            .current_dir(folder),
    );
    ["heap.v", "checker.v"].map(|file| fs::read_to_string(folder.join(file)).unwrap())
}

/// `verify` brings the stalls, resets and wrong requests, and a complaint ends its simulation.
#[test]
fn it_has_no_complaint_about_a_sound_core() {
    for options in [
        "eft --heap 1K --base 0x1230 --ops size,resize,aligned,collect,inspect",
        "eft --heap 1K --ops retain --ports 3 --bus axi4-stream",
        "eft --books memory --cache 1 --heap 2K --ops resize,inspect",
        "obs --heap 1504 --base 0x1230",
        "rbs --heap 512 --ports 2 --heap-ram",
        "ema --heap 368",
        "pbs --heap 368 --interval 1 --ports 3",
        "pbs --heap 368 --interval 1 --latency 4 --ops size,retain --ports 4",
        "pool --pools 16=5,48=3 --ops size,retain --ports 2 --parity",
        "pool --pools 48=5 --ops retain --bus free-list",
        "pool --pools 16=1 --bus free-list --parity",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let [heap, checker] = generate(folder.path(), options);
        let watch =
            "wire failed;\nheap_checker watch (.*);\nalways @(posedge failed) $finish;\nendmodule";
        fs::write(folder.path().join("watched.v"), heap.replacen("endmodule", watch, 1) + &checker)
            .unwrap();
        stdout(
            run("verify --verilog watched.v --backend icarus-sv --random 500").current_dir(&folder),
        );
        assert_eq!(printed(folder.path(), "iverilog", &["-g2005", "-Wall", "checker.v"]), "");
        let lint = printed(folder.path(), "verilator", &["--lint-only", "-Wall", "checker.v"]);
        assert!(!lint.contains('%'), "{lint}");
    }
}

/// What is printed when `tampering` stands between a core and what the checker sees.
fn complaint(folder: &Path, tampering: &str) -> String {
    fs::write(
        folder.join("bench.v"),
        include_str!("checker_bench.v").replace("// TAMPER", tampering),
    )
    .unwrap();
    printed(folder, "iverilog", &["-g2012", "-o", "bench", "bench.v", "heap.v", "checker.v"]);
    printed(folder, "vvp", &["-n", "bench"])
}

#[test]
fn it_tells_each_kind_of_fault_and_whose_it_is() {
    let folder = tempfile::tempdir().unwrap();
    generate(folder.path(), "pbs --heap 1K --base 0x1000");
    assert_eq!(complaint(folder.path(), ""), "failed 0\n");
    for (tampering, why) in [
        ("if (third) rsp_addr = 'h1020;", "a block overlaps a live one"),
        ("if (third) rsp_addr = 'h1400;", "lies outside the heap"),
        ("if (third) rsp_addr = 'h1090;", "is misaligned"),
        ("if (accepted == 2) req_size = 2000;", "is too small"),
        ("if (third) {rsp_status, rsp_addr} = {2'd1, 32'd0};", "it should be 0, ok"),
        ("if (third && waited) rsp_addr = 'h1100;", "a response changed before it was taken"),
        ("if (accepted == 0) rsp_valid = 1;", "a response has no request"),
        ("if (third) rsp_valid = 0;", "the answer is late"),
        (
            "if (accepted == 3) {req_ready, rsp_valid} = {1'b0, true_valid && answered < 3};",
            "busy for too long",
        ),
        ("if (accepted == 2) req_size = 'x;", "your logic makes a request with an unknown operand"),
        ("if (cycle == 30) rst = 1;", "your logic gave a reset of one cycle"),
        ("rst = 0;", "your logic uses the core before a reset"),
    ] {
        let printed = complaint(folder.path(), tampering);
        assert!(printed.contains(why) && printed.ends_with("failed 1\n"), "{tampering}: {printed}");
    }
    let printed = complaint(folder.path(), "if (third) rsp_addr = 'h1020;");
    assert!(printed.contains("port 0, request 3: op 0, size 20"), "{printed}");
}

#[test]
fn its_memory_does_not_grow_with_the_heap() {
    let folder = tempfile::tempdir().unwrap();
    let [_, checker] = generate(folder.path(), "eft --books memory --heap 2G");
    assert!(checker.contains("MOST_LIVE = 65536"));
    assert_eq!(printed(folder.path(), "iverilog", &["checker.v"]), "");
    refuses(
        run("generate --core eft --bus apb --checker c.v").current_dir(&folder),
        "no registers",
    );
}

#[test]
fn it_notices_most_mutants() {
    let report = stdout(&mut run(
        "mutants --core ema --heap 112 --faults 12 --random 2000 --checker --json",
    ));
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let count = |key: &str| report[key].as_u64().unwrap();
    assert!(
        (count("caught") / 2 + 1..=count("caught")).contains(&count("noticed_by_checker")),
        "{report:#}"
    );
}
