//! Ports and wires.

use rust_hdl::prelude::{
    Atom, AtomKind, Block, Logic, PinConstraint, Probe, Synth, TypeDescriptor, TypeKind, VCDValue,
    VerilogLiteral,
};

use super::Word;

/// What a signal can carry: a `bool`, a `LogicState` enum, a [`Word`] or a [`super::Wide`].
pub trait Value: Clone + PartialEq {
    /// An arbitrary value, so that a missing reset shows in simulation.
    fn power_up(width: usize) -> Self;
    fn fit(&self, width: usize) -> Self;
    fn descriptor(width: usize) -> TypeDescriptor;
    fn hex(&self) -> String;
}

impl<T: Synth> Value for T {
    fn power_up(_: usize) -> Self {
        T::default()
    }

    #[inline]
    fn fit(&self, _: usize) -> Self {
        *self
    }

    fn descriptor(_: usize) -> TypeDescriptor {
        <T as Synth>::descriptor()
    }

    fn hex(&self) -> String {
        format!("{:x}", self.verilog().as_usize())
    }
}

pub(super) fn bits_descriptor(width: usize) -> TypeDescriptor {
    TypeDescriptor { name: "Bits".into(), kind: TypeKind::Bits(width) }
}

/// What a probe learns of a signal, a constant or a marker. The value travels as text.
pub(super) struct Description {
    pub kind: AtomKind,
    pub width: usize,
    pub descriptor: TypeDescriptor,
    pub value: String,
}

impl Atom for Description {
    fn bits(&self) -> usize {
        self.width
    }
    fn connected(&self) -> bool {
        true
    }
    fn changed(&self) -> bool {
        false
    }
    fn kind(&self) -> AtomKind {
        self.kind
    }
    fn descriptor(&self) -> TypeDescriptor {
        self.descriptor.clone()
    }
    fn vcd(&self) -> VCDValue {
        VCDValue::String(self.value.clone())
    }
    fn id(&self) -> usize {
        0
    }
    fn verilog(&self) -> VerilogLiteral {
        0.into()
    }
    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}

const IN: u8 = 0;
const OUT: u8 = 1;
const LOCAL: u8 = 2;

/// An input port.
pub type In<T = Word> = Signal<IN, T>;
/// An output port.
pub type Out<T = Word> = Signal<OUT, T>;
/// A wire inside a module.
pub type Local<T = Word> = Signal<LOCAL, T>;

/// An assignment to `next` shows in `val()` at once, like a blocking one in Verilog.
pub struct Signal<const ROLE: u8, T> {
    pub next: T,
    last_pass: T,
    width: usize,
    changed: bool,
}

impl<const ROLE: u8, T: Value> Signal<ROLE, T> {
    /// Verilog has no empty vector, so a width of 0 gets one bit.
    pub fn new(width: u32) -> Self {
        let width = width.max(1) as usize;
        Self { next: T::power_up(width), last_pass: T::power_up(width), width, changed: false }
    }

    #[inline]
    pub fn val(&self) -> T {
        self.next.fit(self.width)
    }
}

impl<const ROLE: u8, T: Synth> Default for Signal<ROLE, T> {
    fn default() -> Self {
        Self::new(T::BITS as u32)
    }
}

impl<const ROLE: u8, T> Logic for Signal<ROLE, T> {
    fn update(&mut self) {}
}

impl<const ROLE: u8, T: Value> Block for Signal<ROLE, T> {
    fn connect_all(&mut self) {}

    /// A parent runs before its children, so a changed input needs no further pass.
    #[inline]
    fn update_all(&mut self) {
        if ROLE != IN {
            self.changed = self.next != self.last_pass;
            if self.changed {
                self.last_pass.clone_from(&self.next);
            }
        }
    }

    #[inline]
    fn has_changed(&self) -> bool {
        ROLE != IN && self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        let kind = [AtomKind::InputParameter, AtomKind::OutputParameter, AtomKind::LocalSignal]
            [ROLE as usize];
        let width = self.width;
        probe.visit_atom(
            name,
            &Description { kind, width, descriptor: T::descriptor(width), value: self.val().hex() },
        );
    }
}
