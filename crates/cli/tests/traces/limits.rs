//! Past a limit a command refuses at once, in little memory, and names the limit.

use predicates::str::contains;

use crate::Scratch;

/// Allows one second of CPU time, which a busy machine does not use up, and 2 GiB.
fn assert_refused(script: &str, limit: &str) {
    let scratch = Scratch::new();
    let mut capped = scratch.shell(&format!("ulimit -t 1; ulimit -v 2097152; {script}"));
    capped.assert().code(2).stdout("").stderr(contains(limit));
}

#[test]
fn an_endless_line_is_refused() {
    assert_refused(r#""$0" stats /dev/zero"#, "limit of 1 MiB");
    assert_refused(
        r#"(echo 1 1 8; tr '\0' 7 < /dev/zero) | "$0" stats -"#,
        "1 MiB\n  --> <stdin>:2",
    );
    assert_refused(r#"head -c 4M /dev/zero | tr '\0' 7 | gzip | "$0" convert -"#, "limit of 1 MiB");
}

#[test]
fn an_endless_stream_that_is_no_trace_is_refused() {
    assert_refused(r#"yes | "$0" stats -"#, "not a trace");
    assert_refused(r#"yes 1 1 8 | "$0" stats -"#, "still live");
}

#[test]
fn memory_follows_the_live_blocks() {
    let scratch = Scratch::new();
    // Eight bytes kept for each of these ids would pass the cap, as would the text.
    let lines = r#"seq 2000000 | sed 's/.*/1 & 8\n0 &/'"#;
    let mut capped = scratch.shell(&format!(r#"{lines} | (ulimit -d 12000; "$0" stats - --json)"#));
    capped.assert().success().stdout(contains(r#""frees": 2000000"#));
}
