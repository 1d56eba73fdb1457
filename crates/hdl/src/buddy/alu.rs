use crate::kit::*;

#[derive(LogicBlock)]
pub struct Alu {
    about: About,
    pub block: In,
    pub size: In,
    pub candidate: In,
    pub limit: In,
    pub buddy: Out,
    pub parent: Out,
    pub following: Out,
    pub in_heap: Out<bool>,
}

impl Alu {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new(
                "alu",
                "XOR finds a buddy, addition the following block, and subtraction the heap's end.\n\
                 Each has its own output: an operation select would cost more than it shares.",
            ),
            block: In::new(levels),
            size: In::new(levels),
            candidate: In::new(levels),
            limit: In::new(levels),
            buddy: Out::new(levels),
            parent: Out::new(levels),
            following: Out::new(levels),
            in_heap: Out::default(),
        }
    }
}

impl Logic for Alu {
    #[hdl_gen]
    fn update(&mut self) {
        self.buddy.next = self.block.val() ^ self.size.val();
        self.parent.next = self.block.val() & !self.size.val();
        self.following.next = self.block.val() + self.size.val();
        self.in_heap.next = self.candidate.val() < self.limit.val();
    }
}
