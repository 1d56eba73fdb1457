//! RBS and OBS: one datapath, with Fast Find and Fast Return as switches.
//!
//! Inside, sizes are one-hot and addresses count minimum blocks. A header word travels as
//! `{value, flag}`: the flag of a size means busy, and that of a pointer means none.

mod alu;
mod control;
mod controller;
mod general_registers;
mod head_pointers;
mod memory_controller;
mod shift_register;

use hwalloc_spec::Config;

use crate::{
    common::{
        FastFind, MemoryPort, Meter, MeterPort, RequestDecoder, RequestPort, Responder,
        ResponsePort, SizeMask,
    },
    kit::*,
};
use alu::Alu;
use control::{Address, Data, HeadFrom, SizeFrom};
use controller::Controller;
use general_registers::GeneralRegisters;
use head_pointers::HeadPointers;
use memory_controller::MemoryController;
use shift_register::ShiftRegister;

#[derive(LogicBlock)]
pub struct Buddy {
    about: About,
    top: Param,
    heap_blocks: Const,
    top_size: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req: RequestPort,
    pub rsp: ResponsePort,
    pub mem: MemoryPort,
    pub meter: Maybe<MeterPort>,
    decoder: RequestDecoder,
    gauge: Maybe<Meter>,
    size_mask: SizeMask,
    controller: Controller,
    wanted: ShiftRegister,
    current: ShiftRegister,
    general: GeneralRegisters,
    heads: HeadPointers,
    fast_find: Maybe<FastFind>,
    alu: Alu,
    memory: MemoryController,
    responder: Responder,

    found: Local<bool>,
    search_from: Local,
}

impl Buddy {
    pub fn new(config: &Config, metered: bool) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "buddy",
                "Knuth's buddy system with its headers in the heap, after Donahue, Hampton, Cytron, Franklin\n\
                 and Kavi, \"Hardware Support for Fast and Bounded-Time Storage Allocation\".",
            ),
            top: (levels - 1).into(),
            heap_blocks: Const::new(config.blocks(), levels),
            top_size: Const::new(1u32 << (levels - 1), levels),
            clk: In::default(),
            rst: In::default(),
            req: RequestPort::default(),
            rsp: ResponsePort::default(),
            mem: MemoryPort::default(),
            meter: Maybe::when(metered, || MeterPort::new(levels)),
            decoder: RequestDecoder::new(config),
            gauge: Maybe::when(metered, || Meter::new(levels)),
            size_mask: SizeMask::new(config),
            controller: Controller::new(config),
            wanted: ShiftRegister::new(levels),
            current: ShiftRegister::new(levels),
            general: GeneralRegisters::new(levels),
            heads: HeadPointers::new(config),
            fast_find: Maybe::when(config.fast_find(), || FastFind::new(levels)),
            alu: Alu::new(levels),
            memory: MemoryController::new(config),
            responder: Responder::new(config),

            found: Local::default(),
            search_from: Local::new(levels),
        }
    }
}

impl Logic for Buddy {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoder.op.next = self.req.op.val();
        self.decoder.size.next = self.req.size.val();
        self.decoder.addr.next = self.req.addr.val();
        self.size_mask.size.next = self.req.size.val();

        // The head pointers are read at the current size, or wherever Fast Find points. In a free,
        // `wanted` is one-hot and follows `current`, so Fast Find points to the same list.
        self.heads.select.next = self.current.value.val() & self.heads.stocked.val();
        self.found.next = (self.current.value.val() & self.heads.stocked.val()).any();
        self.search_from.next = self.size_mask.fits.val() & !(self.size_mask.fits.val() << 1);
        for i in 0..self.fast_find.len() {
            self.fast_find[i].fits.next = self.wanted.value.val();
            self.fast_find[i].stocked.next = self.heads.stocked.val();
            self.heads.select.next = self.fast_find[i].level.val();
            self.found.next = self.fast_find[i].found.val();
            self.search_from.next = self.fast_find[i].level.val();
        }

        self.controller.clk.next = self.clk.val();
        self.controller.rst.next = self.rst.val();
        self.controller.req_valid.next = self.req.valid.val();
        self.controller.is_alloc.next = self.decoder.alloc.val();
        self.controller.is_free.next = self.decoder.free.val();
        self.controller.is_init.next = self.decoder.init.val();
        self.controller.is_bad_request.next = self.decoder.bad_request.val();
        self.controller.responding.next = self.responder.rsp.valid.val();
        self.controller.memory_done.next = self.memory.done.val();
        self.controller.found.next = self.found.val();
        self.controller.size_left.next = self.current.value.val().any();
        self.controller.carve_here.next = self.wanted.value.val().get_bit(self.top.val());
        self.controller.half_fits.next =
            ((self.current.value.val() >> 1) & self.wanted.value.val()).any();
        self.controller.in_heap.next = self.alu.in_heap.val();
        self.controller.read_flag.next = self.memory.read_data.val().get_bit(0);
        self.controller.read_same_size.next =
            ((self.memory.read_data.val() >> 1) & self.current.value.val()).any();
        self.controller.other_is_link.next = self.general.other_is_link.val();
        self.controller.other_is_none.next = self.general.other.val().get_bit(0);
        self.controller.link_is_none.next = self.general.link.val().get_bit(0);
        self.req.ready.next = self.controller.req_ready.val();

