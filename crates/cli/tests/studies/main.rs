//! `compare`, `size`, `workload`, `reproduce` and `--html`, as a user runs them.

#[path = "../common/mod.rs"]
mod common;
mod compare;
mod guarantees;
mod html;
mod reproduce;
mod size;
mod workload;

use common::{run, stdout};
use serde_json::Value;

fn json(arguments: &str) -> Value {
    common::json(&mut run(arguments))
}

fn json_of(trace: impl Into<Vec<u8>>, arguments: &str) -> Value {
    common::json(run(arguments).write_stdin(trace))
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is not a whole number"))
}

/// Each command must exit with 2, print no result, and give its reason.
fn refused(cases: &[(&str, &str)]) {
    for (arguments, reason) in cases {
        common::refuses(&mut run(arguments), reason);
    }
}
