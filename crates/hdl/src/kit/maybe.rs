//! A part that only some configurations have.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use rust_hdl::prelude::{Block, Logic, Probe};

/// A kernel reaches it with `for i in 0..part.len()`, or by name under a `Param` that says it is there.
pub struct Maybe<B>(Option<B>);

impl<B> Maybe<B> {
    pub fn when(present: bool, build: impl FnOnce() -> B) -> Self {
        Self(present.then(build))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_slice().len()
    }
}

impl<B> Index<usize> for Maybe<B> {
    type Output = B;

    #[inline]
    fn index(&self, index: usize) -> &B {
        &self.0.as_slice()[index]
    }
}

impl<B> IndexMut<usize> for Maybe<B> {
    #[inline]
    fn index_mut(&mut self, index: usize) -> &mut B {
        &mut self.0.as_mut_slice()[index]
    }
}

impl<B> Deref for Maybe<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self[0]
    }
}

impl<B> DerefMut for Maybe<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self[0]
    }
}

impl<B> Logic for Maybe<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Maybe<B> {
    fn connect_all(&mut self) {}

    #[inline]
    fn update_all(&mut self) {
        self.0.iter_mut().for_each(B::update_all);
    }

    #[inline]
    fn has_changed(&self) -> bool {
        self.0.as_ref().is_some_and(B::has_changed)
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.iter().for_each(|part| part.accept(name, probe));
    }
}
