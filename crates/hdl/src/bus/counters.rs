use hwalloc_spec::{Config, Status};

use super::sequencer::Outcome;
use crate::kit::*;

module! {
    /// Counts bytes in use, their peak, failed allocs and bad frees.
    pub struct Counters(config: &Config) {
        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The status of a request that was carried out.
        status_ok: Const[Status::Ok.code(), 2],
        /// The status of a request for which no free block was large enough.
        status_out_of_memory: Const[Status::OutOfMemory.code(), 2],
        /// Lowers the peak to what is in use, and the counts to 0.
        pub clear: In<bool>,
        /// The last request.
        pub last: Outcome = Outcome::new(config).flipped(),
        /// The value of the register IN_USE.
        pub in_use: Out[32],
        /// The value of the register PEAK.
        pub peak: Out[32],
        /// The value of the register FAILED_ALLOCS.
        pub failed_allocs: Out[32],
        /// The value of the register BAD_FREES.
        pub bad_frees: Out[32],
        /// The peak has yet to follow an alloc, which takes a cycle.
        pub settling: Out<bool>,
        /// Minimum blocks in use.
        used: Reg[config.levels()] => 0,
        /// The most minimum blocks that have been in use.
        most: Reg[config.levels()] => 0,
        /// Allocs that were out of memory.
        failed: Reg[32] => 0,
        /// Frees that were refused.
        refused: Reg[32] => 0,
        /// An alloc ended a cycle ago.
        grown: Reg<bool>,
    }
}

impl Logic for Counters {
    #[hdl_gen]
    fn update(&mut self) {
        self.grown.d.next = self.last.grows.val();
        if self.clear.val() || self.used.q.val() > self.most.q.val() {
            self.most.d.next = self.used.q.val();
        }
        if self.last.status.val() == self.status_ok.val() {
            if self.last.grows.val() {
                self.used.d.next = self.used.q.val() + self.last.blocks.val();
            } else if self.last.shrinks.val() {
                self.used.d.next = self.used.q.val() - self.last.blocks.val();
            }
        }
        if self.last.init_done.val() && self.last.status.val() == self.status_ok.val() {
            self.used.d.next = 0.into();
            self.most.d.next = 0.into();
        }

        if self.last.alloc_done.val() && self.last.status.val() == self.status_out_of_memory.val() {
            self.failed.d.next = self.failed.q.val() + 1;
        }
        if self.last.free_done.val() && self.last.status.val() != self.status_ok.val() {
            self.refused.d.next = self.refused.q.val() + 1;
        }
        if self.clear.val() {
            self.failed.d.next = 0.into();
            self.refused.d.next = 0.into();
        }

        self.in_use.next = self.used.q.val() << self.shift.val();
        self.peak.next = self.most.q.val() << self.shift.val();
        self.failed_allocs.next = self.failed.q.val();
        self.bad_frees.next = self.refused.q.val();
        self.settling.next = self.grown.q.val();
    }
}
