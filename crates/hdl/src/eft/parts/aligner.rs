use hwalloc_spec::Config;

use super::Padding;
use crate::{eft::Widths, kit::*};

module! {
    /// Keeps an aligned alloc's operands, and places its block in the extent that was found.
    pub struct Aligner(config: &Config) {
        let Widths { position, length, .. } = Widths::of(config);

        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The bits of a length.
        length_bits: Param[length],
        /// The heap's first byte, in minimum blocks.
        base: Const[config.base() >> config.block_shift(), position],
        /// Takes the operands on this edge, in case it accepts a request.
        pub open: In<bool>,
        /// The request's alignment in bytes, a power of two.
        pub alignment: In[32],
        /// The request's size in minimum blocks.
        pub blocks: In[length],
        /// The length of the aligned block itself.
        pub unpadded: Out[length],
        /// The length of an extent that is sure to hold the block, aligned.
        pub padded: Out[length],
        /// The block and the most padding are together more than a length can hold.
        pub oversize: Out<bool>,
        /// The mark before the free extent that the search found.
        pub low: In[position],
        /// Places the block in that extent, and remembers the ends of the padding.
        pub place: In<bool>,
        /// The controller turns to the padding, which is then no longer due.
        pub pad: In<bool>,
        /// What the aligned block skips.
        pub padding: Padding[config],
        /// The bits of an address that the alignment forces to 0, as far as a length goes.
        below: Local[length + config.block_shift()],
        /// The most padding that there can be, in minimum blocks.
        slack: Reg[length],
        /// The most padding is more than a length can hold.
        vast: Reg<bool>,
        /// The request's size in minimum blocks.
        held_blocks: Reg[length],
        /// The block has been placed, and the controller has not yet turned to its padding.
        placed: Reg<bool> => false,
        /// The mark before the padding.
        held_low: Reg[position],
        /// The padding's last position; held_low if there is none.
        held_end: Reg[position],
        /// held_blocks, with room for a carry.
        wide: Local[length + 1],
        /// The block and the most padding, with a carry.
        sum: Local[length + 1],
    }
}

impl Logic for Aligner {
    #[hdl_gen]
    fn update(&mut self) {
        self.below.next = self.alignment.val() - 1;
        if self.open.val() {
            self.slack.d.next = self.below.val() >> self.shift.val();
            self.vast.d.next =
                (self.alignment.val() >> (self.shift.val() + self.length_bits.val() + 1)).any();
            self.held_blocks.d.next = self.blocks.val();
        }
        self.unpadded.next = self.held_blocks.q.val();
        self.wide.next = self.held_blocks.q.val();
        self.sum.next = self.wide.val() + self.slack.q.val();
        self.padded.next = self.sum.val();
        self.oversize.next = self.vast.q.val() || self.sum.val().get_bit(self.length_bits.val());

        // The position before an aligned address has all ones below the alignment.
        self.padding.skipped_to.next =
            ((self.base.val() + self.low.val()) | self.slack.q.val()) - self.base.val();
        if self.place.val() {
            self.held_low.d.next = self.low.val();
            self.held_end.d.next = self.padding.skipped_to.val();
        }
        self.placed.d.next =
            self.place.val() || (self.placed.q.val() && !self.pad.val() && !self.open.val());
        self.padding.low.next = self.held_low.q.val();
        self.padding.end.next = self.held_end.q.val();
        self.padding.is_due.next =
            self.placed.q.val() && self.held_low.q.val() != self.held_end.q.val();
    }
}
