//! What a terminal and a serial line add to a log.

use hwalloc_trace::ReadOptions;

use crate::{LOGS, log, promises, read, read_with};

fn noisy() -> ReadOptions {
    ReadOptions { noisy: true, ..ReadOptions::default() }
}

#[test]
fn time_stamps_and_colours_make_no_difference() {
    let around = [
        ("[12:00:00.001] ", ""),
        ("[2024-03-01 12:00:00.123] ", "\r"),
        ("[Fri Mar 01 12:00:00.123 2024] ", ""),
        ("[    1.234567] ", ""),
        ("[00:00:01.000,000] ", ""),
        ("12:00:00.001 -> ", ""),
        ("12:00:00.001 > ", ""),
        ("12:00:00.001 ", ""),
        ("Mar  1 12:00:00 ", ""),
        ("2024-03-01T12:00:00.123+01:00 ", ""),
        ("2024-03-01 12:00:00,123 [  1.5] ", ""),
        ("\x1b[0;32m", "\x1b[0m"),
        ("\x1b[8D\x1b[J\x1b[2m[12:00:00]\x1b[22m ", "\x1b[K"),
    ];
    let tables = ["1 7 24\n1 8 9 #realloc=7\n0 7\n", "size,id,op\n24,7,1\n,7,0\n"];
    for clean in LOGS.map(log).into_iter().chain(tables.map(String::from)) {
        for (before, after) in around {
            let stamped: String =
                clean.lines().map(|line| format!("{before}{line}{after}\n")).collect();
            assert_eq!(read(&stamped), read(&clean), "{stamped}");
        }
    }
}

#[test]
fn noise_is_counted_if_asked_and_else_the_error_says_how() {
    for (text, skipped) in [
        (&b"1 1 64\nwifi: connected\n0 1\n"[..], "1 line with no request\n  --> t:2"),
        (b"\0\0\xff boot\n1 1 64\n0 1\n", "1 line with no request\n  --> t:1"),
        (
            b"Booting\n1 core up\n\n# note\na 1 64\n0 errors\nf 1\n",
            "3 lines with no request\n  --> t:1",
        ),
        (b"a 5 s delay\n+ 0x10 0x40\n+ ok\n- 0x10\n", "2 lines with no request\n  --> t:1"),
    ] {
        assert_eq!(
            read_with(text, noisy()),
            ("+64 -64".into(), vec![format!("skipped {skipped}")])
        );
        let error = promises::read(text, None).unwrap_err().to_string();
        assert!(error.contains("`--noisy`"), "{error}");
    }
}

#[test]
fn a_damaged_call_stands_out_from_other_output() {
    let (requests, warnings) =
        read_with("\x01boot\n#m:0x10;0x1-64\n#m:0x\n#f:0x0;0x1-0x10\n", noisy());
    assert_eq!(requests, "+64 -64");
    assert_eq!(
        warnings,
        ["skipped 2 lines with no request\n  --> t:1", "skipped 1 damaged call\n  --> t:3"]
    );
}

#[test]
fn noise_may_part_the_halves_of_a_realloc() {
    for text in ["+ 0x10 0x8\n< 0x10\nhello\n> 0x20 0x9\n", "1 1 8\n1 2 9 #realloc=1\nhello\n0 1\n"]
    {
        let calls = promises::read_calls(text.as_bytes(), noisy()).unwrap();
        assert_eq!(promises::write(calls.into_iter()), "1 1 8\n1 2 9 #realloc=1\n0 1\n");
    }
}

#[test]
fn what_would_give_a_wrong_result_is_no_noise() {
    for (text, cause) in [
        ("op size id\n1 24 7\n", "the header row gives the columns in another order"),
        ("\0\0\nnothing\n", "this is not a trace"),
    ] {
        let error = promises::read(text.as_bytes(), noisy()).unwrap_err().to_string();
        assert!(error.starts_with(cause) && !error.contains("--noisy"), "{error}");
    }
}
