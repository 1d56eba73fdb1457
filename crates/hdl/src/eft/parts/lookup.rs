use hwalloc_spec::{Config, Op};

use super::Sight;
use crate::{eft::Widths, kit::*};

port! {
    /// What a lookup has learnt about the block at a request's address.
    pub struct Findings(config: &Config) {
        /// At the block's own mark: the address is that of a live block.
        live: Out<bool>,
        /// At that mark: the address is that of a free extent, and the request is content with one.
        vacant: Out<bool> = Out::when(config.serves(Op::Extent)),
        /// The extent before the block is free, and a free joins the two.
        left_joins: Out<bool>,
        /// The extent after the block is free.
        right_joins: Out<bool>,
        /// The position before the request's address.
        origin: Out[Widths::of(config).position],
        /// The length that the block had when the request came.
        old_length: Out[Widths::of(config).length],
    }
}

module! {
    /// Checks a request's address, and finds the block's free neighbours. The cursor passes three
    /// positions for that: the one before the address, the next mark, and the mark after that.
    pub struct Lookup(config: &Config) {
        let Widths { position, length, .. } = Widths::of(config);

        /// What stands at the cursor.
        pub at: Sight = Sight::new(config).flipped(),
        /// The cursor is on the last block that the core is to manage.
        pub at_heap_end: In<bool>,
        /// The cursor is on the position before the request's address.
        pub at_origin: In<bool>,
        /// The cursor is on the first mark after that position, which should be the block's own.
        pub at_own_mark: In<bool>,
        /// The cursor is on the mark after the block's own.
        pub at_next_mark: In<bool>,
        /// The request frees its block.
        pub freeing: In<bool>,
        /// The request is for an extent, which may be free.
        pub inspecting: In<bool> = In::when(config.serves(Op::Extent)),
        /// The whole heap or some padding is about to be freed, like a block with no free neighbour.
        pub isolate: In<bool>,
        /// What has been learnt about the block.
        pub block: Findings[config],
        /// The last block that the core manages.
        last: Reg[config.index_bits()],
        /// A mark stands just before the request's address, and some extent follows it.
        starts_extent: Reg<bool>,
        /// The block does not end the heap, so the mark after its own exists.
        has_next: Reg<bool>,
        /// The extent before the block is free, and the request joins the two.
        left_joins: Reg<bool>,
        /// The extent after the block is free.
        right_joins: Reg<bool>,
        /// The position before the request's address.
        origin: Reg[position],
        /// The length that the block had when the request came.
        old_length: Reg[length],
        /// The cursor is not on the last block that the core manages.
        before_the_end: Local<bool>,
    }
}

impl Logic for Lookup {
    #[hdl_gen]
    fn update(&mut self) {
        self.before_the_end.next = self.at.position.val() != self.last.q.val();
        if self.at_heap_end.val() {
            self.last.d.next = self.at.position.val();
        }
        if self.at_origin.val() {
            self.starts_extent.d.next = self.at.marked.val() && self.before_the_end.val();
            self.left_joins.d.next = self.freeing.val() && self.at.free.val();
            self.origin.d.next = self.at.position.val();
        }
        if self.at_own_mark.val() {
            self.has_next.d.next = self.before_the_end.val();
            self.old_length.d.next = self.at.position.val() - self.origin.q.val();
        }
        if self.at_next_mark.val() {
            self.right_joins.d.next = self.has_next.q.val() && self.at.free.val();
        }
        if self.isolate.val() {
            self.left_joins.d.next = false;
            self.right_joins.d.next = false;
        }

        self.block.live.next = self.starts_extent.q.val() && !self.at.free.val();
        self.block.vacant.next =
            self.inspecting.val() && self.starts_extent.q.val() && self.at.free.val();
        self.block.left_joins.next = self.left_joins.q.val();
        self.block.right_joins.next = self.right_joins.q.val();
        self.block.origin.next = self.origin.q.val();
        self.block.old_length.next = self.old_length.q.val();
    }
}
