use hwalloc_spec::Config;

use crate::kit::*;

module! {
    /// Turns bytes into chunks. It saturates at all ones, which is more than the heap has, so only
    /// the bits of a size that can fit go through the adder.
    pub struct ChunkCounter(config: &Config) {
        let size_bits = config.levels() + config.block_shift();

        /// log2 of a chunk.
        shift: Param[config.block_shift()],
        /// The bits of a size that can fit.
        size_bits: Param[size_bits],
        /// More chunks than the heap has.
        longest: Const[u64::MAX, config.levels()],
        /// The bytes asked for, from 1 up.
        pub size: In[32],
        /// Saturates the count of chunks, whatever the size.
        pub to_the_end: In<bool>,
        /// The chunks that hold size, less one.
        pub span: Out[config.levels()],
        /// The bits of size that can fit.
        low_size: Local[size_bits],
        /// The bits of size that can fit, less one.
        last_byte: Local[size_bits],
    }
}

impl Logic for ChunkCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.low_size.next = self.size.val();
        self.last_byte.next = self.low_size.val() - 1;
        if self.to_the_end.val() || (self.size.val() >> self.size_bits.val()).any() {
            self.span.next = self.longest.val();
        } else {
            self.span.next = self.last_byte.val() >> self.shift.val();
        }
    }
}
