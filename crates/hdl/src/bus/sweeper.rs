use hwalloc_spec::{Config, Op};

use crate::kit::*;

module! {
    /// Carries a sweep on to its end, a step whenever no access wants the core.
    pub struct Sweeper(config: &Config) {
        /// The code of a step of a sweep.
        op_sweep: Const[Op::Sweep.code(), config.op_bits()],
        /// SWEEP_ALL is written.
        pub launch: In<bool>,
        /// A request is not over.
        pub busy: In<bool>,
        /// The direct window wants the core, and comes first.
        pub must_yield: In<bool>,
        /// The last request has ended the collection.
        pub over: In<bool>,
        /// The value of PROGRESS.SWEEPING.
        pub sweeping: Out<bool>,
        /// Writes have had their turn, and must wait for the next step.
        pub claims: Out<bool>,
        /// Starts the sweep's next step.
        pub start: Out<bool>,
        /// The code of the request that the sweeper starts.
        pub op: Out[config.op_bits()],
        /// The sweep is under way.
        active: Reg<bool> => false,
        /// The core was idle a cycle ago.
        rested: Reg<bool> => false,
        /// The core was idle for the last two cycles. A bus may commit a write a cycle after it was let
        /// through.
        due: Reg<bool> => false,
    }
}

impl Logic for Sweeper {
    #[hdl_gen]
    fn update(&mut self) {
        self.active.d.next = self.launch.val() || (self.active.q.val() && !self.over.val());
        self.rested.d.next = self.active.q.val() && !self.busy.val();
        self.due.d.next = self.rested.q.val() && !self.busy.val();
        self.sweeping.next = self.active.q.val();
        self.claims.next = self.rested.q.val();
        self.start.next = self.due.q.val() && !self.busy.val() && !self.must_yield.val();
        self.op.next = self.op_sweep.val();
    }
}
