//! Fitting a design's ports to a package.

use std::collections::HashSet;

use serde_json::{Value, json};

/// The port bits of a module in Yosys's JSON.
pub fn count(module: &Value) -> u64 {
    members(&module["ports"]).map(|(_, port)| nets(&port["bits"]).count() as u64).sum()
}

/// Takes away the pins that hold no logic in place: those of constants, copies and unread inputs.
pub fn drop_idle(module: &mut Value) {
    let mut wired: HashSet<&Value> = members(&module["cells"])
        .flat_map(|(_, cell)| members(&cell["connections"]))
        .flat_map(|(_, bits)| nets(bits))
        .filter(|net| net.is_number())
        .collect();
    let mut ports = serde_json::Map::new();
    // Inputs come first, so that a net that passes straight through keeps its driver.
    for direction in ["input", "output"] {
        for (name, port) in members(&module["ports"]) {
            for (index, net) in nets(&port["bits"]).enumerate() {
                if port["direction"] == direction && wired.remove(net) {
                    ports.insert(
                        format!("{name}_{index}"),
                        json!({"direction": direction, "bits": [net]}),
                    );
                }
            }
        }
    }
    module["ports"] = ports.into();
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn nets(bits: &Value) -> impl Iterator<Item = &Value> {
    bits.as_array().into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_net_that_touches_a_cell_keeps_one_pin() {
        let mut module = json!({
            "ports": {
                "y": {"direction": "output", "bits": ["0", 4, 4, 2]},
                "a": {"direction": "input", "bits": [2, 3]},
            },
            "cells": {"lut": {"connections": {"I0": [2], "I1": ["0"], "O": [4]}}},
        });
        assert_eq!(count(&module), 6);
        drop_idle(&mut module);
        let names: Vec<&String> = members(&module["ports"]).map(|(name, _)| name).collect();
        assert_eq!(names, ["a_0", "y_1"]);
    }
}
