//! One module's text, from its port list to just before `endmodule`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rust_hdl::prelude::Verilog;

use super::{
    expr::{Expr, Named},
    hierarchy::{Field, Node, Role},
    lower,
    name::is_reserved,
    schedule::{self, Process},
    text::{Lines, range, select},
};

/// `child_modules` names the module of each of `node.modules()`.
pub fn body(node: &Node, child_modules: &[String]) -> String {
    match &node.kernel {
        Verilog::Custom(primitive) => primitive.clone(),
        Verilog::Combinatorial(kernel) => {
            Module::new(node, schedule::processes(lower::kernel(node, kernel))).print(child_modules)
        }
        _ => unreachable!("{} has no kernel", node.kind),
    }
}

struct Module<'a> {
    node: &'a Node,
    processes: Vec<Process>,
    /// Children's inputs that need no wire: the expression stands in the connection.
    connections: HashMap<String, Expr>,
    bits_read: HashMap<String, BTreeSet<usize>>,
    /// By the first word of their name, then by value, which keeps an enum's variants in order.
    constants: BTreeMap<(String, u64, String), usize>,
    out: Lines,
}

fn wire(child: &Node, port: &Field) -> String {
    format!("{}_{}", child.instance, port.name)
}

impl<'a> Module<'a> {
    fn new(node: &'a Node, mut processes: Vec<Process>) -> Self {
        let mut bits_read: HashMap<String, BTreeSet<usize>> = HashMap::new();
        let mut constants = BTreeMap::new();
        for statement in processes.iter().flat_map(|process| &process.statements) {
            statement.reads(&mut |Named { name, width, value }, bits| match value {
                Some(value) => constants
                    .extend([((name.split('_').take(1).collect(), *value, name.clone()), *width)]),
                None => bits_read.entry(name.clone()).or_default().extend(bits),
            });
        }
        let child_inputs: BTreeSet<String> = node
            .children
            .iter()
            .flat_map(|child| child.ports().map(|port| wire(child, port)))
            .collect();
        let mut connections = HashMap::new();
        processes.retain(|process| {
            if let [only] = process.statements.as_slice()
                && let Some((name, value)) = only.as_whole_assignment()
                && child_inputs.contains(name)
                && !bits_read.contains_key(name)
            {
                connections.insert(name.to_owned(), value.clone());
                return false;
            }
            true
        });
        Self { node, processes, connections, bits_read, constants, out: Lines::default() }
    }

    fn print(mut self, child_modules: &[String]) -> String {
        self.ports();
        self.declarations();
        self.logic();
        self.registers();
        for (child, module) in self.node.modules().zip(child_modules) {
            self.instance(child, module);
        }
        self.unused_bits();
        self.out.0
    }

