//! The keys that `--json` prints, and the types of their values.

use serde_json::Value;

use crate::{Folder, facts};

/// Every value that is no array or object, under a path such as `.sizes[2].count`.
fn leaves(value: &Value, path: String) -> Vec<(String, &Value)> {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            fields.iter().flat_map(|(key, field)| leaves(field, format!("{path}.{key}"))).collect()
        }
        Value::Array(items) if !items.is_empty() => (items.iter().enumerate())
            .flat_map(|(index, item)| leaves(item, format!("{path}[{index}]")))
            .collect(),
        _ => vec![(path, value)],
    }
}

/// Facts such as `.alloc.busy.max = 21`.
pub fn values(report: &Value) -> Vec<String> {
    let leaves = leaves(report, String::new()).into_iter();
    leaves.map(|(path, value)| format!("{path} = {value}")).collect()
}

/// Facts such as `.sizes[].count integer`. A null pins its key alone.
fn types(report: &Value) -> Vec<String> {
    let index = regex::Regex::new(r"\[\d+\]").unwrap();
    let describe = |(path, value): (String, &Value)| {
        let kind = match value {
            Value::Null => "",
            Value::Bool(_) => " boolean",
            Value::Number(number) if number.is_f64() => " number",
            Value::Number(_) => " integer",
            Value::String(_) => " string",
            Value::Array(_) => " array",
            Value::Object(_) => " object",
        };
        let path = index.replace_all(&path, "[]");
        format!("{}{path}{kind}", if path.starts_with('[') { "." } else { "" })
    };
    leaves(report, String::new()).into_iter().map(describe).collect()
}

fn keys_and_status(arguments: &str) -> Vec<String> {
    let output = Folder::new().run(arguments).output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap_or_else(|error| {
        panic!("`{arguments}` gave no JSON: {error}\n{}", String::from_utf8_lossy(&output.stderr))
    });
    [vec![format!("exits with {}", output.status.code().unwrap())], types(&report)].concat()
}

#[test]
fn the_commands_on_cores_keep_their_keys() {
    facts::still_hold("json-cores", keys_and_status);
}

#[test]
fn the_commands_that_run_yosys_keep_their_keys() {
    facts::still_hold("json-yosys", keys_and_status);
}

#[test]
fn the_commands_on_traces_and_policies_keep_their_keys() {
    facts::still_hold("json-traces", keys_and_status);
}
