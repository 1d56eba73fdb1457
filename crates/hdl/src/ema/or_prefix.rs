use hwalloc_spec::Fit;

use crate::kit::*;

/// Levels that double the window, and for an exact fit as many again that add the remainder's bits.
pub fn stages(chunks: u32, fit: Fit) -> u32 {
    chunks.ilog2() * if fit == Fit::Exact { 2 } else { 1 }
}

#[derive(LogicBlock)]
pub struct OrPrefix {
    about: About,
    doublings: Param,
    extensions: Param,
    nodes: Vec<Param>,
    pub used: In<Wide>,
    pub active: In<bool>,
    pub selected: In,
    pub free_window: Out<Wide>,
    level: Vec<Local<Wide>>,
    /// By level: the free windows among the nodes that the next level lacks.
    last_windows: Vec<Local<Wide>>,
    extended: Vec<Local<Wide>>,
    free: Local<Wide>,
}

impl OrPrefix {
    pub fn new(chunks: u32, fit: Fit) -> Self {
        let doublings = chunks.ilog2();
        let extensions = stages(chunks, fit) - doublings;
        let nodes = || (0..=doublings).map(|level| chunks + 1 - (1 << level));
        Self {
            about: About::new(
                "or_prefix",
                "Bit i of free_window says that the window from chunk i up is free; all are 0 unless active.\n\
                 Level j + 1 ORs each node of level j with the one 2^j further on, if selected, and so doubles\n\
                 the window; the selected levels must be the lowest ones. For an exact fit, further bits of\n\
                 selected each lengthen the window by a smaller power of two.",
            ),
            doublings: doublings.into(),
            extensions: extensions.into(),
            nodes: nodes().map(Param::from).collect(),
            used: In::new(chunks),
            active: In::default(),
            selected: In::new(doublings + extensions),
            free_window: Out::new(chunks),
            level: nodes().map(Local::new).collect(),
            last_windows: (0..doublings).map(|level| Local::new(1 << level)).collect(),
            extended: (0..=extensions).map(|_| Local::new(chunks)).collect(),
            free: Local::new(chunks),
        }
    }
}

impl Logic for OrPrefix {
    #[hdl_gen]
    fn update(&mut self) {
        if self.active.val() {
            self.free.next = !self.used.val();
        } else {
            self.free.next = 0.into();
        }
        self.level[0].next = !self.free.val();
        for j in 0..self.doublings.val() {
            if self.selected.val().get_bit(j) {
                self.level[j + 1].next = self.level[j].val() | self.level[j].val() >> (1 << j);
                self.last_windows[j].next = 0.into();
            } else {
                self.level[j + 1].next = self.level[j].val();
                self.last_windows[j].next = !self.level[j].val() >> self.nodes[j + 1].val();
            }
        }

        self.extended[0].next = 0.into();
        for j in 0..self.doublings.val() {
            self.extended[0].next = self.extended[0].val() << (1 << j) | self.last_windows[j].val();
        }
        self.extended[0].next = self.extended[0].val() << self.nodes[self.doublings.val()].val()
            | !self.level[self.doublings.val()].val();
        for j in 0..self.extensions.val() {
            if self.selected.val().get_bit(self.doublings.val() + j) {
                self.extended[j + 1].next =
                    self.extended[j].val() & self.extended[j].val() >> (1 << j);
            } else {
                self.extended[j + 1].next = self.extended[j].val();
            }
        }
        self.free_window.next = self.extended[self.extensions.val()].val();
    }
}
