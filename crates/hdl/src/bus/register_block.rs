use hwalloc_regmap::{Access, field, has_size_table, register};
use hwalloc_spec::{Config, Op, Pools};

use super::{
    counters::Counters,
    decoder::{Decoder, Indices},
    direct::Direct,
    gauge::Gauge,
    operands::Operands,
    ports::*,
    sequencer::{Outcome, Sequencer},
    size_table::SizeTable,
    sweeper::Sweeper,
};
use crate::{common::*, kit::*};

/// What the registers must know of the bus before them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Master {
    /// It sees each access through.
    Steady,
    /// It may drop a read before its end.
    Fickle,
    /// It is a CPU whose instructions also make requests.
    Instructing,
}

module! {
    /// The registers, for any bus. It is a requester like any other, with one request under way.
    pub struct RegisterBlock(config: &Config, master: Master) {
        let is_asked = master == Master::Instructing;
        let value = |name| Const::new(register(name).constant(config).expect("a constant"), 32);

        /// Whether the core has a memory port.
        has_memory: Param<bool>[config.has_memory_port()],
        /// Whether the core keeps its books in memory.
        has_books: Param<bool>[register("BOOKS").is_in(config)],
        /// Whether the core has pools.
        has_pools: Param<bool>[register("POOL").is_in(config)],
        /// Whether the core is a buddy system.
        has_levels: Param<bool>[register("STOCKED").is_in(config)],
        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The bit of STOCKED that is always set.
        known: Const[field("STOCKED", "KNOWN").mask(), 32],
        /// Whether the core answers QUERY itself.
        core_sizes: Param<bool>[config.serves(Op::Size)],
        /// Whether the second operand is OPERAND, and not FREE_SIZE.
        has_operand: Param<bool>[register("OPERAND").is_in(config)],
        /// The place of PROGRESS.BUSY.
        busy_bit: Param[field("PROGRESS", "BUSY").low],
        /// The place of PROGRESS.UNANSWERED.
        unanswered_bit: Param[field("PROGRESS", "UNANSWERED").low],
        /// The place of PROGRESS.SWEEPING.
        sweeping_bit: Param[field("PROGRESS", "SWEEPING").low],
        /// The place of FAULTS.ACCESS.
        access_fault_bit: Param[field("FAULTS", "ACCESS").low],
        /// The place of FAULTS.MEMORY.
        memory_fault_bit: Param[field("FAULTS", "MEMORY").low],
        /// The bit of FAULTS for a word of wrong parity.
        parity_fault_bit: Param[field("FAULTS", "PARITY").low],
        /// Where the registers are.
        at: Indices[config],
        /// What ID holds.
        value_id: Const = value("ID"),
        /// What CONFIG holds.
        value_config: Const = value("CONFIG"),
        /// What BASE holds.
        value_base: Const = value("BASE"),
        /// What HEAP holds.
        value_heap: Const = value("HEAP"),
        /// What FEATURES holds.
        value_features: Const = value("FEATURES"),
        /// What DIRECT holds.
        value_direct: Const = value("DIRECT"),
        /// What BOOKS holds.
        value_books: Const = value("BOOKS"),
        /// Reads, from the slave adapter.
        pub read: ReadPort[config],
        /// Writes, from the slave adapter.
        pub write: WritePort[config],
        /// The requests of instructions.
        pub ask: Maybe<AskPort> = Maybe::when(is_asked, || AskPort::new(config)),
        /// How the core's accesses to memory fare, from the master adapter.
        pub watch: HeapWatch[],
        /// Requests to the core.
        pub req: RequestPort = RequestPort::new(config).flipped(),
        /// The core's responses.
        pub rsp: ResponsePort = ResponsePort::new(config).flipped(),
        /// The size of each block that the core grants or frees.
        pub meter: MeterPort = MeterPort::new(config).flipped(),
        /// The register FAULTS.
        faults: Reg[2] => 0,
        /// The faults of this cycle.
        new_faults: Local[2],
        /// The value of the register PROGRESS.
        progress: Local[2 + u32::from(config.serves(Op::Sweep))],
        /// A request is not over, or not yet counted.
        busy: Local<bool>,
        /// A write to a register takes effect on this edge.
        writing: Local<bool>,
        /// A write to CLEAR takes effect on this edge.
        clearing: Local<bool>,
        /// The write is a free through the direct window.
        frees_directly: Local<bool> = Local::when(config.is_direct()),
        /// The value of the register POOL_FREE.
        pool_free: Local[32],
        /// The value of the register POOL_LEAST.
        pool_least: Local[32],
        /// The value of the register POOL_SIZE, in minimum blocks.
        pool_size: Local[config.levels()],
        /// Says what a read does.
        read_decoder: Decoder[config, Access::Read],
        /// Says what a write does.
        write_decoder: Decoder[config, Access::Write],
        /// Gives a write's request its operands.
        operands: Operands[config],
        /// Makes the requests.
        sequencer: Sequencer[config, is_asked],
        /// Counts the bytes in use, their peak, and the requests that fail.
        counters: Counters[config],
        /// Counts a pool's free blocks.
        gauges: Vec<Gauge> = (config.pools().iter().flat_map(Pools::iter).enumerate())
            .map(|(number, pool)| Gauge::new(config, number, pool))
            .collect(),
        /// Serves the direct window.
        direct: Maybe<Direct> = Maybe::when(config.is_direct(), || Direct::new(config, master == Master::Fickle)),
        /// Serves SWEEP_ALL.
        sweeper: Maybe<Sweeper> = Maybe::when(config.serves(Op::Sweep), || Sweeper::new(config)),
        /// Answers QUERY for a core that cannot.
        sizes: Maybe<SizeTable> = Maybe::when(has_size_table(config), || SizeTable::new(config)),
    }
}

