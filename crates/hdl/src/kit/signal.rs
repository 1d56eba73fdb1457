//! Ports and wires.

use super::{Field, Garbage, Node, Part, Role, Word, ast::Connection};

/// What a signal can carry: a `bool`, an enum from `states!`, a [`Word`] or a [`super::Wide`].
pub trait Value: Clone + PartialEq {
    /// An enum's variants, each with its comment.
    const VARIANTS: &[(&str, &str)] = &[];

    fn garbage(source: &mut Garbage, width: usize) -> Self;
    fn fit(&self, width: usize) -> Self;
    fn hex(&self) -> String;
}

/// A value whose type gives its width.
pub trait Narrow: Copy + PartialEq + Into<Word> + 'static {
    const ALL: &[Self];
    const NAMES: &[(&str, &str)] = &[];
    const BITS: u32 = Self::ALL.len().next_power_of_two().ilog2();
}

impl Narrow for bool {
    const ALL: &[Self] = &[false, true];
}

impl<T: Narrow> Value for T {
    const VARIANTS: &[(&str, &str)] = T::NAMES;

    fn garbage(source: &mut Garbage, _: usize) -> Self {
        T::ALL[(source.word() % T::ALL.len() as u64) as usize]
    }

    #[inline]
    fn fit(&self, width: usize) -> Self {
        if width == 0 { T::ALL[0] } else { *self }
    }

    fn hex(&self) -> String {
        (*self).into().hex()
    }
}

/// A pin, or a port of them, that a kernel can connect as a whole.
pub trait Link {
    /// Passes a module's `own` port through to a child.
    fn link(own: &mut Self, inner: &mut Self);

    /// Connects two children, of which one has the port flipped.
    fn join(one: &mut Self, other: &mut Self);

    fn flip(&mut self);

    /// The same port as the module at its other end has it.
    fn flipped(mut self) -> Self
    where
        Self: Sized,
    {
        self.flip();
        self
    }

    /// The pairs of pins, for `#[hdl_gen]`. The printer sees for itself which of each is the driver.
    fn link_hdl(_: &str, one: &str, other: &str) -> Vec<Connection>;

    fn join_hdl(_: &str, one: &str, other: &str) -> Vec<Connection> {
        Self::link_hdl("", one, other)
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
    is_input: bool,
    kept: bool,
}

impl<const ROLE: u8, T: Value> Signal<ROLE, T> {
    /// Verilog has no empty vector, so a width of 0 gets one bit.
    pub fn new(width: u32) -> Self {
        let width = width.max(1) as usize;
        let next = T::garbage(&mut Garbage(0), width);
        Self { last_pass: next.clone(), next, width, is_input: ROLE == IN, kept: false }
    }

    #[inline]
    pub fn val(&self) -> T {
        self.next.fit(self.width)
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn field(&self, name: &str, comment: &'static str, role: Role) -> Field {
        Field {
            variants: T::VARIANTS,
            kept: self.kept,
            ..Field::new(name, comment, role, self.width, self.val().hex())
        }
    }
}

impl<T: Value> Local<T> {
    /// A wire that synthesis must keep. A mapper takes a RAM's or a carry chain's output for early,
    /// and may bury it in the logic before this wire; so let such a signal come in only after it.
    pub fn kept(width: u32) -> Self {
        Self { kept: true, ..Self::new(width) }
    }
}

impl<const ROLE: u8> Signal<ROLE, bool> {
    /// A flag that is always low unless `present`. The printer then folds it away, like a `Param`.
    pub fn when(present: bool) -> Self {
        Self { width: present.into(), ..Self::default() }
    }
}

impl<const ROLE: u8, T: Narrow> Default for Signal<ROLE, T> {
    fn default() -> Self {
        Self::new(T::BITS)
    }
}

impl<const ROLE: u8, T: Value> Part for Signal<ROLE, T> {
    /// A parent runs before its children, so a changed input needs no further pass.
    #[inline]
    fn settle(&mut self) -> bool {
        let changed = !self.is_input && self.next != self.last_pass;
        if changed {
            self.last_pass.clone_from(&self.next);
        }
        changed
    }

    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node) {
        let role = match ROLE {
            LOCAL => Role::Local,
            _ if self.is_input => Role::Input,
            _ => Role::Output,
        };
        parent.fields.push(self.field(name, comment, role));
    }
}

impl<const ROLE: u8, T: Value> Link for Signal<ROLE, T> {
    #[inline]
    fn link(own: &mut Self, inner: &mut Self) {
        if own.is_input { inner.next = own.val() } else { own.next = inner.val() }
    }

    #[inline]
    fn join(one: &mut Self, other: &mut Self) {
        if one.is_input { one.next = other.val() } else { other.next = one.val() }
    }

    fn flip(&mut self) {
        self.is_input = !self.is_input;
    }

    fn link_hdl(_: &str, one: &str, other: &str) -> Vec<Connection> {
        vec![[one.into(), other.into()]]
    }
}
