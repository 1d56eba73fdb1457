use hwalloc_spec::{Config, Op};

use super::{below::Below, ring::Shape, stock::Stock};
use crate::kit::*;

port! {
    /// The references that a grant gives.
    pub struct GrantCount(config: &Config) {
        /// The references that the block on offer gets when it is granted. 0 counts as 1.
        count: In[config.count_bits()],
    }
}

module! {
    /// One pool, which can grant a block and free another in every cycle, and refuses every wrong free.
    ///
    /// Each block has two counters: the references that it was ever given, and those that were returned.
    /// Grants write only the first and frees only the second. A block is live while they differ.
    /// A free passes four stages: read, fetch, check and push.
    pub struct FreeList(config: &Config) {
        let (shift, index_bits, bits) = (config.block_shift(), config.index_bits(), config.count_bits().max(1));
        let size = Shape::of(config).places[0].size;
        let count = config.blocks() / size;

        /// log2 of the minimum block.
        shift: Param[shift],
        /// The bits that tell minimum blocks apart.
        index_bits: Param[index_bits],
        /// The bits of a counter.
        bits: Param[bits],
        /// Whether a block has several minimum blocks.
        has_inside: Param<bool>[size > 1],
        /// The heap's first byte.
        base: Const[config.base(), 32],
        /// The heap's first minimum block, counted from address 0.
        origin: Const[config.base() >> shift, 33 - shift],
        /// The bits of an address within a minimum block.
        within_block: Const[config.min_block() - 1, shift],
        /// The heap's last minimum block.
        last_block: Const[config.blocks() - 1, index_bits],
        /// The last minimum block of a block, counted from its first.
        last_inside: Const[size - 1, size.ilog2() + 1],
        /// The block that has been free the longest is on offer, and stays so until it is taken.
        pub alloc_valid: Out<bool>,
        /// The address of the block on offer, or 0 if there is none.
        pub alloc_addr: Out[32],
        /// An edge where this and alloc_valid are high grants the block. It may be freed from the next edge on.
        pub alloc_ready: In<bool>,
        /// The references that a grant gives.
        pub alloc: Maybe<GrantCount> = Maybe::when(config.serves(Op::Retain), || GrantCount::new(config)),
        /// An edge where this and free_ready are high drops one reference. The last one frees the block.
        pub free_valid: In<bool>,
        /// The address of the block that loses a reference.
        pub free_addr: In[32],
        /// The core has set itself up after reset. It then stays high.
        pub free_ready: Out<bool>,
        /// High on the fourth edge after a free that was refused, as no live block starts at its address.
        pub bad_free: Out<bool>,
        /// The free blocks, the one on offer included. A grant shows at once, and a free 4 cycles later.
        pub free_blocks: Out[count.ilog2() + 1],
        /// The core has set itself up.
        open: Reg<bool> => false,
        /// The last edge granted a block, or the set-up clears one, so its first counter is written.
        giving: Reg<bool>,
        /// The block whose first counter is written.
        giving_block: Reg[index_bits],
        /// What that block's first counter becomes.
        giving_count: Reg[bits],
        /// The read stage holds a free.
        read_asked: Reg<bool> => false,
        /// The read stage holds a seed, which sets up one minimum block after reset.
        read_seed: Reg<bool> => true,
        /// The free in the read stage names a minimum block in the heap.
        read_in_heap: Reg<bool>,
        /// The minimum block of the read stage.
        read_block: Reg[index_bits] => 0,
        /// The fetch stage holds a free.
        fetch_asked: Reg<bool> => false,
        /// The fetch stage holds a seed.
        fetch_seed: Reg<bool> => false,
        /// The fetch stage holds a free that is in the heap, and came after any grant of its block.
        fetch_sound: Reg<bool> => false,
        /// The minimum block of the fetch stage.
        fetch_block: Reg[index_bits],
        /// The fetch stage and the check stage have the same block.
        follows_check: Reg<bool>,
        /// The fetch stage and the push stage have the same block.
        follows_push: Reg<bool>,
        /// The check stage holds a free.
        check_asked: Reg<bool> => false,
        /// The check stage holds a seed.
        check_seed: Reg<bool> => false,
        /// The check stage holds a free that only its block's counters can still refuse.
        check_sound: Reg<bool> => false,
        /// The minimum block of the check stage.
        check_block: Reg[index_bits],
        /// The references given to the block of the check stage.
        check_given: Reg[bits],
        /// The references returned to the block of the check stage, before this free.
        check_returned: Reg[bits],
        /// Which minimum block of its block a seed in the check stage is, counted from 0.
        inside: Reg[size.ilog2() + 1] => 0,
        /// The push stage holds a free that was refused.
        push_refused: Reg<bool> => false,
        /// The push stage holds a free that returned a reference.
        push_counted: Reg<bool>,
        /// The push stage puts its block into the stock.
        pushing: Reg<bool> => false,
        /// The block of the push stage.
        push_block: Reg[index_bits],
        /// The references returned to the block of the push stage.
        push_returned: Reg[bits],
        /// The block on offer.
        offered_block: Local[index_bits],
        /// The references that a grant gives, at least 1.
        granted: Local[bits],
        /// The minimum block at free_addr, with a spare bit, so that an address below the heap cannot wrap into it.
        number: Local[33 - shift],
        /// The free in the check stage names a live block.
        is_live: Local<bool>,
        /// The references returned to the block of the check stage, after its free or its seed.
        now_returned: Local[bits],
        /// Says whether a minimum block lies before the heap's end.
        end_check: Below[index_bits.max(1), config.blocks().into()],
        /// By minimum block: the references that were ever given, modulo the counter's range.
        given: Ram[bits, config.blocks()],
        /// By minimum block: the references that were ever returned.
        returned: Ram[bits, config.blocks()],
        /// The free blocks. An entry is {block, references returned}, so a grant reads no counter.
        stock: Stock[index_bits.max(1) + bits, count],
    }
}

