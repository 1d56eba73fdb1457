//! Values fixed when a module is built.

use rust_hdl::prelude::{AtomKind, Block, Logic, Probe, TypeDescriptor, TypeKind};

use super::{
    Word,
    signal::{Description, Value},
    tag,
};

/// A number or switch that shapes the circuit. The printer folds it away, dead branches included.
pub struct Param<T = usize>(T);

/// A value in the circuit, printed as a named `localparam`.
pub struct Const(Word);

impl<T: Copy> Param<T> {
    #[inline]
    pub fn val(&self) -> T {
        self.0
    }
}

impl From<u32> for Param {
    fn from(number: u32) -> Self {
        Self(number as usize)
    }
}

impl From<u64> for Param<u64> {
    fn from(bits: u64) -> Self {
        Self(bits)
    }
}

impl From<bool> for Param<bool> {
    fn from(switch: bool) -> Self {
        Self(switch)
    }
}

impl Const {
    /// Cuts `value` to `width` bits.
    pub fn new(value: impl Into<u64>, width: u32) -> Self {
        Self(Word::new(value.into(), width.max(1) as usize))
    }

    #[inline]
    pub fn val(&self) -> Word {
        self.0
    }

    fn describe(&self) -> Description {
        let width = self.0.width();
        Description {
            kind: AtomKind::Constant,
            width,
            descriptor: Word::descriptor(width),
            value: self.0.hex(),
        }
    }
}

impl<T: Copy + TryInto<u64, Error: std::fmt::Debug>> Param<T> {
    fn describe(&self) -> Description {
        marker(tag::PARAM, format!("{:x}", self.0.try_into().expect("usize has at most 64 bits")))
    }
}

pub(super) fn marker(tag: &str, value: String) -> Description {
    let descriptor = TypeDescriptor { name: tag.into(), kind: TypeKind::Bits(0) };
    Description { kind: AtomKind::Constant, width: 0, descriptor, value }
}

/// Makes a block of a type that never changes and has a `describe` method.
macro_rules! unchanging_block {
    ($($name:ty),+) => {$(
        impl Logic for $name {
            fn update(&mut self) {}
        }

        impl Block for $name {
            fn connect_all(&mut self) {}
            fn update_all(&mut self) {}
            fn has_changed(&self) -> bool {
                false
            }
            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                probe.visit_atom(name, &self.describe());
            }
        }
    )+};
}
unchanging_block!(Param<usize>, Param<u64>, Param<bool>, Const, super::About);
