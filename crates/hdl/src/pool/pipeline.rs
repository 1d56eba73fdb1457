use hwalloc_spec::{Config, Op};

use super::{
    references::References,
    ring::{Ring, Shape},
    stage::{Job, Stage},
};
use crate::{common::*, kit::*};

module! {
    /// Pools of equal blocks, which take a request in every cycle. A job passes three stages: sort
    /// finds its pool, fetch reads the slot at that pool's head, and decide answers and writes.
    pub struct Pool(config: &Config) {
        let shape = Shape::of(config);
        let (index_bits, count_bits) = (config.index_bits(), config.count_bits().max(1));

        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The bits of the largest pool's size, in minimum blocks.
        size_bits: Param[shape.size_bits],
        /// The bits of a count of references.
        count_bits: Param[count_bits],
        /// Whether a block may have several references.
        counted: Param<bool>[config.serves(Op::Retain)],
        /// The bits of a size that are less than a minimum block.
        within_block: Const[config.min_block() - 1, config.block_shift()],
        /// The heap's last minimum block.
        last_block: Const[config.blocks() - 1, index_bits],
        /// The core's ports.
        pins: CorePins[config],
        /// The size of the job in the sort stage: twice its whole minimum blocks, plus 1 for any rest. The
        /// highest bit stands for all those above it.
        wanted: Reg[shape.size_bits + 2],
        /// The block of the job in the sort stage.
        sort_block: Reg[index_bits],
        /// The block of the job in the fetch stage.
        fetch_block: Reg[index_bits],
        /// The block of the job in the decide stage. For an alloc it is still that of the job ahead.
        decide_block: Reg[index_bits],
        /// An alloc in the decide stage gets a block.
        available: Reg<bool>,
        /// The job in the decide stage is an alloc whose block comes from the RAM of the rings.
        from_ring: Reg<bool>,
        /// A seed in the decide stage is the first minimum block of a block.
        at_start: Reg<bool>,
        /// Which minimum block of its block a seed in the decide stage is, counted from 1.
        seeded: Reg[shape.size_bits],
        /// The references that a retain on offer adds. The highest bit stands for all those above it.
        added: Local[count_bits + 1],
        /// The slot at the head of the pool of the job in the fetch stage.
        head_slot: Local[shape.slot_bits],
        /// The ring of the job in the fetch stage is not empty, leaving the job ahead of it aside.
        stocked: Local<bool>,
        /// The jobs in the fetch stage and the decide stage are of one pool.
        same_pool: Local<bool>,
        /// The slot at the tail of the pool of the job in the decide stage.
        tail_slot: Local[shape.slot_bits],
        /// The minimum blocks in the block of the job in the decide stage.
        blocks: Local[shape.size_bits],
        /// The block that the job in the decide stage is about, or is granted.
        target: Local[index_bits],
        /// The job in the decide stage names a live block.
        is_live: Local<bool>,
        /// The job in the decide stage is an alloc that gets a block.
        grants: Local<bool>,
        /// The job in the decide stage is an alloc that gets none.
        fails: Local<bool>,
        /// The job in the decide stage is a free of a block's last reference.
        frees: Local<bool>,
        /// The job in the decide stage puts its block into its ring.
        pushes: Local<bool>,
        /// The count after a retain in the decide stage, with a carry.
        raised: Local[count_bits + 1],
        /// The job in the decide stage is a retain that adds more than the count can hold.
        overflows: Local<bool> = Local::when(config.serves(Op::Retain)),
        /// The count that the job in the decide stage leaves its block with.
        new_count: Local[count_bits],
        /// Accepts and refuses requests, and holds the answers.
        front: FrontEnd[config],
        /// The stage that finds a job's pool, and reads its block's count.
        sort: Stage[config, true],
        /// The stage that reads the slot at the head of an alloc's ring.
        fetch: Stage[config, false],
        /// The stage that answers, and writes.
        decide: Stage[config, false],
        /// A pool. They stand by rising size.
        rings: Vec<Ring> = shape.places.iter().map(|&place| Ring::new(config, &shape, place)).collect(),
        /// The slots of all rings.
        slots: Ram[index_bits, shape.slots],
        /// Says which blocks are live.
        references: References[config],
    }
}

