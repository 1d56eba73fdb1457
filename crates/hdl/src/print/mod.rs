//! Prints rust-hdl blocks as Verilog-2005 that people can read and linters accept.
//!
//! rust-hdl's own emitter leaves widths and precedence to Verilog's rules, which differ from Rust's.
//! This one goes [`hierarchy`] → [`lower`] → [`schedule`] → [`module`], and sizes every operand.
//! It panics on a kernel that it cannot print faithfully: that is a bug here, never bad input.

mod expr;
pub mod hierarchy;
mod lower;
mod module;
mod name;
mod schedule;
mod statement;
#[cfg(test)]
mod tests;
mod text;

pub use name::{ModuleName, NameError};

use crate::kit::Block;
use hierarchy::Node;

/// The modules printed so far. Instances with the same text share one.
struct Library<'a> {
    prefix: &'a ModuleName,
    definitions: Vec<Definition>,
}

struct Definition {
    kind: String,
    name: String,
    comment: String,
    body: String,
}

impl Library<'_> {
    /// Prints `node` unless its like is here already, and returns the module's name.
    fn define(&mut self, node: &Node) -> String {
        let body = self.body(node);
        let alike = || self.definitions.iter().filter(|known| known.kind == node.kind);
        if let Some(known) = alike().find(|known| known.body == body) {
            return known.name.clone();
        }
        let name = match alike().count() {
            0 => format!("{}_{}", self.prefix, node.kind),
            variants => format!("{}_{}_{variants}", self.prefix, node.kind),
        };
        self.definitions.push(Definition {
            kind: node.kind.clone(),
            name: name.clone(),
            comment: node.comment.clone(),
            body,
        });
        name
    }

    fn body(&mut self, node: &Node) -> String {
        let children: Vec<String> = node.modules().map(|child| self.define(child)).collect();
        module::body(node, &children)
    }
}

fn comment(text: &str) -> String {
    text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

/// One self-contained file that opens with `header` and whose top module, printed first, is `name`.
pub fn file(top: &dyn Block, name: &ModuleName, header: &str) -> String {
    let top = Node::of(top);
    let mut library = Library { prefix: name, definitions: Vec::new() };
    let body = library.body(&top);
    let top = Definition { kind: top.kind, name: name.to_string(), comment: top.comment, body };
    let modules: String = [top]
        .iter()
        .chain(&library.definitions)
        .map(|module| {
            format!(
                "{}module {} {}endmodule\n\n",
                comment(&module.comment),
                module.name,
                module.body
            )
        })
        .collect();
    format!("{}\n`default_nettype none\n\n{modules}`default_nettype wire\n", comment(header))
}
