use hwalloc_spec::Config;

use super::sequencer::Outcome;
use crate::kit::*;

module! {
    /// Counts one pool's free blocks, and the fewest that there have been.
    pub struct Gauge(config: &Config, number: usize, pool: (u32, u32)) {
        let (bytes, count) = pool;
        let bits = count.ilog2() + 1;

        /// The pool's number, counted from the smallest size.
        number: Const[number as u64, 32],
        /// The minimum blocks in each of its blocks, by which the gauge knows the pool's requests.
        size: Const[bytes >> config.block_shift(), config.levels()],
        /// The pool's blocks.
        count: Const[count, bits],
        /// What a grant adds to the free blocks.
        minus_one: Const[u64::MAX, bits],
        /// The last request.
        pub last: Outcome = Outcome::new(config).flipped(),
        /// Raises the fewest free blocks to those that are free now.
        pub clear: In<bool>,
        /// This edge writes the register POOL.
        pub choose: In<bool>,
        /// The value that is written to POOL.
        pub choice: In[32],
        /// The free blocks, or 0 unless POOL names this pool.
        pub free_now: Out[bits],
        /// The fewest free blocks, or 0 unless POOL names this pool.
        pub free_at_least: Out[bits],
        /// The minimum blocks in each of its blocks, or 0 unless POOL names this pool.
        pub block_size: Out[config.levels()],
        /// POOL names this pool.
        chosen: Reg<bool> => number == 0,
        /// The free blocks.
        free: Reg[bits] => u64::from(count),
        /// The fewest free blocks since a clear or an init.
        least: Reg[bits] => u64::from(count),
        /// A request that granted or freed a block of this pool is in its last busy cycle.
        moves: Local<bool>,
        /// What that request adds to the free blocks.
        step: Local[bits],
        /// The free blocks after that request.
        moved: Local[bits],
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        self.moves.next = (self.last.grows.val() || self.last.shrinks.val())
            && !self.last.status.val().any()
            && self.last.blocks.val() == self.size.val();
        self.step.next = 1.into();
        if self.last.grows.val() {
            self.step.next = self.minus_one.val();
        }
        self.moved.next = self.free.q.val() + self.step.val();
        if self.moves.val() {
            self.free.d.next = self.moved.val();
        }
        if self.clear.val() {
            self.least.d.next = self.free.q.val();
        } else if self.moves.val()
            && self.last.grows.val()
            && self.free.q.val() == self.least.q.val()
        {
            self.least.d.next = self.moved.val();
        }
        if self.last.init_done.val() && !self.last.status.val().any() {
            self.free.d.next = self.count.val();
            self.least.d.next = self.count.val();
        }

        if self.choose.val() {
            self.chosen.d.next = self.choice.val() == self.number.val();
        }
        self.free_now.next = 0.into();
        self.free_at_least.next = 0.into();
        self.block_size.next = 0.into();
        if self.chosen.q.val() {
            self.block_size.next = self.size.val();
            self.free_now.next = self.free.q.val();
            self.free_at_least.next = self.least.q.val();
        }
    }
}