pinned!(Pool: CorePins);

impl Logic for Pool {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        self.front.stall.next = false;
        Job::join(&mut self.sort.job, &mut self.fetch.coming);
        Job::join(&mut self.fetch.job, &mut self.decide.coming);

        // Accept. After a restart, a seed for each minimum block goes first.
        self.front.start.idle.next = !self.sort.job.restart.val() && !self.sort.job.seed.val();
        self.sort.coming.alloc.next = self.front.start.alloc.val();
        self.sort.coming.free.next = self.front.start.free.val();
        self.sort.coming.size.next = self.front.start.size.val();
        self.sort.coming.retain.next = self.front.start.retain.val();
        self.sort.coming.restart.next = self.front.start.init.val();
        self.sort.coming.asked.next = self.front.start.alloc.val()
            || self.front.start.free.val()
            || self.front.start.size.val()
            || self.front.start.retain.val()
            || self.front.start.init.val();
        self.sort.coming.seed.next = self.sort.job.restart.val()
            || (self.sort.job.seed.val() && self.sort_block.q.val() != self.last_block.val());
        self.added.next = self.pins.req.size.val();
        self.added.next = self.added.val().replace_bit(
            self.count_bits.val(),
            (self.pins.req.size.val() >> self.count_bits.val()).any(),
        );
        self.sort.coming.added.next = self.added.val();
        self.wanted.d.next = (self.pins.req.size.val() >> self.shift.val()) << 1
            | (self.pins.req.size.val() & self.within_block.val()).any();
        self.wanted.d.next = self.wanted.d.val().replace_bit(
            self.size_bits.val() + 1,
            (self.pins.req.size.val() >> (self.shift.val() + self.size_bits.val())).any(),
        );
        if self.sort.job.restart.val() {
            self.sort_block.d.next = 0.into();
        } else if self.sort.job.seed.val() {
            self.sort_block.d.next = self.sort_block.q.val() + 1;
        } else {
            self.sort_block.d.next = self.front.block.val();
        }

        // Sort.
        self.references.read.next =
            self.sort.job.free.val() || self.sort.job.size.val() || self.sort.job.retain.val();
        self.references.sorted.next = self.sort_block.q.val();
        self.fetch_block.d.next = self.sort_block.q.val();

        // Decide. It stands before the fetch stage, which depends on it.
        self.is_live.next = self.references.count.val().any();
        self.grants.next = self.decide.job.alloc.val() && self.available.q.val();
        self.fails.next = self.decide.job.alloc.val() && !self.available.q.val();
        self.frees.next = self.decide.job.free.val() && self.references.count.val() == 1;
        self.pushes.next =
            self.frees.val() || (self.decide.job.seed.val() && self.at_start.q.val());
        self.raised.next = self.decide.job.added.val() + self.references.count.val();
        self.overflows.next = self.decide.job.retain.val()
            && (self.raised.val() | self.decide.job.added.val()).get_bit(self.count_bits.val());
        if self.from_ring.q.val() {
            self.target.next = self.slots.read_data.val();
        } else {
            self.target.next = self.decide_block.q.val();
        }
        if self.decide.job.retain.val() {
            self.new_count.next = self.raised.val();
        } else if self.counted.val() && self.decide.job.free.val() {
            self.new_count.next = self.references.count.val() - 1;
        } else {
            self.new_count.next = self.decide.job.alloc.val().into();
        }
        self.references.write.next = self.grants.val()
            || self.decide.job.seed.val()
            || (self.is_live.val()
                && (self.decide.job.free.val()
                    || (self.decide.job.retain.val() && !self.overflows.val())));
        self.references.target.next = self.target.val();
        self.references.new_count.next = self.new_count.val();

