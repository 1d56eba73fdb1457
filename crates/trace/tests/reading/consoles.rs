//! Damaged logs, and logs that only look so, each with its one right reading.

use hwalloc_trace::{Patterns, ReadOptions};

use crate::{assert_reads, assert_refused, assert_warns, read, read_with};

fn patterns(alloc: &str, free: &str, noisy: bool) -> ReadOptions {
    ReadOptions { format: None, noisy, patterns: Some(Patterns::new(alloc, Some(free)).unwrap()) }
}

fn pool(noisy: bool) -> ReadOptions {
    patterns(r"got (?<size>\d+) at (?<addr>0x[0-9a-f]+)", "put (?<addr>0x[0-9a-f]+)", noisy)
}

#[track_caller]
fn assert_tells((read, warnings): (String, Vec<String>), requests: &str, cause: &str) {
    assert_eq!(read, requests);
    assert!(warnings.iter().any(|warning| warning.contains(cause)), "{warnings:?}");
}

#[test]
fn calls_that_share_a_line_are_all_read() {
    const LOST: &str = "a line ending is lost";
    let text =
        "up\ngot 100 at 0x3fc90000\ngot 248 at 0x3fc90070got 5000 at 0x3fc90170\nput 0x3fc90000\n";
    assert_tells(read_with(text, pool(false)), "+100 +248 +5000 -100", LOST);

    let (alloc, free) = (r"got (?<size>\d+) at (?<addr>\w+)", r"put (?<addr>\w+)");
    let text = "got 8 at 0x10put 0x10got 9 at 0x10got 7 at 0x20\n";
    assert_tells(read_with(text, patterns(alloc, free, false)), "+8 -8 +9 +7", LOST);
    for (alloc, free) in [
        (r"^got (?<size>\d+) at (?<addr>\d+)", r"^put (?<addr>\d+)"),
        (r"got (?<size>\d+) at (?<addr>\d+)$", r"put (?<addr>\d+)$"),
    ] {
        let text = "[1.0] got 8 at 10got 9 at 20\n[1.2] put 10put 20\n";
        assert_tells(read_with(text, patterns(alloc, free, false)), "+8 +9 -8 -9", LOST);
    }

    for text in [
        "~heap 0 f 0x0\n~heap 1 a 0x10 8~heap 2 f 0x10\n",
        "#m:0x0;0x1-8\n#m:0x10;0x1-8#f:0x0;0x1-0x10\n",
        "@ a:[0x1] + 0x10 0x8@ a:[0x2] - 0x10\n",
        "--1-- malloc(8) = 0x10--1-- free(0x10)\n",
        "malloc(8) = 0x10\nputs(\"free(1)\") = 8free(0x10) = <void>\n",
        "HEAP: Allocated 8 bytes @ 0x10 from task[0.1] HEAP: Freed bytes @ 0x10 from task\n",
    ] {
        assert_warns(text, "+8 -8", LOST);
    }
}

#[test]
fn lost_frees_are_refused_with_the_remedy_or_read_with_a_warning() {
    let text = "got 64 at 0x20001000\ngot 200 at 0x20001040\n--- 1 messages dropped ---\n\
        got 48 at 0x20001000\nput 0x20001040\nput 0x20001000\n";
    for cause in ["says 1 time that it dropped messages", "the log has lost frees"] {
        assert_tells(read_with(text, pool(true)), "+64 +200 -64 +48 -200 -48", cause);
    }
    let error = crate::promises::read(text.as_bytes(), pool(false)).unwrap_err().to_string();
    assert!(error.contains("lost lines") && error.contains("`--noisy`"), "{error}");
    assert_warns("#m:0x2000;0x1-64\n#m:0x2020;0x1-8\n", "+64 +8", "a live block is overlapped");
}

#[test]
fn a_reboot_frees_every_block() {
    let (first, second) =
        ("got 64 at 0x1000\ngot 900 at 0x1040\n", "got 64 at 0x1000\ngot 300 at 0x1040\n");
    for banner in ["*** Booting ***\n", "rst:0x1 (POWERON),boot:0xe (SPI_FAST_FLASH_BOOT)\n"] {
        let read = read_with([banner, first, banner, second].concat(), pool(true));
        assert_tells(read, "+64 +900 -64 -900 +64 +300", "the board reboots 1 time");
    }
    let unannounced = read_with([first, second].concat(), pool(true));
    assert_tells(unannounced, "+64 +900 -64 +64 -900 +300", "or goes on after a reboot");
    let early = read_with("got 8 at 0x10\n*** Booting ***\nput 0x10\n", pool(false));
    assert_eq!(early, ("+8 -8".into(), Vec::new()));
}

