//! The flip-flop.

use super::*;

/// Takes `d` on a rising edge, and keeps its value where the kernel assigns none.
///
/// It powers up as garbage. Reset is synchronous, and acts only on a register with a value for it.
pub struct Reg<T = Word> {
    pub d: In<T>,
    pub q: Out<T>,
    reset: Option<T>,
}

impl<T: Value> Reg<T> {
    pub fn new(width: u32) -> Self {
        Self { d: In::new(width), q: Out::new(width), reset: None }
    }

    pub fn with_reset(self, value: impl Into<T>) -> Self {
        Self { reset: Some(value.into().fit(self.q.width())), ..self }
    }
}

impl Reg<bool> {
    /// A flag that is always low unless `present`, as for [`In::when`].
    pub fn when(present: bool) -> Self {
        Self { d: In::when(present), q: Out::when(present), reset: None }
    }
}

impl<T: Narrow> Default for Reg<T> {
    fn default() -> Self {
        Self::new(T::BITS)
    }
}

impl<T: Value> Part for Reg<T> {
    #[inline]
    fn hold(&mut self) {
        self.d.next.clone_from(&self.q.next);
    }

    #[inline]
    fn edge(&mut self, edge: &mut Edge) {
        self.q.next = match &self.reset {
            Some(value) if edge.reset => value.clone(),
            _ => self.d.val(),
        };
    }

    fn power_up(&mut self, garbage: &mut Garbage) {
        self.q.next = T::garbage(garbage, self.q.width());
    }

    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node) {
        let number = |value: &T| u64::from_str_radix(&value.hex(), 16).expect("at most 64 bits");
        let role = Role::Register { reset: self.reset.as_ref().map(number) };
        parent.fields.push(self.q.field(name, comment, role));
    }
}
