//! The lowered modules of a design, without the logic that reaches none of its outputs.
//!
//! So a module may offer more than one of its users needs, at no cost in the Verilog.

use std::collections::{BTreeSet, HashMap};

use super::{
    lower,
    statement::{Statement, restricted},
};
use crate::kit::{Field, Node, Role};

/// One instance, and what is left of it.
pub struct Instance<'a> {
    pub node: &'a Node,
    pub statements: Vec<Statement>,
    pub children: Vec<Instance<'a>>,
    /// For each signal, those that have a say in it.
    sources: HashMap<String, BTreeSet<String>>,
    live: BTreeSet<String>,
}

impl<'a> Instance<'a> {
    /// The top module, which keeps all its ports.
    pub fn top(node: &'a Node) -> Self {
        let mut top = Self::lower(node);
        node.ports().for_each(|port| top.keep(&port.name));
        while top.cross_ports() {}
        top.prune();
        top
    }

    fn lower(node: &'a Node) -> Self {
        let statements = lower::kernel(node);
        let mut sources: HashMap<String, BTreeSet<String>> = HashMap::new();
        let mut depends = |target: &str, source: &str| {
            sources.entry(target.into()).or_default().insert(source.into());
        };
        statements.iter().for_each(|statement| statement.dependencies(&mut depends));
        for Field { name, .. } in node.registers() {
            depends(&format!("{name}_q"), &format!("{name}_d"));
        }
        if node.is_primitive() {
            node.ports().for_each(|port| depends("read_data", &port.name));
            node.ports().for_each(|port| depends("wrong", &port.name));
        }
        if node.is_reset_by_a_scrub {
            depends("wrong", "scrub");
        }
        let children = node.children.iter().map(Self::lower).collect();
        Self { node, statements, children, sources, live: BTreeSet::new() }
    }

    fn keep(&mut self, name: &str) {
        let mut found = vec![name.to_owned()];
        while let Some(name) = found.pop() {
            if self.live.insert(name.clone()) {
                found.extend(self.sources.get(&name).into_iter().flatten().cloned());
            }
        }
    }

    /// Keeps what drives each live wire from the other side of a port. Says whether that found more.
    fn cross_ports(&mut self) -> bool {
        let mut found_more = false;
        for index in 0..self.children.len() {
            let node = self.children[index].node;
            for port in node.ports() {
                let wire = node.wire(port);
                match (port.role, self.is_live(&wire), self.children[index].is_live(&port.name)) {
                    (Role::Output, true, false) => self.children[index].keep(&port.name),
                    (Role::Input, false, true) => self.keep(&wire),
                    _ => continue,
                }
                found_more = true;
            }
            found_more |= self.children[index].cross_ports();
        }
        found_more
    }

    fn prune(&mut self) {
        self.statements = restricted(&self.statements, &|name| self.is_live(name));
        self.children.retain(|child| !child.live.is_empty());
        self.children.iter_mut().for_each(Self::prune);
    }

    pub fn is_live(&self, signal: &str) -> bool {
        self.live.contains(signal)
    }

    /// Its ports, apart from the clock and the reset. An output that only it reads is none.
    pub fn ports(&self, parent: Option<&Self>) -> Vec<&'a Field> {
        let is_used = |port: &&Field| {
            parent.is_none_or(|parent| match port.role {
                Role::Output => parent.is_live(&self.node.wire(port)),
                _ => self.is_live(&port.name),
            })
        };
        self.node.ports().filter(is_used).collect()
    }

    pub fn registers(&self) -> impl Iterator<Item = &'a Field> {
        self.node.registers().filter(|register| self.is_live(&format!("{}_q", register.name)))
    }

    pub fn has_clock(&self) -> bool {
        self.node.is_primitive()
            || self.registers().next().is_some()
            || self.children.iter().any(Self::has_clock)
    }

    pub fn has_reset(&self) -> bool {
        self.registers().any(|register| register.role != Role::Register { reset: None })
            || self.children.iter().any(Self::has_reset)
    }

    /// Calls `visit` on it and on every instance inside, each with the names that lead there.
    pub fn walk(&self, path: &[&'a str], visit: &mut dyn FnMut(&[&'a str], &Self)) {
        visit(path, self);
        for child in &self.children {
            child.walk(&[path, &[&child.node.instance]].concat(), visit);
        }
    }
}
