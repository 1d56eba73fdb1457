use hwalloc_spec::Fit;

use crate::kit::*;

/// Levels that double the window, and for an exact fit as many again that add the remainder's bits.
pub fn stages(chunks: u32, fit: Fit) -> u32 {
    chunks.ilog2() * if fit == Fit::Exact { 2 } else { 1 }
}

module! {
    /// Finds every free window at once. Level j + 1 ORs each node of level j with the one 2^j further
    /// on, if selected, and so doubles the window. For an exact fit, further levels each lengthen the
    /// window by a smaller power of two.
    pub struct OrPrefix(chunks: u32, fit: Fit) {
        let doublings = chunks.ilog2();
        let extensions = stages(chunks, fit) - doublings;
        let nodes = || (0..=doublings).map(|level| chunks + 1 - (1 << level));

        /// The levels that double the window.
        doublings: Param[doublings],
        /// The levels that lengthen the window by a smaller power of two.
        extensions: Param[extensions],
        /// By level: the windows that fit the heap.
        nodes: Vec<Param> = nodes().map(Param::new).collect(),
        /// One bit a chunk: it is used.
        pub used: In<Wide>[chunks],
        /// A search is under way. While this is low, no window is free.
        pub active: In<bool>,
        /// One bit a level: it is selected. Of the levels that double, the selected must be the lowest.
        pub selected: In[doublings + extensions],
        /// Bit i says that the window from chunk i up is free.
        pub free_window: Out<Wide>[chunks],
        /// By level: the windows with a used chunk.
        level: Vec<Local<Wide>> = nodes().map(Local::new).collect(),
        /// By level: the free windows among the nodes that the next level lacks.
        last_windows: Vec<Local<Wide>> = (0..doublings).map(|level| Local::new(1 << level)).collect(),
        /// By extension: the free windows.
        extended: Vec<Local<Wide>> = (0..=extensions).map(|_| Local::new(chunks)).collect(),
        /// The chunks that a window may take.
        free: Local<Wide>[chunks],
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
