//! `hwalloc prove`

use std::{fs, os::unix::fs::PermissionsExt};

use serde_json::Value;

use crate::common::{in_repository, json, refuses, run, stdout};

fn result<'a>(report: &'a Value, property: &str) -> &'a Value {
    let mut checks = report["checks"].as_array().unwrap().iter();
    &checks.rfind(|check| check["property"] == property).expect(property)["result"]
}

#[test]
fn ema_and_pbs_are_proved_without_a_bound() {
    for options in ["ema --heap 48 --fit exact --base 0x1230", "pbs"] {
        let report = json(&mut run(&format!("prove --core {options}")));
        assert_eq!((&report["bounded"], &report["failed"]), (&0.into(), &0.into()), "{options}");
        assert_eq!(result(&report, "a block overlaps no live one"), "proved");
        assert_eq!(result(&report, "answers within the bound"), "proved");
        assert_eq!(result(&report, "the heap fills"), "reached");
    }
}

#[test]
fn larger_heaps_and_ops_are_proved_by_induction() {
    for (options, clause, cover) in [
        ("eft --heap 80 --base 0x1230", "no update is left over", "a merge on both sides"),
        ("pbs --heap 96 --ops size,retain", "no update is left over", "a list of three"),
        (
            "pbs --heap 96 --ops size,retain --interval 2",
            "no two buddies are free",
            "an answer waits behind another",
        ),
        ("obs --heap 144 --header 8 --base 0x1230", "only a write is left over", "a list of three"),
    ] {
        let report = json(&mut run(&format!("prove --core {options}")));
        assert_eq!((&report["bounded"], &report["failed"]), (&0.into(), &0.into()), "{options}");
        assert_eq!(result(&report, "the address is as specified"), "proved");
        assert_eq!(result(&report, "the heap changes as specified"), "proved");
        assert_eq!(result(&report, &format!("invariant: {clause}")), "proved");
        assert_eq!(result(&report, cover), "reached");
    }
}

#[test]
fn a_bounded_check_says_that_it_is_one() {
    let obs = json(&mut run("prove --core obs --depth 20"));
    assert_eq!(result(&obs, "no write touches a live payload"), "bounded");
    let pipelined = json(&mut run("prove --core pbs --interval 1 --depth 8"));
    assert_eq!(result(&pipelined, "a block overlaps no live one"), "bounded");
    assert_eq!(result(&pipelined, "keeps its interval"), "proved");
}

#[test]
fn the_circuits_equal_their_naive_statements() {
    let detector = json(&mut run("prove --circuits --core obs --heap 2G"));
    assert_eq!(detector["checks"][0]["subject"], "Sklansky detector, 28 wide");
    assert_eq!(result(&detector, "equals a walk to the first zero"), "proved");
    // The arbiter's detector has only one of the two outputs.
    assert_eq!(json(&mut run("prove --circuits --core pbs --heap 64 --ports 2"))["failed"], 0);
    let ema = json(&mut run("prove --circuits --core ema --heap 336 --fit exact"));
    assert_eq!(result(&ema, "equals a look at every chunk"), "proved");
    assert_eq!(result(&ema, "finds the highest candidate"), "proved");
}

/// Proves a core after replacing `old` with `new`, and returns the property that fails.
fn broken_by(options: &str, old: &str, new: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let verilog = stdout(&mut run(&format!("generate --core {options} --name heap")));
    assert!(verilog.contains(old), "{options} has no `{old}`");
    fs::write(folder.path().join("a b.v"), verilog.replace(old, new)).unwrap();

    let mut prove = run(&format!("prove --core {options} --name heap --json --verilog"));
    let output =
        prove.arg("a b.v").current_dir(&folder).assert().code(1).get_output().stdout.clone();
    let report: Value = serde_json::from_slice(&output).unwrap();
    let failed = report["checks"].as_array().unwrap().last().unwrap();
    assert_eq!(failed["result"], "failed");
    assert!(fs::read_to_string(folder.path().join("counterexample.vcd")).unwrap().contains("clk"));
    failed["property"].as_str().unwrap().to_owned()
}

#[test]
fn a_planted_fault_breaks_a_property_that_it_should() {
    let detector = broken_by("pbs --heap 48", "assign first = ", "assign first = 2'd1 | ");
    assert_eq!(detector, "equals a walk to the first zero");
    let stall = broken_by("obs --heap 32", ".mem_ready(mem_ready)", ".mem_ready(1'b1)");
    assert_eq!(stall, "an access is held until accepted");

    // Each of these breaks several properties, and ABC stops at the first that it finds.
    let blind = broken_by("ema --heap 48", ".used(vector_used),", ".used(vector_used & 3'd3),");
    assert!(
        ["overlaps", "out of memory", "bad address", "inside the heap"]
            .iter()
            .any(|word| blind.contains(word)),
        "{blind}"
    );
    let hasty = broken_by("pbs --heap 48", ".rsp_ready(rsp_ready)", ".rsp_ready(1'b1)");
    assert!(
        ["held until taken", "answers within", "under way"].iter().any(|word| hasty.contains(word)),
        "{hasty}"
    );
}

