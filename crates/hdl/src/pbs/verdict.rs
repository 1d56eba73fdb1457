use hwalloc_spec::{Config, Op};

use crate::{common::*, kit::*};

module! {
    /// Answers a request once it is planned, and says whether the lists change.
    pub struct Verdict(config: &Config) {
        let (levels, counted) = (config.levels(), config.serves(Op::Retain));

        /// This edge may accept a request.
        pub open: In<bool>,
        /// This edge may accept a request about an address.
        pub looks_up: In<bool>,
        /// In the deep pipeline: the next edge may.
        pub will_look_up: In<bool>,
        /// In the deep pipeline: the minimum block of that next request.
        pub next_index: In[config.index_bits()],
        /// This edge accepts a request for a size.
        pub starts_size: In<bool> = In::when(config.serves(Op::Size)),
        /// This edge accepts a retain.
        pub starts_retain: In<bool> = In::when(counted),
        /// The minimum block at req_addr.
        pub index: In[levels],
        /// The value of req_size.
        pub size: In[32],
        /// This cycle answers an init.
        pub seeding: In<bool>,
        /// This cycle answers an alloc.
        pub finding: In<bool>,
        /// This cycle answers a request about an address.
        pub resolving: In<bool>,
        /// The alloc has a block.
        pub found: In<bool>,
        /// The block that the alloc gets.
        pub head: In[config.index_bits()],
        /// The request in hand is an alloc.
        pub allocating: In<bool>,
        /// The address is that of a live block.
        pub live: In<bool>,
        /// The size of the block at the address, in minimum blocks.
        pub blocks: In[levels],
        /// If the block at the address is live, it is to be freed.
        pub releases: Out<bool>,
        /// The answer, for the front end.
        pub answer: Answer = Answer::new(config).flipped(),
        /// The request asks for a size.
        sizing: Reg<bool> = Reg::when(config.serves(Op::Size)),
        /// The request is a retain.
        retaining: Reg<bool> = Reg::when(counted),
        /// The request is a retain that would overflow the count.
        overflows: Local<bool> = Local::when(counted),
        /// The references to each block.
        counts: Maybe<Counts> = Maybe::when(counted, || Counts::new(config)),
    }
}

impl Logic for Verdict {
    #[hdl_gen]
    fn update(&mut self) {
        if self.open.val() {
            self.sizing.d.next = self.starts_size.val();
            self.retaining.d.next = self.starts_retain.val();
        }
        self.releases.next = !self.sizing.q.val()
            && !(self.counts.any() && (self.retaining.q.val() || self.counts.remains.val()));
        if self.counts.any() {
            self.overflows.next = self.retaining.q.val() && self.counts.overflows.val();
            self.counts.read.next = self.looks_up.val();
            self.counts.read_ahead.next = self.will_look_up.val();
            self.counts.index_ahead.next = self.next_index.val();
            self.counts.index.next = self.index.val();
            self.counts.adding.next = self.starts_retain.val();
            self.counts.added.next = self.size.val();
            self.counts.update.next = self.resolving.val()
                && self.live.val()
                && !self.sizing.q.val()
                && !self.overflows.val();
            self.counts.grant.next = self.finding.val() && self.found.val();
            self.counts.granted.next = self.head.val();
        }

        self.answer.valid.next = self.seeding.val() || self.finding.val() || self.resolving.val();
        if self.finding.val() && !self.found.val() {
            self.answer.status.next = Status::OutOfMemory;
        } else if self.resolving.val() && !self.live.val() {
            self.answer.status.next = Status::BadAddress;
        } else if self.resolving.val() && self.overflows.val() {
            self.answer.status.next = Status::BadRequest;
        } else {
            self.answer.status.next = Status::Ok;
        }
        self.answer.has_address.next = self.allocating.val();
        self.answer.has_bytes.next = self.sizing.q.val();
        self.answer.has_count.next = self.resolving.val();
        if self.sizing.q.val() {
            self.answer.number.next = self.blocks.val();
        } else if self.counts.any() && !self.allocating.val() {
            self.answer.number.next = self.counts.count.val();
        } else {
            self.answer.number.next = self.head.val();
        }
    }
}
