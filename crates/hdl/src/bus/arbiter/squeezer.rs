use hwalloc_spec::{Config, Op};

use crate::kit::*;

module! {
    /// Gives a request operands that get the same answer, and in which most bits are constants. So
    /// there is less to hold for each port, and less to choose from on the way into the core.
    pub struct Squeezer(config: &Config) {
        let size_bits = (config.levels() + config.block_shift()).max(config.count_bits()).min(31);
        let origin = config.base().wrapping_add(config.header());
        let last = origin.wrapping_add((config.heap() - u64::from(config.min_block())) as u32);
        let varying = u32::MAX.unbounded_shr((origin ^ last).leading_zeros()) & !(config.min_block() - 1);
        let is_only_for_blocks = !config.serves(Op::Aligned) && !config.description().books_in_memory;

        /// The bits of a size that is not far too large.
        size_bits: Param[size_bits],
        /// Those bits, in place.
        size_mask: Const[(1u32 << size_bits) - 1, 32],
        /// Whether an address matters only if a block can start there, and its top bit can say that none can.
        squeezes_addr: Param<bool>[is_only_for_blocks && varying >> 31 == 0 && origin <= last],
        /// The bits in which the addresses of blocks differ.
        varying: Const[varying, 32],
        /// The other bits of each of them.
        fixed: Const[origin & !varying, 32],
        /// The top bit of an address.
        top: Const[1u32 << 31, 32],
        /// The request's req_size.
        pub size: In[32],
        /// The request's req_addr.
        pub addr: In[32],
        /// A size that gets the same answer.
        pub squeezed_size: Out[32],
        /// An address that gets the same answer.
        pub squeezed_addr: Out[32],
    }
}

impl Logic for Squeezer {
    #[hdl_gen]
    fn update(&mut self) {
        self.squeezed_size.next = self.size.val() & self.size_mask.val();
        self.squeezed_size.next = self
            .squeezed_size
            .val()
            .replace_bit(self.size_bits.val(), (self.size.val() >> self.size_bits.val()).any());
        if !self.squeezes_addr.val() {
            self.squeezed_addr.next = self.addr.val();
        } else if self.addr.val() & !self.varying.val() == self.fixed.val() {
            self.squeezed_addr.next = self.addr.val() & self.varying.val() | self.fixed.val();
        } else {
            self.squeezed_addr.next =
                self.addr.val() & self.varying.val() | (self.fixed.val() ^ self.top.val());
        }
    }
}