        self.wanted.clk.next = self.clk.val();
        self.wanted.step.next = self.controller.step.val();
        self.wanted.shift.next = self.controller.wanted_shift.val();
        self.current.clk.next = self.clk.val();
        self.current.step.next = self.controller.step.val();
        self.current.shift.next = self.controller.current_shift.val();
        match self.controller.size_from.val() {
            SizeFrom::Request => {
                if self.decoder.op_is_init.val() {
                    self.wanted.load.next = self.decoder.index.val();
                } else {
                    self.wanted.load.next = self.size_mask.fits.val();
                }
                self.current.load.next = self.search_from.val();
            }
            SizeFrom::Memory => {
                self.wanted.load.next = self.memory.read_data.val() >> 1;
                self.current.load.next = self.memory.read_data.val() >> 1;
            }
            _ => {
                self.wanted.load.next = self.heap_blocks.val();
                self.current.load.next = self.top_size.val();
            }
        }

        self.general.clk.next = self.clk.val();
        self.general.step.next = self.controller.step.val();
        self.general.clear.next = self.controller.clear.val();
        self.general.block_from.next = self.controller.block_from.val();
        self.general.other_from.next = self.controller.other_from.val();
        self.general.link_from.next = self.controller.link_from.val();
        self.general.request.next = self.decoder.index.val();
        self.general.new_limit.next = self.wanted.value.val();
        self.general.buddy.next = self.alu.buddy.val();
        self.general.following.next = self.alu.following.val();
        self.general.parent.next = self.alu.parent.val();
        self.general.head.next = self.heads.head.val() << 1 | !self.found.val();
        self.general.read_data.next = self.memory.read_data.val();

        self.alu.block.next = self.general.block.val();
        self.alu.size.next = self.current.value.val();
        self.alu.candidate.next = self.general.other.val() >> 1;
        self.alu.limit.next = self.general.limit.val();

        self.heads.clk.next = self.clk.val();
        self.heads.clear.next = self.controller.clear.val();
        self.heads.write.next =
            self.controller.step.val() && self.controller.head_from.val() != HeadFrom::Hold;
        self.heads.write_level.next = self.current.value.val();
        match self.controller.head_from.val() {
            HeadFrom::Block => self.heads.write_data.next = self.general.block.val() << 1,
            HeadFrom::Buddy => self.heads.write_data.next = self.alu.buddy.val() << 1,
            _ => self.heads.write_data.next = self.memory.read_data.val(),
        }

        self.memory.clk.next = self.clk.val();
        self.memory.rst.next = self.rst.val();
        self.memory.access.next = self.controller.access.val();
        self.memory.cancel.next = self.controller.cancel.val();
        self.memory.field.next = self.controller.field.val();
        match self.controller.address.val() {
            Address::Head => self.memory.block.next = self.heads.head.val(),
            Address::Buddy => self.memory.block.next = self.alu.buddy.val(),
            Address::Other => self.memory.block.next = self.general.other.val() >> 1,
            Address::Link => self.memory.block.next = self.general.link.val() >> 1,
            _ => self.memory.block.next = self.general.block.val(),
        }
        match self.controller.data.val() {
            Data::FreeSize => self.memory.write_data.next = self.current.value.val() << 1,
            Data::BusySize => self.memory.write_data.next = self.current.value.val() << 1 | 1,
            Data::Block => self.memory.write_data.next = self.general.block.val() << 1,
            Data::Other => self.memory.write_data.next = self.general.other.val(),
            Data::Link => self.memory.write_data.next = self.general.link.val(),
            _ => self.memory.write_data.next = 1.into(),
        }
        self.memory.mem.ready.next = self.mem.ready.val();
        self.memory.mem.rvalid.next = self.mem.rvalid.val();
        self.memory.mem.rdata.next = self.mem.rdata.val();
        self.mem.valid.next = self.memory.mem.valid.val();
        self.mem.we.next = self.memory.mem.we.val();
        self.mem.addr.next = self.memory.mem.addr.val();
        self.mem.wdata.next = self.memory.mem.wdata.val();

        self.responder.clk.next = self.clk.val();
        self.responder.rst.next = self.rst.val();
        self.responder.send.next = self.controller.respond.val() && self.controller.step.val();
        self.responder.status.next = self.controller.status.val();
        self.responder.allocating.next = self.controller.grant.val();
        self.responder.index.next = self.general.link.val() >> 1;
        self.responder.rsp.ready.next = self.rsp.ready.val();
        self.rsp.valid.next = self.responder.rsp.valid.val();
        self.rsp.status.next = self.responder.rsp.status.val();
        self.rsp.addr.next = self.responder.rsp.addr.val();

        for i in 0..self.gauge.len() {
            self.gauge[i].clk.next = self.clk.val();
            self.gauge[i].rst.next = self.rst.val();
            if self.controller.size_from.val() == SizeFrom::Memory {
                self.gauge[i].succeeded.next =
                    self.controller.step.val() && self.memory.read_data.val().get_bit(0);
                self.gauge[i].size.next = self.memory.read_data.val() >> 1;
            } else {
                self.gauge[i].succeeded.next =
                    self.controller.step.val() && self.controller.data.val() == Data::BusySize;
                self.gauge[i].size.next = self.current.value.val();
            }
            self.meter[i].valid.next = self.gauge[i].out.valid.val();
            self.meter[i].blocks.next = self.gauge[i].out.blocks.val();
        }
    }
}
