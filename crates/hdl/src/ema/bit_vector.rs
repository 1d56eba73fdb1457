use crate::kit::*;

#[derive(LogicBlock)]
pub struct BitVector {
    about: About,
    pub clk: In<bool>,
    pub clear: In<bool>,
    pub write: In<bool>,
    pub inverted: In<Wide>,
    pub used: Out<Wide>,
    chunks: Reg<Wide>,
}

impl BitVector {
    pub fn new(chunks: u32) -> Self {
        Self {
            about: About::new("bit_vector", "One flip-flop a chunk: 1 is used, 0 is free."),
            clk: In::default(),
            clear: In::default(),
            write: In::default(),
            inverted: In::new(chunks),
            used: Out::new(chunks),
            chunks: Reg::new(chunks),
        }
    }
}

impl Logic for BitVector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, chunks);
        if self.clear.val() {
            self.chunks.d.next = 0.into();
        } else if self.write.val() {
            self.chunks.d.next = self.inverted.val();
        }
        self.used.next = self.chunks.q.val();
    }
}