    /// Every signal inside the module: its name, its field, and whether the kernel drives it.
    fn inner_signals(&self) -> impl Iterator<Item = (String, &'a Field, bool)> + use<'a> {
        let locals = self.node.fields.iter().filter(|field| field.role == Role::Local);
        let wires = self.node.children.iter().flat_map(|child| {
            child.ports().map(move |port| (wire(child, port), port, port.role == Role::Input))
        });
        locals.map(|field| (field.name.clone(), field, true)).chain(wires)
    }

    fn declaration(&self, name: &str, width: usize, driven_here: bool) -> String {
        assert!(!is_reserved(name), "{name} is a reserved word");
        let process = self.processes.iter().find(|process| process.targets.contains(name));
        assert_eq!(
            process.is_some(),
            driven_here,
            "{name} in {} needs exactly one driver",
            self.node.kind
        );
        let is_flip_flop = self
            .node
            .registers()
            .any(|register| name.strip_suffix("_q") == Some(&register.instance));
        let is_variable = is_flip_flop || process.is_some_and(|process| !process.is_continuous());
        format!("{} {:<7}{name}", if is_variable { "reg " } else { "wire" }, range(width))
    }

    fn ports(&mut self) {
        let ports: Vec<String> = self
            .node
            .ports()
            .map(|port| {
                let is_output = port.role == Role::Output;
                format!(
                    "{} {}",
                    if is_output { "output" } else { "input " },
                    self.declaration(&port.name, port.width, is_output)
                )
            })
            .collect();
        self.out.line(0, "(");
        self.out.list(1, ports.into_iter());
        self.out.line(0, ");");
    }

    fn declarations(&mut self) {
        for ((_, value, name), &width) in &self.constants {
            self.out.line(
                1,
                format!("localparam [{}:0] {name} = {};", width - 1, Expr::literal(*value, width)),
            );
        }
        self.out.gap();
        for (name, field, driven_here) in self.inner_signals() {
            if !self.connections.contains_key(&name) {
                self.out.line(1, self.declaration(&name, field.width, driven_here) + ";");
            }
        }
    }

    fn logic(&mut self) {
        let mut after_assign = false;
        for process in &self.processes {
            let continuous = process.is_continuous();
            if !(continuous && after_assign) {
                self.out.gap();
            }
            if continuous {
                process
                    .statements
                    .iter()
                    .for_each(|statement| self.out.statement(1, "assign ", statement));
            } else {
                self.out.body(1, "always @* ", &process.statements);
            }
            after_assign = continuous;
        }
    }

    fn connection(&self, child: &Node, port: &Field) -> String {
        let name = wire(child, port);
        self.connections.get(&name).map_or(name, Expr::to_string)
    }

    fn registers(&mut self) {
        let clocks: BTreeSet<String> = self
            .node
            .registers()
            .map(|register| self.connection(register, register.field("clock")))
            .collect();
        assert!(clocks.len() <= 1, "{} has registers on several clocks", self.node.kind);
        let Some(clock) = clocks.first() else { return };
        self.out.gap();
        self.out.line(1, format!("always @(posedge {clock}) begin"));
        for register in self.node.registers() {
            self.out.line(
                2,
                format!(
                    "{}_q <= {};",
                    register.instance,
                    self.connection(register, register.field("d"))
                ),
            );
        }
        self.out.line(1, "end");
    }

    fn instance(&mut self, child: &Node, module: &str) {
        assert!(!is_reserved(&child.instance), "{} is a reserved word", child.instance);
        let parameters = if let Verilog::Custom(_) = child.kernel {
            let number = |field: &Field| {
                u64::from_str_radix(&field.hex, 16).expect("a parameter is a number")
            };
            let values = child
                .fields
                .iter()
                .filter(|field| field.role == Role::Param)
                .map(|field| format!(".{}({})", field.name.to_uppercase(), number(field)));
            format!(" #({})", values.collect::<Vec<_>>().join(", "))
        } else {
            String::new()
        };
        let connections: Vec<String> = child
            .ports()
            .map(|port| format!(".{}({})", port.name, self.connection(child, port)))
            .collect();
        self.out.gap();
        self.out.line(1, format!("{module}{parameters} {} (", child.instance));
        self.out.list(2, connections.into_iter());
        self.out.line(1, ");");
    }

    /// Names exactly the bits that nothing reads, in the way that linters take as deliberate.
    fn unused_bits(&mut self) {
        let inputs = self
            .node
            .ports()
            .filter(|port| port.role == Role::Input)
            .map(|port| (port.name.clone(), port.width));
        let inner = self
            .inner_signals()
            .filter(|(_, field, _)| field.role != Role::Input)
            .map(|(name, field, _)| (name, field.width));
        let mut selections = Vec::new();
        for (name, width) in inputs.chain(inner) {
            let read = self.bits_read.get(&name);
            let unread: Vec<usize> =
                (0..width).filter(|bit| read.is_none_or(|read| !read.contains(bit))).collect();
            let signal = Named { name, width, value: None };
            selections.extend(
                unread
                    .chunk_by(|low, high| low + 1 == *high)
                    .map(|run| select(&signal, run[0], run.len())),
            );
        }
        if !selections.is_empty() {
            self.out.gap();
            self.out.line(1, format!("wire unused = &{{1'b0, {}}};", selections.join(", ")));
        }
    }
}
