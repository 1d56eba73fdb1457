//! What real native, malloc-lab and mtrace files do.

use hwalloc_trace::{Event, Format};

use crate::{assert_reads, assert_refused, assert_warns, promises};

#[test]
fn native_ids_are_kept_and_reused() {
    let id = u64::MAX;
    let events = promises::read(format!("1 {id} 8\n0 {id}\n1 {id} 0\n").as_bytes(), None).unwrap();
    let slot = 0;
    assert_eq!(
        events,
        [
            Event::Alloc { id, slot, size: 8 },
            Event::Free { id, slot, size: 8 },
            Event::Alloc { id, slot, size: 0 }
        ]
    );
}

#[test]
fn a_given_format_overrides_the_content() {
    let error = promises::read(b"a 1 16\n", Some(Format::Native)).unwrap_err().to_string();
    assert!(error.starts_with("the operation `a` is not a number\n  --> input:1"), "{error}");
}

#[test]
fn malloc_lab_reallocs_allocate_then_free() {
    assert_reads("a 0 8\nr 0 16\nr 0 0\nr 0 24\nf -1\nf 0\n", "+8 +16 -8 -16 +24 -24");
    assert_reads("a 0 8589934592\n", "+8589934592");
}

#[test]
fn a_malloc_lab_header_is_not_trusted() {
    for header in ["", "1\n0\n", "0\n1\n1\n1\n", "20000\n99\n99\n1\n"] {
        assert_reads(&format!("{header}a 0 8\nf 0\n"), "+8 -8");
    }
    assert_refused("a 0 8\n7\n", "`7` is not an operation\n  --> input:2");
}

#[test]
fn an_mtrace_caller_may_be_anything_or_missing() {
    for caller in ["", "@ [0x11a1] ", "@ ./a + b, #2 [x]:(f-1c)[0x11a1] ", "@ main.c:7 "] {
        assert_reads(&format!("{caller}+ 0x10 0x18\n{caller}- 0x10\n"), "+24 -24");
    }
}

#[test]
fn failed_mtrace_calls_are_no_requests() {
    assert_reads(
        "= Start\n+ 0x10 0\n+ (nil) 0xff\n! 0x10 0xff\n! (nil) 0xff\n- (nil)\n= End\n",
        "+0",
    );
}

#[test]
fn frees_from_before_tracing_make_one_warning() {
    let text = "= Start\n- 0x10\n< 0x20\n> 0x30 0x8\n- 0x40\n- 0x30\n";
    assert_warns(text, "+8 -8", "skipped 3 frees of no live block\n  --> t:2");
}

#[test]
fn a_cut_mtrace_log_is_a_warning() {
    for last in ["@ ./de", "@ ./demo:[0x1] +", "+ 0x2", "+ 0x20 0x", "< 0x10\n", "< 0x10\n> 0x"] {
        assert_warns(&format!("+ 0x10 0x8\n{last}"), "+8", "the last line is cut short");
    }
    assert_warns("+ 0x10 0x8\n+ 0x20 0x1", "+8 +1", "the last line has no ending");
}

#[test]
fn half_a_realloc_is_an_error() {
    assert_refused(
        "+ 0x10 0x8\n< 0x10\n- 0x10\n",
        "the realloc that starts on line 2 lacks its `>`",
    );
    assert_refused("+ 0x10 0x8\n> 0x20 0x8\n", "this `>` follows no `<`\n  --> input:2");
}
