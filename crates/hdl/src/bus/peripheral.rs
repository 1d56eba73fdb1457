use hwalloc_regmap::{Access, field, register};
use hwalloc_spec::{Config, ConfigError, Core};

use super::{
    counters::Counters,
    decoder::{Decoder, INDEX_BITS, WORD_BITS},
    sequencer::Sequencer,
    size_table::SizeTable,
};
use crate::{common::MemoryPort, kit::*};

bundle!(ReadPort {
    word: In = In::new(WORD_BITS),
    ready: Out<bool> = Out::default(),
    commit: In<bool> = In::default(),
    refused: Out<bool> = Out::default(),
    data: Out = Out::new(32),
});

bundle!(WritePort {
    word: In = In::new(WORD_BITS),
    data: In = In::new(32),
    whole: In<bool> = In::default(),
    ready: Out<bool> = Out::default(),
    commit: In<bool> = In::default(),
    refused: Out<bool> = Out::default(),
});

#[derive(LogicBlock)]
pub struct Peripheral {
    about: About,
    has_memory: Param<bool>,
    sized_free: Param<bool>,
    has_sizes: Param<bool>,
    busy_bit: Param,
    unanswered_bit: Param,
    access_fault_bit: Param,
    memory_fault_bit: Param,
    at_alloc: Const,
    at_free: Const,
    at_free_size: Const,
    at_init: Const,
    at_clear: Const,
    at_query: Const,
    at_address: Const,
    at_status: Const,
    at_progress: Const,
    at_in_use: Const,
    at_peak: Const,
    at_failed_allocs: Const,
    at_bad_frees: Const,
    at_faults: Const,
    at_block_size: Const,
    at_id: Const,
    at_config: Const,
    at_base: Const,
    at_heap: Const,
    value_id: Const,
    value_config: Const,
    value_base: Const,
    value_heap: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub read: ReadPort,
    pub write: WritePort,
    pub mem: Maybe<MemoryPort>,
    pub mem_error: Maybe<In<bool>>,
    read_decoder: Decoder,
    write_decoder: Decoder,
    sequencer: Sequencer,
    counters: Counters,
    sizes: Maybe<SizeTable>,
    faults: Reg,
    busy: Local<bool>,
    writing: Local<bool>,
    clearing: Local<bool>,
    progress: Local,
    new_faults: Local,
}

impl Peripheral {
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        let core = config.core();
        let (has_memory, has_sizes) = (core.has_memory_port(), core == Core::Pbs);
        let at = |name| Const::new(register(name).word(), INDEX_BITS);
        let value = |name| Const::new(register(name).constant(config).expect("a constant"), 32);
        Ok(Self {
            about: About::new(
                "peripheral",
                "The registers, for any bus. An access takes effect on the edge at which its commit is high,\n\
                 which needs its ready. Once high, ready stays high until a write is committed.",
            ),
            has_memory: has_memory.into(),
            sized_free: (core == Core::Ema).into(),
            has_sizes: has_sizes.into(),
            busy_bit: field("PROGRESS", "BUSY").low.into(),
            unanswered_bit: field("PROGRESS", "UNANSWERED").low.into(),
            access_fault_bit: field("FAULTS", "ACCESS").low.into(),
            memory_fault_bit: field("FAULTS", "MEMORY").low.into(),
            at_alloc: at("ALLOC"),
            at_free: at("FREE"),
            at_free_size: at("FREE_SIZE"),
            at_init: at("INIT"),
            at_clear: at("CLEAR"),
            at_query: at("QUERY"),
            at_address: at("ADDRESS"),
            at_status: at("STATUS"),
            at_progress: at("PROGRESS"),
            at_in_use: at("IN_USE"),
            at_peak: at("PEAK"),
            at_failed_allocs: at("FAILED_ALLOCS"),
            at_bad_frees: at("BAD_FREES"),
            at_faults: at("FAULTS"),
            at_block_size: at("BLOCK_SIZE"),
            at_id: at("ID"),
            at_config: at("CONFIG"),
            at_base: at("BASE"),
            at_heap: at("HEAP"),
            value_id: value("ID"),
            value_config: value("CONFIG"),
            value_base: value("BASE"),
            value_heap: value("HEAP"),
            clk: In::default(),
            rst: In::default(),
            read: ReadPort::default(),
            write: WritePort::default(),
            mem: Maybe::when(has_memory, MemoryPort::default),
            mem_error: Maybe::when(has_memory, In::default),
            read_decoder: Decoder::new(core, Access::Read),
            write_decoder: Decoder::new(core, Access::Write),
            sequencer: Sequencer::new(config)?,
            counters: Counters::new(config),
            sizes: Maybe::when(has_sizes, || SizeTable::new(config)),
            faults: Reg::new(2),
            busy: Local::default(),
            writing: Local::default(),
            clearing: Local::default(),
            progress: Local::new(2),
            new_faults: Local::new(2),
        })
    }
}

