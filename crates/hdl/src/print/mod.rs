//! Prints modules as Verilog-2005 that people can read and linters accept.
//!
//! rust-hdl's own emitter leaves widths and precedence to Verilog's rules, which differ from Rust's.
//! This one goes [`lower`] → [`instance`] → [`schedule`] → [`module`], and sizes every operand.
//! It panics on a kernel that it cannot print faithfully: that is a bug here, never bad input.

mod expr;
mod instance;
mod lower;
mod module;
mod name;
mod schedule;
mod statement;
#[cfg(test)]
mod tests;
mod text;

pub use instance::Instance;
pub use name::{ModuleName, NameError, SEPARATOR, snake_case};

use crate::kit::{Node, ast::Verilog};
use module::Module;
use text::comment_lines;

/// The names of a module's clock and reset.
#[derive(Clone, Copy)]
pub struct Clocking {
    pub clock: &'static str,
    pub reset: &'static str,
    pub reset_comment: &'static str,
    /// The expression that is high during reset.
    pub in_reset: &'static str,
}

impl Clocking {
    /// The clock and reset of every module but, perhaps, the top one.
    pub const PLAIN: Self = Self {
        clock: "clk",
        reset: "rst",
        reset_comment: "Synchronous reset. Two cycles of it suffice.",
        in_reset: "rst",
    };
}

/// The modules printed so far. Instances with the same logic share one.
struct Library<'a> {
    top: &'a ModuleName,
    definitions: Vec<Definition>,
}

struct Definition {
    kind: &'static str,
    name: String,
    /// Its body, without comments.
    logic: String,
    text: String,
}

fn comment(doc: &str) -> String {
    comment_lines(doc).map(|line| line + "\n").collect()
}

fn definition(about: &str, name: &str, body: &str) -> String {
    format!("{}module {name} {body}endmodule\n\n", comment(about))
}

impl Library<'_> {
    /// Defines the module of each child of `parent`, and returns their names.
    fn define_children(&mut self, parent: &Instance) -> Vec<String> {
        parent.children.iter().map(|child| self.define(child, parent)).collect()
    }

    fn define(&mut self, instance: &Instance, parent: &Instance) -> String {
        let children = self.define_children(instance);
        let Node { kind, comment, kernel, .. } = instance.node;
        let clocking = match instance.node.is_reset_by_a_scrub {
            true => Clocking { in_reset: "rst | scrub", ..Clocking::PLAIN },
            false => Clocking::PLAIN,
        };
        let body = |commented| match kernel {
            Verilog::Custom(primitive) => primitive.clone(),
            _ => Module::new(instance, Some(parent), clocking).print(&children, commented),
        };
        let logic = body(false);
        let alike = || self.definitions.iter().filter(|known| known.kind == *kind);
        if let Some(known) = alike().find(|known| known.logic == logic) {
            return known.name.clone();
        }
        let mut name = format!("{}{SEPARATOR}{}", self.top, snake_case(kind));
        let text = match alike().count() {
            0 => definition(comment, &name, &body(true)),
            variants => {
                let about = format!("A variant of {name}, which has the comments.");
                name += &format!("_{variants}");
                definition(&about, &name, &logic)
            }
        };
        self.definitions.push(Definition { kind, name: name.clone(), logic, text });
        name
    }
}

/// Whether the top module declares a port, signal or constant called `name`.
pub fn declares(top: &Instance, clocking: Clocking, name: &ModuleName) -> bool {
    Module::new(top, None, clocking).names().any(|declared| declared == name.as_str())
}

/// One self-contained file that opens with `header` and whose top module, printed first, is `name`.
pub fn file(
    top: &Instance,
    clocking: Clocking,
    name: &ModuleName,
    header: &str,
    timescale: Option<&str>,
) -> String {
    let mut library = Library { top: name, definitions: Vec::new() };
    let body = Module::new(top, None, clocking).print(&library.define_children(top), true);
    let inner = library.definitions.into_iter().map(|module| module.text);
    let modules = definition(top.node.comment, name.as_str(), &body) + &inner.collect::<String>();
    let (opening, closing) = match timescale {
        Some(units) => (format!("`timescale {units}\n"), ""),
        None => (
            "// Nothing here has a delay, so any timescale will do.\n\
             /* verilator lint_off TIMESCALEMOD */\n"
                .to_owned(),
            "/* verilator lint_on TIMESCALEMOD */\n",
        ),
    };
    format!(
        "{}\n{opening}`default_nettype none\n\n{modules}{closing}`default_nettype wire\n",
        comment(header)
    )
}
