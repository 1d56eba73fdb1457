//! The flip-flop.

use super::{signal::Value, *};

/// Takes `d` on a rising edge. It has no initial value: a kernel ends with its synchronous reset.
///
/// The printer writes it in place, as `name_q <= name_d`.
#[derive(LogicBlock)]
pub struct Reg<T: Value = Word> {
    about: About,
    pub clock: In<bool>,
    pub d: In<T>,
    pub q: Out<T>,
    _clock_was_high: bool,
}

impl<T: Value> Reg<T> {
    pub fn new(width: u32) -> Self {
        Self {
            about: About::new(tag::REGISTER, ""),
            clock: In::default(),
            d: In::new(width),
            q: Out::new(width),
            _clock_was_high: false,
        }
    }
}

impl<T: Synth> Default for Reg<T> {
    fn default() -> Self {
        Self::new(T::BITS as u32)
    }
}

impl<T: Value> Logic for Reg<T> {
    #[inline]
    fn update(&mut self) {
        if self.clock.val() && !self._clock_was_high {
            self.q.next = self.d.val();
        }
        self._clock_was_high = self.clock.val();
    }
}
