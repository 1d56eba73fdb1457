#![no_main]

#[path = "../../crates/trace/tests/reading/dump_promises.rs"]
mod dump_promises;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(dump_promises::check(bytes)));
