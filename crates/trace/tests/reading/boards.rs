//! Logs from a board's console. They are written from the format strings of the tools.

use crate::{assert_reads, assert_refused, assert_warns, calls, log, read};

#[test]
fn mbed_calls_are_found_among_other_output() {
    assert_reads(&log("demo.mbed"), "+24 +120 +900 -24 -120 -900");
    assert_eq!(calls(&log("demo.mbed")), "+24 +120 24>900 -120 -900");
    assert_reads("#r:0x10;0x1-0x0;8\n#r:0x0;0x1-0x10;0\n", "+8 -8");
    assert_reads("#m:20000010;00000a01-8\n#f:(nil);00000a01-20000010\n", "+8 -8");
}

#[test]
fn a_damaged_mbed_call_is_an_error() {
    for (line, cause) in [
        ("#m:0x20;0x1", "the call lacks its `-`"),
        ("#c:0x20;0x1-4", "the size is missing"),
        ("#m:0x20;0x1-4#f0x0;0x1-0x10", "two calls share this line"),
    ] {
        assert_refused(format!("#m:0x10;0x1-8\n{line}\n"), &format!("{cause}\n  --> input:2"));
    }
}

#[test]
fn a_tools_line_in_a_comment_leaves_a_trace_native() {
    for comment in ["#m:0x10;0x1-9", "# malloc(9) = 0x10", "# 9 bytes (@ 0x10) allocated"] {
        assert_reads(&format!("1 1 8 {comment}\n"), "+8");
    }
}

const OLD_DUMP: &str = "2 allocations trace (50 entry buffer)\n\
    24 bytes (@ 0x3ffc1000) allocated CPU 0 ccount 0x1000aaa8 caller 0x400d1111:0x400d2222\n\
    48 bytes (@ 0x3ffc1020) allocated CPU 0 ccount 0x1000bbb8 caller 0x400d1111:0x400d2222\n";

#[test]
fn an_esp_dump_of_leaks_says_that_it_is_no_whole_run() {
    let text = format!("{OLD_DUMP}72 bytes 'leaked' in trace (2 allocations)\n");
    assert_warns(&text, "+24 +48", "the log lists only blocks that were still live");
}

#[test]
fn an_esp_dump_frees_a_block_when_its_room_is_needed() {
    let warning = "the dump gives no time for 2 frees";
    assert_warns(&log("dump.esp-idf"), "+24 +120 -24 +16 +900 -900", warning);
    let unmarked = "8 bytes (@ 0x10) allocated\n9 bytes (@ 0x10) allocated\n";
    assert_warns(unmarked, "+8 -8 +9", "the dump gives no time for 1 free");
}

#[test]
fn an_esp_dump_that_is_incomplete_or_repeated_says_so() {
    for (more, requests, warning) in [
        (
            "80 bytes 'leaked' in trace (3 allocations)\n",
            "+24 +48",
            "totals are 80 live bytes, but its lines come to 72",
        ),
        ("(NB: Buffer has overflowed, so trace data is incomplete.)\n", "+24 +48", "overflowed"),
        (OLD_DUMP, "+24 +48 -24 -48 +24 +48", "the log holds 1 further dump"),
    ] {
        let (read, warnings) = read(format!("{OLD_DUMP}{more}"));
        assert_eq!(read, requests);
        assert!(warnings.iter().any(|given| given.contains(warning)), "{warnings:?}");
    }
    assert_refused(format!("{OLD_DUMP}9 bytes (@ 0x3ff\n"), "this heap record is incomplete");
}

#[test]
fn an_esp_report_does_not_repeat_its_events() {
    let events = log("events.esp-idf");
    assert_reads(&events, "+24 +120 -24");
    assert_warns(&events.replace("Found 120", "Found 99"), "+24 +120 -24", "the log's own totals");
    let report_alone = &events[events.find("Processed").unwrap()..];
    assert_warns(report_alone, "+120", "the log lists only blocks that were still live");
}

#[test]
fn the_loggers_lines_keep_every_detail() {
    assert_reads(&log("demo.board"), "+24 +120 +900 -24 -120 -900");
    assert_eq!(calls(&log("demo.board")), "+24 +120@64 24>900 -120 -900");
}

#[test]
fn the_loggers_numbers_show_lost_lines_and_resets() {
    let two =
        |first: u32, second: u32| format!("~heap {first} a 0x10 8\n~heap {second} a 0x10 9\n");
    assert_warns(
        &two(0, 2),
        "+8 -8 +9",
        "the line numbers jump 1 time, so calls are missing\n  --> t:2",
    );
    assert_warns(&two(0, 0), "+8 -8 +9", "the line numbers start again 1 time");
    assert_refused(two(0, 1), "block 0x10 is allocated while still live");
    assert_warns("~heap 4294967295 a 0x10 8\n~heap 0 a 0x20 9\n", "+8 +9", "the line numbers jump");
}
