use hwalloc_spec::{Config, Op};

use crate::kit::*;

port! {
    /// What a stage of the pipeline holds. With every flag low, it is empty.
    pub struct Job(config: &Config) {
        /// The job is a request, and so gets an answer.
        asked: In<bool>,
        /// The job is an alloc.
        alloc: In<bool>,
        /// The job is a free.
        free: In<bool>,
        /// The job asks for a block's size.
        size: In<bool> = In::when(config.serves(Op::Size)),
        /// The job is a retain.
        retain: In<bool> = In::when(config.serves(Op::Retain)),
        /// The job empties the rings: it is an init, or the first after reset.
        restart: In<bool>,
        /// The job sets up one minimum block, after a restart.
        seed: In<bool>,
        /// The references that a retain adds. The highest bit says that no count holds so many.
        added: In[config.count_bits() + 1],
    }
}

module! {
    /// Holds a job for one cycle.
    pub struct Stage(config: &Config, is_first: bool) {
        /// The job that enters on this edge.
        pub coming: Job[config],
        /// The job that the stage holds.
        pub job: Job = Job::new(config).flipped(),
        /// The job gets an answer.
        is_asked: Reg<bool> => false,
        /// The job is an alloc.
        is_alloc: Reg<bool> => false,
        /// The job is a free.
        is_free: Reg<bool> => false,
        /// The job asks for a block's size.
        is_size: Reg<bool> = Reg::when(config.serves(Op::Size)) => false,
        /// The job is a retain.
        is_retain: Reg<bool> = Reg::when(config.serves(Op::Retain)) => false,
        /// The job empties the rings. Reset puts such a job into the first stage.
        is_restart: Reg<bool> => is_first,
        /// The job sets up one minimum block.
        is_seed: Reg<bool> => false,
        /// The references that a retain adds.
        added: Reg[config.count_bits() + 1],
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_asked.d.next = self.coming.asked.val();
        self.is_alloc.d.next = self.coming.alloc.val();
        self.is_free.d.next = self.coming.free.val();
        self.is_size.d.next = self.coming.size.val();
        self.is_retain.d.next = self.coming.retain.val();
        self.is_restart.d.next = self.coming.restart.val();
        self.is_seed.d.next = self.coming.seed.val();
        self.added.d.next = self.coming.added.val();

        self.job.asked.next = self.is_asked.q.val();
        self.job.alloc.next = self.is_alloc.q.val();
        self.job.free.next = self.is_free.q.val();
        self.job.size.next = self.is_size.q.val();
        self.job.retain.next = self.is_retain.q.val();
        self.job.restart.next = self.is_restart.q.val();
        self.job.seed.next = self.is_seed.q.val();
        self.job.added.next = self.added.q.val();
    }
}
