//! A block's tree of modules and signals, as rust-hdl's probe reports it.

use rust_hdl::prelude::{Atom, AtomKind, Block, Probe, TypeKind, VCDValue, Verilog};

use crate::kit::tag;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    Local,
    Const,
    Param,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub role: Role,
    pub width: usize,
    /// An enum's variants, as `State::Idle`.
    pub variants: Vec<String>,
    /// The present value.
    pub hex: String,
}

/// One instance of a module.
#[derive(Debug, Default)]
pub struct Node {
    pub instance: String,
    /// The name in its `About`; empty for a bundle.
    pub kind: String,
    pub comment: String,
    pub kernel: Verilog,
    pub fields: Vec<Field>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn of(top: &dyn Block) -> Self {
        let mut walk = Walk(vec![Node::default()]);
        top.accept("", &mut walk);
        walk.open().children.remove(0)
    }

    pub fn is_register(&self) -> bool {
        self.kind == tag::REGISTER
    }

    pub fn registers(&self) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(|child| child.is_register())
    }

    /// The children that are printed as instances.
    pub fn modules(&self) -> impl Iterator<Item = &Node> {
        self.children.iter().filter(|child| !child.is_register())
    }

    pub fn ports(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| matches!(field.role, Role::Input | Role::Output))
    }

    pub fn field(&self, name: &str) -> &Field {
        self.fields.iter().find(|field| field.name == name).expect("a primitive's own field")
    }
}

/// The scopes that are open, outermost first.
struct Walk(Vec<Node>);

impl Walk {
    fn open(&mut self) -> &mut Node {
        self.0.last_mut().expect("the root is never closed")
    }
}

impl Probe for Walk {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        self.0.push(Node {
            instance: name.replace('$', "_"),
            kernel: block.hdl(),
            ..Node::default()
        });
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let VCDValue::String(value) = atom.vcd() else {
            unreachable!("{name} is not from the kit")
        };
        let descriptor = atom.descriptor();
        let node = self.open();
        if descriptor.name == tag::ABOUT {
            let (kind, comment) = value.split_once('\n').unwrap_or_default();
            (node.kind, node.comment) = (kind.into(), comment.into());
            return;
        }
        let role = match atom.kind() {
            AtomKind::InputParameter => Role::Input,
            AtomKind::OutputParameter => Role::Output,
            AtomKind::Constant if descriptor.name == tag::PARAM => Role::Param,
            AtomKind::Constant => Role::Const,
            _ => Role::Local,
        };
        let variants =
            if let TypeKind::Enum(variants) = descriptor.kind { variants } else { Vec::new() };
        node.fields.push(Field {
            name: name.replace('$', "_"),
            role,
            width: atom.bits(),
            variants,
            hex: value,
        });
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        let closed = self.0.pop().expect("every scope was opened");
        if closed.kind.is_empty() {
            let prefixed = |field: Field| Field {
                name: format!("{}_{}", closed.instance, field.name),
                ..field
            };
            self.open().fields.extend(closed.fields.into_iter().map(prefixed));
        } else {
            self.open().children.push(closed);
        }
    }
}
