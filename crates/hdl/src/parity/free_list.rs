use hwalloc_spec::{Config, Op};

use super::scrubber::Scrubber;
use crate::{
    kit::*,
    pool::{FreeList, GrantCount},
};

module! {
    /// A free list whose RAMs have parity. From a word of wrong parity until a reset, it offers nothing
    /// and refuses every free.
    pub struct GuardedFreeList(config: &Config) {
        let list = FreeList::new(&config.unguarded());
        let count_bits = config.pools().and_then(|pools| pools.iter().next()).map_or(1, |pool| pool.1.ilog2() + 1);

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
        pub free_blocks: Out[count_bits],
        /// A word was read with wrong parity. It stays high until a reset.
        pub fault: Out<bool>,
        /// A word has had wrong parity.
        faulted: Reg<bool> => false,
        /// Which of the last four edges took a free, the newest lowest.
        frees: Reg[4] => 0,
        /// Steps through the words of the RAMs.
        scrubber: Scrubber[config],
        /// The free list.
        checked: Checked<FreeList> = Checked::new(list, config.scrubbing_cycles()),
    }
}

impl Logic for GuardedFreeList {
    #[hdl_gen]
    fn update(&mut self) {
        self.scrubber.start.next = false;
        self.checked.scrub.next = self.scrubber.scrub.val();
        self.checked.scrub_address.next = self.scrubber.address.val();
        // The block on offer comes straight from a RAM, so this cannot wait for a register.
        self.fault.next =
            self.faulted.q.val() || (self.checked.wrong.val() && !self.scrubber.scrub.val());
        self.faulted.d.next = self.fault.val();

        self.checked.alloc_ready.next = self.alloc_ready.val();
        if self.alloc.any() {
            GrantCount::link(&mut self.alloc, &mut self.checked.alloc);
        }
        self.checked.free_valid.next = self.free_valid.val();
        self.checked.free_addr.next = self.free_addr.val();
        self.free_ready.next = self.checked.free_ready.val();
        self.frees.d.next = self.frees.q.val() << 1;
        self.frees.d.next =
            self.frees.d.val().replace_bit(0, self.free_valid.val() && self.free_ready.val());

        self.alloc_valid.next = self.checked.alloc_valid.val() && !self.fault.val();
        self.alloc_addr.next = self.checked.alloc_addr.val();
        self.bad_free.next = self.checked.bad_free.val();
        self.free_blocks.next = self.checked.free_blocks.val();
        if self.faulted.q.val() {
            self.bad_free.next = self.frees.q.val().get_bit(3);
            self.free_blocks.next = 0.into();
        }
    }
}
