use super::control::Shift;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct ShiftRegister {
    about: About,
    pub clk: In<bool>,
    pub step: In<bool>,
    pub shift: In<Shift>,
    pub load: In,
    pub value: Out,
    size: Reg,
}

impl ShiftRegister {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new("shift_register", "Doubles or halves a size with one bit a level."),
            clk: In::default(),
            step: In::default(),
            shift: In::default(),
            load: In::new(levels),
            value: Out::new(levels),
            size: Reg::new(levels),
        }
    }
}

impl Logic for ShiftRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, size);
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
