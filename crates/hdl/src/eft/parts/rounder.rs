use hwalloc_spec::Config;

use crate::{eft::Widths, kit::*};

module! {
    /// Rounds bytes up to minimum blocks. Only the bits of a size that can fit go through the adder.
    pub struct Rounder(config: &Config) {
        let (shift, length) = (config.block_shift(), Widths::of(config).length);

        /// log2 of the minimum block.
        shift: Param[shift],
        /// The bits of a length.
        length_bits: Param[length],
        /// The bits of an offset within a minimum block.
        block_mask: Const[config.min_block() - 1, shift],
        /// A size in bytes.
        pub size: In[32],
        /// The fewest minimum blocks that hold size.
        pub blocks: Out[length],
        /// size needs more minimum blocks than a length can hold, and so than the heap has.
        pub oversize: Out<bool>,
        /// The whole minimum blocks in size, as far as a length goes.
        whole: Local[length],
    }
}

impl Logic for Rounder {
    #[hdl_gen]
    fn update(&mut self) {
        self.whole.next = self.size.val() >> self.shift.val();
        self.blocks.next = self.whole.val() + (self.size.val() & self.block_mask.val()).any();
        self.oversize.next = (self.size.val() >> (self.shift.val() + self.length_bits.val())).any()
            || (!(!self.whole.val()).any() && (self.size.val() & self.block_mask.val()).any());
    }
}
