//! Parity for every RAM inside a module, which need know nothing of it.

use std::ops::{Deref, DerefMut};

use super::{
    ast::{Verilog, VerilogExpression as Ast, VerilogOp, VerilogStatement},
    *,
};

/// A module whose RAMs each have a parity bit. Like the clock, the three pins here are routed to them.
pub struct Checked<P> {
    inner: P,
    /// Resets the module, and clears a word of each RAM.
    pub scrub: In<bool>,
    /// Which word.
    pub scrub_address: In,
    /// A RAM shows a word of wrong parity.
    pub wrong: Out<bool>,
}

impl<P> Checked<P> {
    /// No RAM of `inner` may have more than `words`, a power of two.
    pub fn new(inner: P, words: u64) -> Self {
        Self {
            inner,
            scrub: In::default(),
            scrub_address: In::new(words.ilog2()),
            wrong: Out::default(),
        }
    }

    /// Gives the pins to `node` if it is or holds a RAM, or in any case if it is `outermost`.
    fn route(&self, node: &mut Node, outermost: bool) -> bool {
        let parameter = |name| node.fields.iter().find(|it| it.name == name).map(Field::number);
        let mut address = In::new(self.scrub_address.width() as u32);
        if node.is_primitive() {
            if parameter("WIDTH") == Some(0) {
                return false;
            }
            assert!(
                parameter("DEPTH") <= Some(1 << address.width()),
                "a scrub would miss some words"
            );
            address = In::new(parameter("ADDRESS_WIDTH").expect("a RAM has it") as u32);
            node.kernel = Verilog::Custom(include_str!("checked_ram.v").into());
            node.kind = "CheckedRam";
        } else {
            let holds_a_ram =
                |child: &mut Node| self.route(child, false).then(|| child.instance.clone());
            let children = Vec::from_iter(node.children.iter_mut().filter_map(holds_a_ram));
            if children.is_empty() && !outermost {
                return false;
            }
            let Verilog::Combinatorial(kernel) = &mut node.kernel else {
                unreachable!("it is no RAM")
            };
            kernel.extend(connections(&children));
        }
        self.scrub.outline(
            "scrub",
            "Clears a word of each RAM, while the core is held in reset.",
            node,
        );
        <In as Part>::outline(&address, "scrub_address", "Which word.", node);
        self.wrong.outline("wrong", "A RAM shows a word of wrong parity.", node);
        true
    }
}

fn connections(children: &[String]) -> impl Iterator<Item = VerilogStatement> {
    let of = |child: &String, pin: &str| Ast::Signal(format!("{child}_{pin}"));
    let drive = move |child, pin: &str| {
        VerilogStatement::Assignment(of(child, pin), Ast::Signal(pin.into()))
    };
    let either = |one, other| Ast::Binary(Box::new(one), VerilogOp::LogicalOr, Box::new(other));
    let any = children.iter().map(|child| of(child, "wrong")).reduce(either);
    let wrong = VerilogStatement::Assignment(
        Ast::Signal("wrong".into()),
        any.unwrap_or(Ast::Literal(false.into())),
    );
    children
        .iter()
        .flat_map(move |child| [drive(child, "scrub"), drive(child, "scrub_address")])
        .chain([wrong])
}

impl<P: Part> Part for Checked<P> {
    fn hold(&mut self) {
        self.inner.hold();
    }

    fn settle(&mut self) -> bool {
        self.scrub.settle()
            | self.scrub_address.settle()
            | self.wrong.settle()
            | self.inner.settle()
    }

    fn edge(&mut self, edge: &mut Edge) {
        let reset = edge.reset;
        edge.scrub = self.scrub.val().then(|| self.scrub_address.val().to_u64() as usize);
        (edge.reset, edge.wrong) = (reset || self.scrub.val(), false);
        self.inner.edge(edge);
        self.wrong.next = edge.wrong;
        (edge.reset, edge.scrub) = (reset, None);
    }

    fn power_up(&mut self, garbage: &mut Garbage) {
        self.inner.power_up(garbage);
    }

    fn outline(&self, name: &str, purpose: &'static str, parent: &mut Node) {
        self.inner.outline(name, purpose, parent);
        let node = parent.children.last_mut().expect("a module adds itself");
        node.is_reset_by_a_scrub = self.route(node, true);
    }
}

impl<P> Deref for Checked<P> {
    type Target = P;

    fn deref(&self) -> &P {
        &self.inner
    }
}

impl<P> DerefMut for Checked<P> {
    fn deref_mut(&mut self) -> &mut P {
        &mut self.inner
    }
}