impl Logic for RegisterBlock {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.req, &mut self.sequencer.req);
        ResponsePort::link(&mut self.rsp, &mut self.sequencer.rsp);
        MeterPort::link(&mut self.meter, &mut self.sequencer.meter);
        Outcome::join(&mut self.sequencer.outcome, &mut self.counters.last);
        self.busy.next = self.sequencer.busy.val() || self.counters.settling.val();

        self.write_decoder.word.next = self.write.word.val();
        self.write_decoder.whole.next = self.write.whole.val();
        self.write_decoder.busy.next =
            self.busy.val() || (self.sweeper.any() && self.sweeper.claims.val());
        self.write_decoder.unanswered.next = self.sequencer.unanswered.val();
        if self.direct.any() {
            self.direct.read_valid.next = self.read.valid.val();
            self.direct.read_word.next = self.read.word.val();
            self.direct.read_commit.next = self.read.commit.val();
            self.direct.write_word.next = self.write.word.val();
            self.direct.busy.next = self.busy.val();
            self.direct.unanswered.next = self.sequencer.unanswered.val();
            self.direct.succeeded.next = !self.sequencer.outcome.status.val().any();
            self.direct.address.next = self.sequencer.outcome.address.val();
            self.frees_directly.next = self.direct.has_write.val() && self.write.whole.val();
        }
        self.write.ready.next = self.write_decoder.ready.val()
            && !(self.frees_directly.val() && self.write_decoder.busy.val())
            && !(self.direct.any() && self.direct.claims.val());
        self.write.refused.next = self.write_decoder.refused.val() && !self.frees_directly.val();
        self.writing.next = self.write.commit.val() && !self.write_decoder.refused.val();
        self.clearing.next =
            self.writing.val() && self.write_decoder.index.val() == self.at.clear.val();

        self.sequencer.start.next = (self.writing.val() && self.write_decoder.starts.val())
            || (self.frees_directly.val() && self.write.commit.val())
            || (self.direct.any() && self.direct.start.val())
            || (self.ask.any() && self.ask.start.val())
            || (self.sweeper.any() && self.sweeper.start.val());
        self.operands.op.next = self.write_decoder.op.val();
        self.operands.value.next = self.write.data.val();
        self.sequencer.start_op.next = self.write_decoder.op.val();
        self.sequencer.start_size.next = self.operands.size.val();
        self.sequencer.start_addr.next = self.operands.addr.val();
        self.sequencer.start_hidden.next = self.frees_directly.val()
            || (self.direct.any() && self.direct.claims.val())
            || (self.ask.any() && self.ask.selected.val())
            || (self.sweeper.any() && self.sweeper.start.val());
        if self.direct.any() {
            if self.sequencer.start_hidden.val() {
                self.sequencer.start_op.next = self.direct.op.val();
            }
            if self.direct.claims.val() {
                self.sequencer.start_size.next = self.direct.value.val();
                self.sequencer.start_addr.next = self.direct.value.val();
            }
        }
        if self.ask.any() {
            self.ask.ready.next = !self.write_decoder.busy.val();
            self.ask.answered.next = self.rsp.valid.val();
            self.ask.status.next = self.rsp.status.val();
            self.ask.address.next = self.rsp.addr.val();
            if self.ask.selected.val() {
                self.sequencer.start_op.next = self.ask.op.val();
                self.sequencer.start_size.next = self.ask.size.val();
                self.sequencer.start_addr.next = self.ask.addr.val();
            }
        }
        if self.sweeper.any() {
            self.sweeper.launch.next =
                self.writing.val() && self.write_decoder.index.val() == self.at.sweep_all.val();
            self.sweeper.busy.next = self.busy.val();
            self.sweeper.must_yield.next = self.direct.any() && self.direct.claims.val();
            self.sweeper.over.next = self.sequencer.collected.val();
            if self.sweeper.start.val() {
                self.sequencer.start_op.next = self.sweeper.op.val();
            }
        }
        if self.has_operand.val() {
            self.operands.keep.next =
                self.writing.val() && self.write_decoder.index.val() == self.at.operand.val();
        } else {
            self.operands.keep.next =
                self.writing.val() && self.write_decoder.index.val() == self.at.free_size.val();
        }
        self.sequencer.writing.next = self.has_memory.val() && self.watch.pending.val();
        self.counters.clear.next = self.clearing.val();
        if self.sizes.any() {
            Outcome::join(&mut self.sequencer.outcome, &mut self.sizes.last);
            self.sizes.query.next =
                self.writing.val() && self.write_decoder.index.val() == self.at.query.val();
            self.sizes.queried.next = self.write.data.val();
        }
        self.pool_free.next = 0.into();
        self.pool_least.next = 0.into();
        self.pool_size.next = 0.into();
        for i in 0..self.gauges.len() {
            Outcome::join(&mut self.sequencer.outcome, &mut self.gauges[i].last);
            self.gauges[i].clear.next = self.clearing.val();
            self.gauges[i].choose.next =
                self.writing.val() && self.write_decoder.index.val() == self.at.pool.val();
            self.gauges[i].choice.next = self.write.data.val();
            self.pool_free.next = self.pool_free.val() | self.gauges[i].free_now.val();
            self.pool_least.next = self.pool_least.val() | self.gauges[i].free_at_least.val();
            self.pool_size.next = self.pool_size.val() | self.gauges[i].block_size.val();
        }

        self.new_faults.next = self.new_faults.val().replace_bit(
            self.access_fault_bit.val(),
            (self.read.commit.val() && self.read.refused.val())
                || (self.write.commit.val() && self.write.refused.val()),
        );
        self.new_faults.next = self.new_faults.val().replace_bit(
            self.memory_fault_bit.val(),
            self.has_memory.val() && self.watch.failed.val(),
        );
        self.faults.d.next = self.faults.q.val() | self.new_faults.val();
        if self.clearing.val() {
            self.faults.d.next = self.new_faults.val();
        }

        self.progress.next = self.progress.val().replace_bit(self.busy_bit.val(), self.busy.val());
        self.progress.next = self
            .progress
            .val()
            .replace_bit(self.unanswered_bit.val(), self.sequencer.unanswered.val());

        if self.sweeper.any() {
            self.progress.next = self
                .progress
                .val()
                .replace_bit(self.sweeping_bit.val(), self.sweeper.sweeping.val());
        }

        self.read_decoder.word.next = self.read.word.val();
        self.read_decoder.whole.next = true;
        self.read_decoder.busy.next = self.busy.val();
        self.read_decoder.unanswered.next = self.sequencer.unanswered.val();
        if self.direct.any() && self.direct.has_read.val() {
            self.read.ready.next = self.direct.read_ready.val();
            self.read.refused.next = false;
        } else {
            self.read.ready.next = self.read_decoder.ready.val();
            self.read.refused.next = self.read_decoder.refused.val();
        }
        if self.direct.any() && self.direct.has_read.val() {
            self.read.data.next = self.direct.read_data.val();
        } else if self.read.refused.val() {
            self.read.data.next = 0.into();
        } else if self.read_decoder.index.val() == self.at.address.val() {
            self.read.data.next = self.sequencer.address.val();
        } else if self.read_decoder.index.val() == self.at.status.val() {
            self.read.data.next = self.sequencer.status.val();
        } else if self.read_decoder.index.val() == self.at.progress.val() {
            self.read.data.next = self.progress.val();
        } else if self.read_decoder.index.val() == self.at.in_use.val() {
            self.read.data.next = self.counters.in_use.val();
        } else if self.read_decoder.index.val() == self.at.peak.val() {
            self.read.data.next = self.counters.peak.val();
        } else if self.read_decoder.index.val() == self.at.failed_allocs.val() {
            self.read.data.next = self.counters.failed_allocs.val();
        } else if self.read_decoder.index.val() == self.at.bad_frees.val() {
            self.read.data.next = self.counters.bad_frees.val();
        } else if self.read_decoder.index.val() == self.at.faults.val() {
            self.read.data.next = self.faults.q.val();
            if self.meter.fault.val() {
                self.read.data.next =
                    self.read.data.val().replace_bit(self.parity_fault_bit.val(), true);
            }
        } else if self.sizes.any() && self.read_decoder.index.val() == self.at.block_size.val() {
            self.read.data.next = self.sizes.size.val();
        } else if self.core_sizes.val() && self.read_decoder.index.val() == self.at.block_size.val()
        {
            self.read.data.next = self.sequencer.block_size.val();
        } else if self.read_decoder.index.val() == self.at.id.val() {
            self.read.data.next = self.value_id.val();
        } else if self.read_decoder.index.val() == self.at.config.val() {
            self.read.data.next = self.value_config.val();
        } else if self.read_decoder.index.val() == self.at.base.val() {
            self.read.data.next = self.value_base.val();
        } else if self.read_decoder.index.val() == self.at.heap.val() {
            self.read.data.next = self.value_heap.val();
        } else if self.read_decoder.index.val() == self.at.features.val() {
            self.read.data.next = self.value_features.val();
        } else if self.direct.any() && self.read_decoder.index.val() == self.at.direct.val() {
            self.read.data.next = self.value_direct.val();
        } else if self.has_books.val() && self.read_decoder.index.val() == self.at.books.val() {
            self.read.data.next = self.value_books.val();
        } else if self.has_pools.val() && self.read_decoder.index.val() == self.at.pool_free.val() {
            self.read.data.next = self.pool_free.val();
        } else if self.has_pools.val() && self.read_decoder.index.val() == self.at.pool_least.val()
        {
            self.read.data.next = self.pool_least.val();
        } else if self.has_pools.val() && self.read_decoder.index.val() == self.at.pool_size.val() {
            self.read.data.next = self.pool_size.val() << self.shift.val();
        } else if self.has_levels.val() && self.read_decoder.index.val() == self.at.stocked.val() {
            self.read.data.next = self.known.val() | self.meter.stocked.val();
        } else {
            self.read.data.next = 0.into();
        }
    }
}
