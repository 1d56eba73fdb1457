//! What a module is made of, and how it runs without rust-hdl's scheduler, which is ten times slower.

use std::ops::{Deref, DerefMut};

use super::{Field, Link, Node, Role, ast};

/// A module, or any field of one.
pub trait Part {
    /// Before its module's kernel runs: a register offers to keep its value.
    fn hold(&mut self) {}

    /// Runs every kernel once, parents first, and says whether a signal changed.
    fn settle(&mut self) -> bool {
        false
    }

    /// A rising edge, once all has settled.
    fn edge(&mut self, _edge: &mut Edge) {}

    fn power_up(&mut self, _garbage: &mut Garbage) {}

    /// Adds itself to `parent`, with the name and the doc comment of its field.
    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node);
}

/// A rising edge of the clock, and what the RAMs do on it.
#[derive(Default)]
pub struct Edge {
    pub reset: bool,
    pub reads: u32,
    pub writes: u32,
    /// Inside a [`Checked`](super::Checked): the word that each RAM clears in place of its own accesses.
    pub scrub: Option<usize>,
    /// A RAM holds a word that it has read with wrong parity.
    pub wrong: bool,
    /// The RAMs that have taken this edge so far.
    pub rams: usize,
    pub flip: Option<Flip>,
}

/// A bit that changes by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flip {
    /// The RAM's place among all of the core's.
    pub ram: usize,
    /// The word's address.
    pub word: usize,
    /// The bit. That above the data is the parity bit.
    pub bit: usize,
}

/// Runs every kernel until no signal changes.
pub fn settle(top: &mut (impl Part + ?Sized)) {
    const DEEPEST_CHAIN: usize = 100;
    assert!((0..DEEPEST_CHAIN).any(|_| !top.settle()), "the kernels form a combinational loop");
}

/// What registers hold at power-up, so that a missing reset shows in simulation.
pub struct Garbage(pub u64);

impl Garbage {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(1);
        Self::scramble(self.0)
    }

    #[inline]
    pub fn scramble(seed: u64) -> u64 {
        let spread = |bits: u64| (bits ^ bits >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        spread(spread(!seed)).rotate_left(32)
    }
}

/// A child or a port that only some configurations have. A kernel names it under `if part.any()`.
pub struct Maybe<P>(Option<P>);

impl<P> Maybe<P> {
    pub fn when(present: bool, build: impl FnOnce() -> P) -> Self {
        Self(present.then(build))
    }

    #[inline]
    pub fn any(&self) -> bool {
        self.0.is_some()
    }
}

impl<P> Deref for Maybe<P> {
    type Target = P;

    #[inline]
    fn deref(&self) -> &P {
        self.0.as_ref().expect("the kernel asked whether there is any")
    }
}

impl<P> DerefMut for Maybe<P> {
    #[inline]
    fn deref_mut(&mut self) -> &mut P {
        self.0.as_mut().expect("the kernel asked whether there is any")
    }
}

impl<P: Link> Link for Maybe<P> {
    fn link(own: &mut Self, inner: &mut Self) {
        own.0.iter_mut().for_each(|own| P::link(own, inner));
    }

    fn join(one: &mut Self, other: &mut Self) {
        one.0.iter_mut().for_each(|one| P::join(one, other));
    }

    fn flip(&mut self) {
        self.0.iter_mut().for_each(P::flip);
    }

    fn link_hdl(_: &str, one: &str, other: &str) -> Vec<ast::Connection> {
        P::link_hdl("", one, other)
    }
}

/// A module whose field `pins` holds all its ports.
pub trait Pinned<P>: Part {
    fn pins(&self) -> &P;
    fn pins_mut(&mut self) -> &mut P;
}

/// Whichever module a configuration picks, of those with the ports `P`. It prints as that module.
pub struct Any<P>(Box<dyn Pinned<P>>);

impl<P> Any<P> {
    pub fn of(module: impl Pinned<P> + 'static) -> Self {
        Self(Box::new(module))
    }
}

impl<P> Deref for Any<P> {
    type Target = P;

    #[inline]
    fn deref(&self) -> &P {
        self.0.pins()
    }
}

impl<P> DerefMut for Any<P> {
    #[inline]
    fn deref_mut(&mut self) -> &mut P {
        self.0.pins_mut()
    }
}

/// The methods of [`Part`] that a container passes on to each of its `$parts`.
macro_rules! pass_on {
    ($container:ident => $parts:expr) => {
        #[inline]
        fn hold(&mut $container) {
            $parts.for_each(|part| part.hold());
        }

        #[inline]
        fn settle(&mut $container) -> bool {
            $parts.fold(false, |changed, part| part.settle() | changed)
        }

        #[inline]
        fn edge(&mut $container, edge: &mut Edge) {
            $parts.for_each(|part| part.edge(edge));
        }

        fn power_up(&mut $container, garbage: &mut Garbage) {
            $parts.for_each(|part| part.power_up(garbage));
        }
    };
}

/// The name of one of a row of parts: `lanes_2`, but `p2` after a single letter.
pub fn indexed(name: &str, index: usize) -> String {
    let is_a_letter = name.rsplit('_').next().is_some_and(|word| word.len() == 1);
    format!("{name}{}{index}", if is_a_letter { "" } else { "_" })
}

impl<P: Part> Part for Vec<P> {
    pass_on!(self => self.iter_mut());

    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node) {
        for (index, part) in self.iter().enumerate() {
            part.outline(&indexed(name, index), comment, parent);
        }
    }
}

impl<P: Part> Part for Maybe<P> {
    pass_on!(self => self.0.iter_mut());

    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node) {
        let present = u8::from(self.any()).to_string();
        parent.fields.push(Field::new(name, comment, Role::Param, 0, present));
        self.0.iter().for_each(|part| part.outline(name, comment, parent));
    }
}

impl<P> Part for Any<P> {
    pass_on!(self => std::iter::once(&mut self.0));

    fn outline(&self, name: &str, comment: &'static str, parent: &mut Node) {
        self.0.outline(name, comment, parent);
    }
}