impl Logic for FreeList {
    #[hdl_gen]
    fn update(&mut self) {
        self.free_ready.next = self.open.q.val();
        self.bad_free.next = self.push_refused.q.val();
        self.free_blocks.next = self.stock.count.val();

        // Grant.
        self.stock.open.next = self.open.q.val();
        self.stock.ready.next = self.alloc_ready.val();
        self.alloc_valid.next = self.stock.valid.val();
        self.offered_block.next = self.stock.offered.val() >> self.bits.val();
        self.alloc_addr.next = 0.into();
        if self.stock.valid.val() {
            self.alloc_addr.next = self.base.val() + (self.offered_block.val() << self.shift.val());
        }
        self.granted.next = 1.into();
        if self.alloc.any() && self.alloc.count.val().any() {
            self.granted.next = self.alloc.count.val();
        }
        self.giving.d.next =
            self.read_seed.q.val() || (self.stock.valid.val() && self.alloc_ready.val());
        if self.read_seed.q.val() {
            self.giving_block.d.next = self.read_block.q.val();
            self.giving_count.d.next = 0.into();
        } else {
            self.giving_block.d.next = self.offered_block.val();
            self.giving_count.d.next = self.stock.offered.val() + self.granted.val();
        }
        self.given.write.next = self.giving.q.val();
        self.given.write_address.next = self.giving_block.q.val();
        self.given.write_data.next = self.giving_count.q.val();

        // Accept.
        self.number.next = (self.free_addr.val() >> self.shift.val()) - self.origin.val();
        self.end_check.number.next = self.number.val();
        self.read_asked.d.next = self.free_valid.val() && self.open.q.val();
        self.read_in_heap.d.next = !(self.free_addr.val() & self.within_block.val()).any()
            && !(self.number.val() >> self.index_bits.val()).any()
            && self.end_check.is_below.val();
        self.read_seed.d.next =
            self.read_seed.q.val() && self.read_block.q.val() != self.last_block.val();
        if self.read_seed.q.val() {
            self.read_block.d.next = self.read_block.q.val() + 1;
        } else {
            self.read_block.d.next = self.number.val();
        }

        // Read. A free that meets its block's grant at the RAM came on the granting edge: too early.
        self.given.read.next = self.read_asked.q.val();
        self.given.read_address.next = self.read_block.q.val();
        self.returned.read.next = self.read_asked.q.val();
        self.returned.read_address.next = self.read_block.q.val();
        self.fetch_asked.d.next = self.read_asked.q.val();
        self.fetch_seed.d.next = self.read_seed.q.val();
        self.fetch_sound.d.next = self.read_asked.q.val()
            && self.read_in_heap.q.val()
            && !(self.giving.q.val() && self.giving_block.q.val() == self.read_block.q.val());
        self.fetch_block.d.next = self.read_block.q.val();
        self.follows_check.d.next = self.read_block.q.val() == self.fetch_block.q.val();
        self.follows_push.d.next = self.read_block.q.val() == self.check_block.q.val();

        // Check. It stands before the fetch stage, which depends on it.
        self.is_live.next =
            self.check_sound.q.val() && self.check_given.q.val() != self.check_returned.q.val();
        self.now_returned.next = self.check_returned.q.val() + 1;
        if self.check_seed.q.val() {
            self.now_returned.next = 0.into();
            self.inside.d.next = self.inside.q.val() + 1;
            if self.inside.q.val() == self.last_inside.val() {
                self.inside.d.next = 0.into();
            }
            if !self.fetch_seed.q.val() {
                self.open.d.next = true;
            }
        }
        self.returned.write.next = self.is_live.val() || self.check_seed.q.val();
        self.returned.write_address.next = self.check_block.q.val();
        self.returned.write_data.next = self.now_returned.val();
        self.push_refused.d.next = self.check_asked.q.val() && !self.is_live.val();
        self.push_counted.d.next = self.is_live.val();
        self.pushing.d.next = (self.check_sound.q.val()
            && self.check_given.q.val() == self.now_returned.val())
            || (self.check_seed.q.val() && !(self.has_inside.val() && self.inside.q.val().any()));
        self.push_block.d.next = self.check_block.q.val();
        self.push_returned.d.next = self.now_returned.val();

        // Fetch. The two frees ahead wrote too late for the RAM to show it.
        self.check_asked.d.next = self.fetch_asked.q.val();
        self.check_seed.d.next = self.fetch_seed.q.val();
        self.check_sound.d.next = self.fetch_sound.q.val();
        self.check_block.d.next = self.fetch_block.q.val();
        self.check_given.d.next = self.given.read_data.val();
        if self.is_live.val() && self.follows_check.q.val() {
            self.check_returned.d.next = self.now_returned.val();
        } else if self.push_counted.q.val() && self.follows_push.q.val() {
            self.check_returned.d.next = self.push_returned.q.val();
        } else {
            self.check_returned.d.next = self.returned.read_data.val();
        }

        // Push.
        self.stock.push.next = self.pushing.q.val();
        self.stock.pushed.next =
            self.push_block.q.val() << self.bits.val() | self.push_returned.q.val();
    }
}
