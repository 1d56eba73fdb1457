use hwalloc_spec::Fit;

use crate::kit::*;

/// Levels that double the window, and for an exact fit as many again that add the remainder's bits.
pub fn stages(chunks: u32, fit: Fit) -> u32 {
    chunks.ilog2() * if fit == Fit::Exact { 2 } else { 1 }
}

#[derive(LogicBlock)]
pub struct OrPrefix {
    about: About,
    stages: Param,
    shifts: Vec<Param>,
    pub used: In<Wide>,
    pub active: In<bool>,
    pub selected: In,
    pub free_window: Out<Wide>,
    free: Local<Wide>,
    level: Vec<Local<Wide>>,
}

impl OrPrefix {
    pub fn new(chunks: u32, fit: Fit) -> Self {
        let stages = stages(chunks, fit);
        Self {
            about: About::new(
                "or_prefix",
                "Bit i of free_window says that the window from chunk i up is free; all are 0 unless active.\n\
                 A selected level ORs each node with one a fixed distance further on, and so lengthens the\n\
                 window by that distance. A used chunk just past the end stops windows that overhang it.",
            ),
            stages: stages.into(),
            shifts: (0..stages).map(|stage| (1 << (stage % chunks.ilog2())).into()).collect(),
            used: In::new(chunks),
            active: In::default(),
            selected: In::new(stages),
            free_window: Out::new(chunks),
            free: Local::new(chunks + 1),
            level: (0..=stages).map(|_| Local::new(chunks + 1)).collect(),
        }
    }
}

impl Logic for OrPrefix {
    #[hdl_gen]
    fn update(&mut self) {
        // One bit wider than the heap, so inverting it marks the chunk past the end as used.
        if self.active.val() {
            self.free.next = !self.used.val();
        } else {
            self.free.next = 0.into();
        }
        self.level[0].next = !self.free.val();
        for i in 0..self.stages.val() {
            if self.selected.val().get_bit(i) {
                self.level[i + 1].next =
                    self.level[i].val() | self.level[i].val() >> self.shifts[i].val();
            } else {
                self.level[i + 1].next = self.level[i].val();
            }
        }
        self.free_window.next = !self.level[self.stages.val()].val();
    }
}