        self.head_slot.next = 0.into();
        self.tail_slot.next = 0.into();
        self.blocks.next = 0.into();
        self.stocked.next = false;
        self.same_pool.next = false;
        for i in 0..self.rings.len() {
            self.rings[i].by_size.next = self.sort.job.alloc.val();
            self.rings[i].wanted.next = self.wanted.q.val();
            self.rings[i].block.next = self.sort_block.q.val();
            if i == 0 {
                self.rings[i].fits_smaller.next = false;
            } else {
                self.rings[i].fits_smaller.next = self.rings[i - 1].fits.val();
            }
            // The head moves before it is known whether the alloc succeeds. If it fails, the tail
            // skips that slot too, which leaves the ring empty.
            self.rings[i].pop.next = self.fetch.job.alloc.val();
            self.rings[i].push.next = self.pushes.val() || self.fails.val();
            self.rings[i].clear.next = self.decide.job.restart.val();
            self.head_slot.next = self.head_slot.val() | self.rings[i].head_slot.val();
            self.tail_slot.next = self.tail_slot.val() | self.rings[i].tail_slot.val();
            self.blocks.next = self.blocks.val() | self.rings[i].blocks.val();
            self.stocked.next = self.stocked.val() || self.rings[i].stocked.val();
            self.same_pool.next = self.same_pool.val() || self.rings[i].has_both.val();
        }

        self.slots.write.next = self.pushes.val();
        self.slots.write_address.next = self.tail_slot.val();
        self.slots.write_data.next = self.decide_block.q.val();
        if self.decide.job.restart.val() || self.decide.job.seed.val() {
            self.at_start.d.next =
                self.decide.job.restart.val() || self.seeded.q.val() == self.blocks.val();
            self.seeded.d.next = self.seeded.q.val() + 1;
            if self.at_start.d.val() {
                self.seeded.d.next = 1.into();
            }
        }

        self.pins.meter.valid.next = self.grants.val() || self.frees.val();
        self.pins.meter.blocks.next = self.blocks.val();
        self.front.answer.valid.next = self.decide.job.asked.val();
        self.front.answer.has_address.next = self.decide.job.alloc.val();
        self.front.answer.has_bytes.next = self.decide.job.size.val();
        self.front.answer.has_count.next =
            self.decide.job.free.val() || self.decide.job.retain.val();
        if self.decide.job.size.val() {
            self.front.answer.number.next = self.blocks.val();
        } else if self.counted.val() && !self.decide.job.alloc.val() {
            self.front.answer.number.next = self.new_count.val();
        } else {
            self.front.answer.number.next = self.target.val();
        }
        if self.fails.val() {
            self.front.answer.status.next = Status::OutOfMemory;
        } else if self.decide.job.alloc.val() || self.decide.job.restart.val() {
            self.front.answer.status.next = Status::Ok;
        } else if !self.is_live.val() {
            self.front.answer.status.next = Status::BadAddress;
        } else if self.overflows.val() {
            self.front.answer.status.next = Status::BadRequest;
        } else {
            self.front.answer.status.next = Status::Ok;
        }

        // Fetch. An alloc that finds its ring empty takes the block that the job ahead is pushing.
        self.references.fetched.next = self.fetch_block.q.val();
        self.slots.read.next = self.fetch.job.alloc.val();
        self.slots.read_address.next = self.head_slot.val();
        self.from_ring.d.next = self.fetch.job.alloc.val() && self.stocked.val();
        if self.same_pool.val() {
            self.available.d.next = (self.stocked.val() || self.pushes.val()) && !self.fails.val();
        } else {
            self.available.d.next = self.stocked.val();
        }
        if !self.fetch.job.alloc.val() {
            self.decide_block.d.next = self.fetch_block.q.val();
        }
    }
}
