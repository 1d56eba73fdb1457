use super::control::Shift;
use crate::kit::*;

module! {
    /// Doubles or halves a size with one bit a level.
    pub struct ShiftRegister(levels: u32) {
        /// The shift or load takes effect on this edge.
        pub step: In<bool>,
        /// What the register does on a step.
        pub shift: In<Shift>,
        /// The size that a load takes.
        pub load: In[levels],
        /// The size in the register.
        pub value: Out[levels],
        /// Holds the size.
        size: Reg[levels],
    }
}

impl Logic for ShiftRegister {
    #[hdl_gen]
    fn update(&mut self) {
        if self.step.val() {
            match self.shift.val() {
                Shift::Load => self.size.d.next = self.load.val(),
                Shift::Up => self.size.d.next = self.size.q.val() << 1,
                Shift::Down => self.size.d.next = self.size.q.val() >> 1,
                _ => self.size.d.next = self.size.q.val(),
            }
        }
        self.value.next = self.size.q.val();
    }
}