impl Logic for Peripheral {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, faults);
        self.busy.next = self.sequencer.busy.val() || self.counters.settling.val();

        self.write_decoder.word.next = self.write.word.val();
        self.write_decoder.whole.next = self.write.whole.val();
        self.write_decoder.busy.next = self.busy.val();
        self.write_decoder.unanswered.next = self.sequencer.unanswered.val();
        self.write.ready.next = self.write_decoder.ready.val();
        self.write.refused.next = self.write_decoder.refused.val();
        self.writing.next = self.write.commit.val() && !self.write.refused.val();
        self.clearing.next =
            self.writing.val() && self.write_decoder.index.val() == self.at_clear.val();

        self.sequencer.clk.next = self.clk.val();
        self.sequencer.rst.next = self.rst.val();
        self.sequencer.value.next = self.write.data.val();
        self.sequencer.start_alloc.next =
            self.writing.val() && self.write_decoder.index.val() == self.at_alloc.val();
        self.sequencer.start_free.next =
            self.writing.val() && self.write_decoder.index.val() == self.at_free.val();
        self.sequencer.start_init.next =
            self.writing.val() && self.write_decoder.index.val() == self.at_init.val();
        if self.sized_free.val() {
            self.sequencer.set_free_size.next =
                self.writing.val() && self.write_decoder.index.val() == self.at_free_size.val();
        }
        if self.has_memory.val() {
            self.mem.valid.next = self.sequencer.mem.valid.val();
            self.mem.we.next = self.sequencer.mem.we.val();
            self.mem.addr.next = self.sequencer.mem.addr.val();
            self.mem.wdata.next = self.sequencer.mem.wdata.val();
            self.sequencer.mem.ready.next = self.mem.ready.val();
            self.sequencer.mem.rvalid.next = self.mem.rvalid.val();
            self.sequencer.mem.rdata.next = self.mem.rdata.val();
        }

        self.counters.clk.next = self.clk.val();
        self.counters.rst.next = self.rst.val();
        self.counters.clear.next = self.clearing.val();
        self.counters.alloc_done.next = self.sequencer.alloc_done.val();
        self.counters.free_done.next = self.sequencer.free_done.val();
        self.counters.init_done.next = self.sequencer.init_done.val();
        self.counters.status.next = self.sequencer.status.val();
        self.counters.blocks.next = self.sequencer.blocks.val();

        if self.has_sizes.val() {
            self.sizes.clk.next = self.clk.val();
            self.sizes.rst.next = self.rst.val();
            self.sizes.record.next =
                self.sequencer.alloc_done.val() && !self.sequencer.status.val().any();
            self.sizes.granted.next = self.sequencer.address.val();
            self.sizes.blocks.next = self.sequencer.blocks.val();
            self.sizes.query.next =
                self.writing.val() && self.write_decoder.index.val() == self.at_query.val();
            self.sizes.queried.next = self.write.data.val();
        }

        self.new_faults.next = self.new_faults.val().replace_bit(
            self.access_fault_bit.val(),
            (self.read.commit.val() && self.read.refused.val())
                || (self.write.commit.val() && self.write.refused.val()),
        );
        if self.has_memory.val() {
            self.new_faults.next = self
                .new_faults
                .val()
                .replace_bit(self.memory_fault_bit.val(), self.mem_error.val());
        } else {
            self.new_faults.next =
                self.new_faults.val().replace_bit(self.memory_fault_bit.val(), false);
        }
        if self.rst.val() {
            self.faults.d.next = 0.into();
        } else if self.clearing.val() {
            self.faults.d.next = self.new_faults.val();
        } else {
            self.faults.d.next = self.faults.q.val() | self.new_faults.val();
        }

        self.progress.next = self.progress.val().replace_bit(self.busy_bit.val(), self.busy.val());
        self.progress.next = self
            .progress
            .val()
            .replace_bit(self.unanswered_bit.val(), self.sequencer.unanswered.val());

        self.read_decoder.word.next = self.read.word.val();
        self.read_decoder.whole.next = true;
        self.read_decoder.busy.next = self.busy.val();
        self.read_decoder.unanswered.next = self.sequencer.unanswered.val();
        self.read.ready.next = self.read_decoder.ready.val();
        self.read.refused.next = self.read_decoder.refused.val();
        self.read.data.next = 0.into();
        if self.read_decoder.index.val() == self.at_address.val() {
            self.read.data.next = self.sequencer.address.val();
        }
        if self.read_decoder.index.val() == self.at_status.val() {
            self.read.data.next = self.sequencer.status.val();
        }
        if self.read_decoder.index.val() == self.at_progress.val() {
            self.read.data.next = self.progress.val();
        }
        if self.read_decoder.index.val() == self.at_in_use.val() {
            self.read.data.next = self.counters.in_use.val();
        }
        if self.read_decoder.index.val() == self.at_peak.val() {
            self.read.data.next = self.counters.peak.val();
        }
        if self.read_decoder.index.val() == self.at_failed_allocs.val() {
            self.read.data.next = self.counters.failed_allocs.val();
        }
        if self.read_decoder.index.val() == self.at_bad_frees.val() {
            self.read.data.next = self.counters.bad_frees.val();
        }
        if self.read_decoder.index.val() == self.at_faults.val() {
            self.read.data.next = self.faults.q.val();
        }
        if self.read_decoder.index.val() == self.at_id.val() {
            self.read.data.next = self.value_id.val();
        }
        if self.read_decoder.index.val() == self.at_config.val() {
            self.read.data.next = self.value_config.val();
        }
        if self.read_decoder.index.val() == self.at_base.val() {
            self.read.data.next = self.value_base.val();
        }
        if self.read_decoder.index.val() == self.at_heap.val() {
            self.read.data.next = self.value_heap.val();
        }
        if self.has_sizes.val() && self.read_decoder.index.val() == self.at_block_size.val() {
            self.read.data.next = self.sizes.size.val();
        }
        if self.read.refused.val() {
            self.read.data.next = 0.into();
        }
    }
}
