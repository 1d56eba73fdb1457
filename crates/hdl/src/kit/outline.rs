//! A design's tree of modules and signals, as the printer and waveforms read it.

use super::ast::Verilog;

use super::Part;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    Local,
    Register { reset: Option<u64> },
    Const,
    Param,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub role: Role,
    pub width: usize,
    pub comment: &'static str,
    /// The comment on the port that it belongs to.
    pub heading: &'static str,
    /// An enum's variants, as `State::Idle`, each with its comment.
    pub variants: &'static [(&'static str, &'static str)],
    /// Synthesis must keep it.
    pub kept: bool,
    /// The present value.
    pub hex: String,
}

/// Whether an edge both reads and writes a RAM.
#[derive(Clone, Copy, Debug, Default)]
pub struct PortsUsed {
    /// Its module promises that none does.
    pub promises_one: bool,
    /// One has, in this process, since reset.
    pub has_used_both: bool,
}

/// One instance of a module.
#[derive(Default)]
pub struct Node {
    pub instance: String,
    /// What its parent has it for.
    pub purpose: &'static str,
    /// Its type, as `FastFind`.
    pub kind: &'static str,
    pub comment: &'static str,
    pub kernel: Verilog,
    pub fields: Vec<Field>,
    pub children: Vec<Node>,
    /// Its input `scrub` resets it too.
    pub is_reset_by_a_scrub: bool,
    /// Of a RAM: how its two ports are used.
    pub ports_used: PortsUsed,
}

impl Field {
    pub fn new(name: &str, comment: &'static str, role: Role, width: usize, hex: String) -> Self {
        Self {
            name: name.into(),
            role,
            width,
            comment,
            heading: "",
            variants: &[],
            kept: false,
            hex,
        }
    }

    pub fn number(&self) -> u64 {
        u64::from_str_radix(&self.hex, 16).expect("a constant fits 64 bits")
    }
}

impl Node {
    pub fn new(
        instance: &str,
        purpose: &'static str,
        kind: &'static str,
        comment: &'static str,
        kernel: Verilog,
    ) -> Self {
        Self { instance: instance.into(), purpose, kind, comment, kernel, ..Self::default() }
    }

    pub fn of(top: &dyn Part) -> Self {
        let mut root = Self::default();
        top.outline("", "", &mut root);
        root.children.remove(0)
    }

    pub fn add_port(&mut self, port: &str, heading: &'static str, pins: Vec<Field>) {
        self.fields.extend(pins.into_iter().map(|pin| match port {
            "pins" | "alarm" => pin,
            _ => Field { name: format!("{port}_{}", pin.name), heading, ..pin },
        }));
    }

    /// Keeps the outputs of `port` inside the module.
    pub fn without(mut self, port: &str) -> Self {
        let prefix = format!("{port}_");
        let pins = self.fields.iter_mut().filter(|field| field.name.starts_with(&prefix));
        pins.for_each(|pin| pin.role = Role::Local);
        self
    }

    /// Whether it is written in Verilog, as only the RAM is.
    pub fn is_primitive(&self) -> bool {
        matches!(self.kernel, Verilog::Custom(_))
    }

    pub fn with_role(&self, wanted: fn(Role) -> bool) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| wanted(field.role))
    }

    pub fn ports(&self) -> impl Iterator<Item = &Field> {
        self.with_role(|role| matches!(role, Role::Input | Role::Output))
    }

    pub fn registers(&self) -> impl Iterator<Item = &Field> {
        self.with_role(|role| matches!(role, Role::Register { .. }))
    }

    /// The name of the wire on one of its ports, in its parent.
    pub fn wire(&self, port: &Field) -> String {
        format!("{}_{}", self.instance, port.name)
    }
}
