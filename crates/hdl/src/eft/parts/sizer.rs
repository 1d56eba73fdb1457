use hwalloc_spec::{Config, Op};

use super::{aligner::Aligner, rounder::Rounder};
use crate::{eft::Widths, kit::*};

port! {
    /// The free blocks that an aligned alloc skips, between the start of its free extent and its block.
    pub struct Padding(config: &Config) {
        /// The last position before the aligned block, while it is being placed.
        skipped_to: Out[Widths::of(config).position],
        /// The block has been placed after some padding, which is yet to become a free extent.
        is_due: Out<bool> = Out::when(config.serves(Op::Aligned)),
        /// The mark before the padding.
        low: Out[Widths::of(config).position],
        /// The padding's last position.
        end: Out[Widths::of(config).position],
    }
}

module! {
    /// Holds the length that a request needs, and places an aligned block in the extent that was found.
    pub struct Sizer(config: &Config) {
        let Widths { position, length, .. } = Widths::of(config);
        let aligns = config.serves(Op::Aligned);

        /// Takes the operands on this edge, in case it accepts a request.
        pub open: In<bool>,
        /// The request's size in bytes.
        pub size: In[32],
        /// The request's alignment in bytes, if it is an aligned alloc.
        pub alignment: In[32],
        /// Adds the most padding that the alignment can need to wanted, before the search.
        pub widen: In<bool> = In::when(aligns),
        /// Places the aligned block in the extent after low, and takes the padding off wanted again.
        pub place: In<bool> = In::when(aligns),
        /// The mark before the free extent that the search found.
        pub low: In[position],
        /// The controller turns to the padding, which is then no longer due.
        pub pad: In<bool> = In::when(aligns),
        /// The length of the free run that the request needs.
        pub wanted: Out[length],
        /// The request needs more than a length can hold, so wanted is wrong and nothing fits.
        pub oversize: Out<bool>,
        /// What an aligned block skips.
        pub padding: Padding[config],
        /// The length of the free run that the request needs.
        needed: Reg[length],
        /// The request needs more than a length can hold.
        too_long: Reg<bool>,
        /// Rounds the size up to minimum blocks.
        rounder: Rounder[config],
        /// Works out the padding of an aligned block.
        aligner: Maybe<Aligner> = Maybe::when(aligns, || Aligner::new(config)),
    }
}

impl Logic for Sizer {
    #[hdl_gen]
    fn update(&mut self) {
        self.rounder.size.next = self.size.val();
        self.wanted.next = self.needed.q.val();
        self.oversize.next = self.too_long.q.val();
        if self.open.val() {
            self.needed.d.next = self.rounder.blocks.val();
            self.too_long.d.next = self.rounder.oversize.val();
        } else if self.widen.val() {
            self.needed.d.next = self.aligner.padded.val();
            self.too_long.d.next = self.too_long.q.val() || self.aligner.oversize.val();
        } else if self.place.val() {
            self.needed.d.next = self.aligner.unpadded.val();
        }

        if self.aligner.any() {
            self.aligner.open.next = self.open.val();
            self.aligner.alignment.next = self.alignment.val();
            self.aligner.blocks.next = self.rounder.blocks.val();
            self.aligner.low.next = self.low.val();
            self.aligner.place.next = self.place.val();
            self.aligner.pad.next = self.pad.val();
            Padding::link(&mut self.padding, &mut self.aligner.padding);
        }
    }
}