#[test]
fn a_counter_that_loses_a_digit_is_no_reset() {
    let start: String = (0..10).map(|count| format!("~heap {count} f 0x0\n")).collect();
    for (numbers, requests, warning) in [
        ([10, 1, 12], "+7 +8 +9", "the line counter is damaged on 1 line"),
        ([0, 11, 12], "+7 +8 +9", "the line counter is damaged on 1 line"),
        ([10, 111, 12], "+7 +8 +9", "the line counter is damaged on 1 line"),
        ([10, 11, 2], "+7 +8 +9", "the line counter is damaged on 1 line"),
        ([10, 0, 1], "+7 -7 +8 +9", "the line numbers start again"),
        ([10, 11, 0], "+7 +8 -7 -8 +9", "the line numbers start again"),
        ([10, 12, 13], "+7 +8 +9", "the line numbers jump"),
    ] {
        let line = |(number, size)| format!("~heap {number} a 0x{size}0 {size}\n");
        let lines: String = numbers.into_iter().zip(7..).map(line).collect();
        assert_warns(&(start.clone() + &lines), requests, warning);
    }
}

#[test]
fn an_esp_dump_marks_frees_without_call_stacks_and_counts_its_records() {
    let records = "  1000 bytes (@ 0x3fc90000, Internal) allocated CPU 0 ccount 0x00001000 freed\n\
        50 bytes (@ 0x3fc92000, Internal) allocated CPU 0 ccount 0x00003000\n";
    let dump = |count| format!("== Heap Trace: {count} records (400 capacity) ==\n{records}");
    let whole = dump(2) + "50 bytes alive in trace (1/2 allocations)\n";
    assert_warns(&whole, "+1000 +50 -1000", "the dump gives no time for 1 free");
    assert_tells(read(dump(300)), "+1000 +50 -1000", "announces 300 records, but the log holds 2");
}

#[test]
fn an_mbed_call_counts_once_with_the_calls_inside_it() {
    assert_reads("#m:0x20;0x1-120\n#c:0x20;0x2-10;12\n#f:0x0;0x3-0x20\n", "+120 -120");
    assert_reads("#m:0x20;0x1-8\n#r:0x20;0x2-0x0;8\n#f:0x0;0x1-0x20\n#r:0x0;0x2-0x20;0\n", "+8 -8");
    assert_reads("#m:0x20;0x1-8\n#m:0x40;0x1-9\n#f:0x0;0x1-0x20\n#r:0x40;0x2-0x20;9\n", "+8 +9 -8");
    assert_refused("#m:0x20;0x1-8\n#c:0x20;0x2-10;12\n", "block 0x20 is allocated while");
    assert_refused("#m:0x20;0x1-8\n#:0x40;0x1-9\n", "this call has lost its start");
}

#[test]
fn a_quoted_cell_may_hold_line_breaks() {
    for table in [
        "op,id,size,note\nmalloc,1,100,\"a buffer,\nkept\"\nmalloc,2,40,x\nfree,1,,\n",
        "note;op;id;size\r\n\"a \"\"b\"\"\r\n\r\nc\";1;1;100\r\n;1;2;40\r\n;0;1;\r\n",
        "op,id,\"size\n(bytes)\",note\na,1,100,\"then\nf,1,,\n\"\na,2,40,\nf,1,,\"\n\"",
        "op\tid\tsize\tnote\ra\t1\t100\t\"a\nb\"\ra\t2\t40\t\rf\t1\r",
        "op\tid\tsize\tnote\na\t1\t100\t\"a\nb\"\na\t2\t40\t\nf\t1\n",
        "op,id,size,note\na,1,100,\"never closed\na,2,40,\"x\"\nf,1,,5\" disk\n",
    ] {
        assert_reads(table, "+100 +40 -100");
    }
    let rows = "a,1,8,\"x\ny\"\nf,1,,\n".repeat(20_000);
    let error =
        "block 1 is freed twice\n  --> input:60002\n  help: it was first freed on line 60001";
    assert_refused(format!("op,id,size,note\n{rows}f,1,,\n"), error);
}
