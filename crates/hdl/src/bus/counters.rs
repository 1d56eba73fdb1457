use hwalloc_spec::{Config, Status};

use crate::kit::*;

#[derive(LogicBlock)]
pub struct Counters {
    about: About,
    shift: Param,
    status_ok: Const,
    status_out_of_memory: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub clear: In<bool>,
    pub alloc_done: In<bool>,
    pub free_done: In<bool>,
    pub init_done: In<bool>,
    pub status: In,
    pub blocks: In,
    pub in_use: Out,
    pub peak: Out,
    pub failed_allocs: Out,
    pub bad_frees: Out,
    pub settling: Out<bool>,
    used: Reg,
    most: Reg,
    failed: Reg,
    refused: Reg,
    grown: Reg<bool>,
}

impl Counters {
    pub fn new(config: &Config) -> Self {
        Self {
            about: About::new(
                "counters",
                "Counts bytes in use, their peak, failed allocs and bad frees.\n\
                 The peak follows an alloc one cycle late, while settling is high.",
            ),
            shift: config.block_shift().into(),
            status_ok: Const::new(Status::Ok as u8, 2),
            status_out_of_memory: Const::new(Status::OutOfMemory as u8, 2),
            clk: In::default(),
            rst: In::default(),
            clear: In::default(),
            alloc_done: In::default(),
            free_done: In::default(),
            init_done: In::default(),
            status: In::new(2),
            blocks: In::new(config.levels()),
            in_use: Out::new(32),
            peak: Out::new(32),
            failed_allocs: Out::new(32),
            bad_frees: Out::new(32),
            settling: Out::default(),
            used: Reg::new(config.levels()),
            most: Reg::new(config.levels()),
            failed: Reg::new(32),
            refused: Reg::new(32),
            grown: Reg::default(),
        }
    }
}

impl Logic for Counters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, used, most, failed, refused, grown);
        self.grown.d.next = self.alloc_done.val();
        if self.clear.val() || self.used.q.val() > self.most.q.val() {
            self.most.d.next = self.used.q.val();
        }
        if self.status.val() == self.status_ok.val() {
            if self.alloc_done.val() {
                self.used.d.next = self.used.q.val() + self.blocks.val();
            } else if self.free_done.val() {
                self.used.d.next = self.used.q.val() - self.blocks.val();
            }
        }
        if self.rst.val() || (self.init_done.val() && self.status.val() == self.status_ok.val()) {
            self.used.d.next = 0.into();
            self.most.d.next = 0.into();
        }

        if self.alloc_done.val() && self.status.val() == self.status_out_of_memory.val() {
            self.failed.d.next = self.failed.q.val() + 1;
        }
        if self.free_done.val() && self.status.val() != self.status_ok.val() {
            self.refused.d.next = self.refused.q.val() + 1;
        }
        if self.rst.val() || self.clear.val() {
            self.failed.d.next = 0.into();
            self.refused.d.next = 0.into();
        }

        self.in_use.next = self.used.q.val() << self.shift.val();
        self.peak.next = self.most.q.val() << self.shift.val();
        self.failed_allocs.next = self.failed.q.val();
        self.bad_frees.next = self.refused.q.val();
        self.settling.next = self.grown.q.val();
    }
}
