use hwalloc_spec::Config;

use super::control::{Access, Field};
use crate::{common::MemoryPort, kit::*};

#[derive(LogicBlock)]
pub struct MemoryController {
    about: About,
    shift: Param,
    base: Const,
    blocks: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub access: In<Access>,
    pub cancel: In<bool>,
    pub block: In,
    pub field: In<Field>,
    pub write_data: In,
    pub done: Out<bool>,
    pub read_data: Out,
    pub mem: MemoryPort,
    valid: Reg<bool>,
    writing: Reg<bool>,
    awaiting: Reg<bool>,
    address: Reg,
    word: Reg,
    data: Reg,
    offset: Local,
}

impl MemoryController {
    pub fn new(config: &Config) -> Self {
        let pointer = config.levels() + 1;
        Self {
            about: About::new(
                "memory_controller",
                "The address and data registers, and the memory port's handshake. An access is taken while\n\
                 done is high, and done is next high when a write is accepted or a read's data is here.\n\
                 A cancelled access loads the registers but never starts, which keeps cancel off their enables.",
            ),
            shift: config.block_shift().into(),
            base: Const::new(config.base(), 32),
            blocks: Const::new(config.blocks(), config.levels()),
            clk: In::default(),
            rst: In::default(),
            access: In::default(),
            cancel: In::default(),
            block: In::new(config.index_bits()),
            field: In::default(),
            write_data: In::new(pointer),
            done: Out::default(),
            read_data: Out::new(pointer),
            mem: MemoryPort::default(),
            valid: Reg::default(),
            writing: Reg::default(),
            awaiting: Reg::default(),
            address: Reg::new(config.index_bits()),
            word: Reg::new(2),
            data: Reg::new(pointer),
            offset: Local::new(32),
        }
    }
}

impl Logic for MemoryController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, valid, writing, awaiting, address, word, data);
        if self.awaiting.q.val() {
            self.done.next = self.mem.rvalid.val();
        } else {
            self.done.next = !self.valid.q.val() || self.mem.ready.val();
        }

        if self.mem.ready.val() {
            self.valid.d.next = false;
        }
        if self.done.val() {
            self.valid.d.next = self.access.val() != Access::None && !self.cancel.val();
            self.awaiting.d.next = self.access.val() == Access::Read && !self.cancel.val();
            if self.access.val() != Access::None {
                self.writing.d.next = self.access.val() == Access::Write;
                self.address.d.next = self.block.val();
                self.word.d.next = self.field.val().into();
            }
            if self.access.val() == Access::Write {
                self.data.d.next = self.write_data.val();
            }
        }
        if self.rst.val() {
            self.valid.d.next = false;
            self.awaiting.d.next = false;
            self.writing.d.next = false;
            self.address.d.next = 0.into();
            self.word.d.next = 0.into();
            self.data.d.next = 0.into();
        }

        // Even a corrupt header cannot send an access outside the heap.
        if self.address.q.val() < self.blocks.val() {
            self.offset.next = self.address.q.val() << self.shift.val() | self.word.q.val() << 2;
        } else {
            self.offset.next = self.word.q.val() << 2;
        }
        self.mem.valid.next = self.valid.q.val();
        self.mem.we.next = self.writing.q.val();
        self.mem.addr.next = self.base.val() + self.offset.val();
        self.mem.wdata.next =
            (self.data.q.val() >> 1) << self.shift.val() | self.data.q.val().get_bit(0);
        self.read_data.next =
            (self.mem.rdata.val() >> self.shift.val()) << 1 | self.mem.rdata.val().get_bit(0);
    }
}