/// Each fault drops a bit that is always 0 on a heap of 8 minimum blocks.
#[test]
fn an_induction_refutes_faults_that_need_a_larger_heap() {
    let link =
        broken_by("eft --heap 160", ".write_data(position_q[3:0])", ".write_data(position_q[2:0])");
    assert_eq!(link, "invariant: links lead to the next mark");
    let prev =
        broken_by("pbs --heap 160", ".write_data(joined_from)", ".write_data(joined_from & 2'd3)");
    assert!(prev.starts_with("invariant: a ") && prev.contains("next"), "{prev}");
}

#[test]
fn an_induction_refutes_faults_in_forwarding_in_the_queue_and_in_memory() {
    let pipelined = "pbs --interval 1 --heap 144";
    let stale = broken_by(pipelined, "collided_q ? forwarded_q : ram_read_data", "ram_read_data");
    assert!(stale.starts_with("invariant") || stale.ends_with("as specified"), "{stale}");
    let lost = broken_by(pipelined, "!filled_q[1] ? pushed", "!filled_q[0] ? pushed");
    assert_eq!(lost, "answers leave unchanged and in order");
    let unlinked = broken_by("obs --heap 144", "cancel = moves_other_is_none", "cancel = 1'b1");
    assert_eq!(unlinked, "invariant: a free block is the head or the next of its prev");
}

#[test]
fn a_proof_that_cannot_finish_is_refused_at_once() {
    refuses(&mut run("prove --core pbs --heap 16K"), "the limit of prove is 32");
    refuses(
        &mut run("prove --core ema --heap 64K --circuits"),
        "the limit of prove --circuits is 256",
    );
    refuses(&mut run("prove --core eft --heap 256K"), "the limit of prove is 8192");
    refuses(&mut run("prove --core eft --heap 16K --ops retain"), "the limit of prove is 64");
    refuses(
        &mut run("prove --core pbs --interval 1 --latency 4 --heap 512"),
        "the limit of prove is 16",
    );
    refuses(&mut run("prove --core eft --depth 9"), "has no --depth");
    refuses(&mut run("prove --core eft --heap 16"), "two minimum blocks");
    refuses(&mut run("prove --heap 32 --header 32"), "nothing can be granted");
    let file = in_repository("rtl/pbs_16k.v");
    refuses(run("prove --core pbs --name pbs_16k --verilog").arg(file), "needs the --heap");
}

#[test]
fn a_search_that_ends_early_is_not_blamed_on_time() {
    let folder = tempfile::tempdir().unwrap();
    let abc = folder.path().join("yosys-abc");
    fs::write(&abc, "#!/bin/sh\necho 'Reached limit on frames. Property UNDECIDED.'\n").unwrap();
    fs::set_permissions(abc, fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
    let mut prove = run("prove --core ema --heap 32 --circuits");
    refuses(prove.env("PATH", path), "of its 1800 seconds, with:\nReached limit on frames");
}

#[test]
fn running_out_of_time_is_no_proof() {
    let mut prove = run("prove --core pbs --heap 64 --timeout 1");
    prove.assert().code(2).stderr(predicates::str::contains("undecided"));
}

#[test]
fn the_shipped_pools_are_proved_whole() {
    for (file, promise) in [
        ("pool_64x1024_free_list.v", "the block on offer has been free longest"),
        ("pool_wishbone.v", "a grant is of the block that was free longest"),
    ] {
        let report = json(run("prove --complete --verilog").arg(in_repository("rtl").join(file)));
        assert_eq!(result(&report, &format!("promise: {promise}")), "proved");
        assert_eq!(result(&report, "a free is refused"), "reached");
    }
}

#[test]
fn pools_of_odd_shapes_are_proved() {
    for options in [
        "16=1",
        "16=1 --bus free-list",
        "16=3,48=1,80=5 --base 0x1230 --ops size,retain --count-bits 2",
        "48=5 --base 0x1230 --ops retain --count-bits 3 --bus free-list",
    ] {
        let report = json(&mut run(&format!("prove --complete --core pool --pools {options}")));
        assert_eq!(result(&report, "invariant: seeds come in order"), "proved", "{options}");
    }
}

#[test]
fn faults_in_large_pools_are_refuted() {
    let (pools, free_list) = ("pool --pools 16=1024", "pool --pools 16=1024 --bus free-list");
    let stale = broken_by(pools, "follows_q <= ", "follows_q <= 1'b0 && ");
    assert_eq!(stale, "promise: a named block answers as its count says");
    let early = broken_by(free_list, "follows_push_q <= ", "follows_push_q <= 1'b0 && ");
    assert!(early.contains("bad free") || early.contains("counters"), "{early}");

    // Only a block from number 512 up shows these.
    let lost = broken_by(pools, ".write_data(decide_block_q)", ".write_data(decide_block_q[8:0])");
    assert_eq!(lost, "invariant: a free block stands once in its ring");
    let aliased = broken_by(free_list, ".write_address(tail_q)", ".write_address(tail_q[8:0])");
    assert_eq!(aliased, "invariant: a queued block stands once in the ring");
}

#[test]
fn the_deep_pipeline_is_proved_and_a_missed_write_is_refuted() {
    let deep = "pbs --interval 1 --latency 4 --heap 96";
    let report = json(&mut run(&format!("prove --complete --core {deep} --ops size,retain")));
    assert_eq!(result(&report, "invariant: the planned request has true flags"), "proved");
    assert_eq!(result(&report, "an init overtakes it"), "reached");
    let missed = broken_by(deep, "missed_q <= pending_q", "missed_q <= 1'b0");
    assert!(missed.starts_with("invariant: the planned request"), "{missed}");
}
