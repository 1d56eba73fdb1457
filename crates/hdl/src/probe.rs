//! The signals inside a design that waveforms and checks look at.

use std::collections::BTreeSet;

use crate::{
    kit::{Field, Node, Role},
    print::{Instance, snake_case},
};

/// A register, a RAM's pin, or a pin of the core inside a wrapper.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    /// The instances that lead to it, then its name.
    pub path: Vec<String>,
    /// Whether it is a register, to whose name Verilog adds `_q`.
    pub is_register: bool,
    /// Its width in bits.
    pub width: usize,
    /// The names of its values, if it holds a state.
    pub states: Vec<String>,
    /// Its present value, in hexadecimal.
    pub hex: String,
}

impl Signal {
    /// Its hierarchical name in Verilog, below the top module.
    pub fn in_verilog(&self) -> String {
        self.path.join(".") + if self.is_register { "_q" } else { "" }
    }

    /// Its states as constants for Verilog: `LinkBlock` in the register `state` is `STATE_LINK_BLOCK`.
    pub fn state_constants(&self) -> impl Iterator<Item = String> {
        let kind = self.path.last().map_or("", String::as_str);
        self.states.iter().map(move |state| format!("{kind}_{}", snake_case(state)).to_uppercase())
    }
}

/// The paths of those signals that reach the Verilog of `top`.
pub fn printed(top: &Node) -> BTreeSet<Vec<String>> {
    let mut paths = BTreeSet::new();
    Instance::top(top).walk(&[], &mut |scope, instance| {
        let is_core_pin = |pin: &&Field| {
            scope == ["core"] && ["req_", "rsp_"].iter().any(|port| pin.name.starts_with(port))
        };
        let pins = instance.node.ports().filter(|pin| {
            instance.node.is_primitive() || is_core_pin(pin) && instance.is_live(&pin.name)
        });
        paths.extend(instance.registers().chain(pins).map(|field| path(scope, &field.name)));
    });
    paths
}

/// The signals of `top` that are `printed`, always in the same order.
pub fn signals(top: &Node, printed: &BTreeSet<Vec<String>>) -> Vec<Signal> {
    let mut all = Vec::new();
    collect(top, &[], &mut all);
    all.retain(|signal| printed.contains(&signal.path));
    all
}

fn path(scope: &[&str], name: &str) -> Vec<String> {
    scope.iter().chain([&name]).map(|&part| part.to_owned()).collect()
}

fn collect(node: &Node, scope: &[&str], signals: &mut Vec<Signal>) {
    let pins = node.ports().filter(|_| node.is_primitive() || scope == ["core"]);
    signals.extend(pins.chain(node.registers()).map(|field| {
        let name = |(variant, _): &(&str, &str)| Some(variant.split_once("::")?.1.to_owned());
        Signal {
            path: path(scope, &field.name),
            is_register: matches!(field.role, Role::Register { .. }),
            width: field.width,
            states: field.variants.iter().filter_map(name).collect(),
            hex: field.hex.clone(),
        }
    }));
    for child in &node.children {
        collect(child, &[scope, &[&child.instance]].concat(), signals);
    }
}
