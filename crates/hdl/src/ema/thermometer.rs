use crate::kit::*;

#[derive(LogicBlock)]
pub struct Thermometer {
    about: About,
    ones: Const,
    pub position: In,
    pub onward: Out,
}

impl Thermometer {
    pub fn new(position_bits: u32, lines: u32) -> Self {
        Self {
            about: About::new("thermometer", "Bit i of onward says that i is at least position."),
            ones: Const::new(u64::MAX, lines),
            position: In::new(position_bits),
            onward: Out::new(lines),
        }
    }
}

impl Logic for Thermometer {
    #[hdl_gen]
    fn update(&mut self) {
        self.onward.next = self.ones.val() << self.position.val();
    }
}
