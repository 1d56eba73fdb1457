use crate::kit::*;

module! {
    /// One flip-flop a chunk: 1 is used, 0 is free.
    pub struct BitVector(chunks: u32) {
        /// Frees every chunk.
        pub clear: In<bool>,
        /// Loads the vector from `inverted` on this edge.
        pub write: In<bool>,
        /// The vector with one block inverted.
        pub inverted: In<Wide>[chunks],
        /// One bit a chunk: it is used.
        pub used: Out<Wide>[chunks],
        /// The vector's flip-flops.
        chunks: Reg<Wide>[chunks],
    }
}

impl Logic for BitVector {
    #[hdl_gen]
    fn update(&mut self) {
        if self.clear.val() {
            self.chunks.d.next = 0.into();
        } else if self.write.val() {
            self.chunks.d.next = self.inverted.val();
        }
        self.used.next = self.chunks.q.val();
    }
}
