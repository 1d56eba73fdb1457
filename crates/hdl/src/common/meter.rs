use crate::kit::*;

/// Extra outputs, for a bus wrapper's counters.
#[derive(LogicBlock)]
pub struct MeterPort {
    /// High once for each successful alloc or free, at the latest when `req_ready` returns.
    pub valid: Out<bool>,
    /// That block's size, in minimum blocks.
    pub blocks: Out,
}

impl MeterPort {
    pub fn new(levels: u32) -> Self {
        Self { valid: Out::default(), blocks: Out::new(levels) }
    }
}

impl Logic for MeterPort {
    fn update(&mut self) {}
}

#[derive(LogicBlock)]
pub struct Meter {
    about: About,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub succeeded: In<bool>,
    pub size: In,
    pub out: MeterPort,
    valid: Reg<bool>,
    blocks: Reg,
}

impl Meter {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new(
                "meter",
                "Reports the size of each block granted or freed, a cycle later.",
            ),
            clk: In::default(),
            rst: In::default(),
            succeeded: In::default(),
            size: In::new(levels),
            out: MeterPort::new(levels),
            valid: Reg::default(),
            blocks: Reg::new(levels),
        }
    }
}

impl Logic for Meter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, valid, blocks);
        self.valid.d.next = self.succeeded.val() && !self.rst.val();
        self.blocks.d.next = self.size.val();
        self.out.valid.next = self.valid.q.val();
        self.out.blocks.next = self.blocks.q.val();
    }
}
