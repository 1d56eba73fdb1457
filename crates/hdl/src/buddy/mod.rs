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

use crate::{common::*, kit::*};
use alu::Alu;
use control::{Address, Command, Data, HeadFrom, Moves, SizeFrom};
use controller::Controller;
use general_registers::GeneralRegisters;
use head_pointers::HeadPointers;
use memory_controller::MemoryController;
use shift_register::ShiftRegister;

module! {
    /// Knuth's buddy system with its headers in the heap, after Donahue, Hampton, Cytron, Franklin
    /// and Kavi, "Hardware Support for Fast and Bounded-Time Storage Allocation".
    pub struct Buddy(config: &Config) {
        let levels = config.levels();

        /// The highest level.
        top: Param[levels - 1],
        /// Minimum blocks in the heap.
        heap_blocks: Const[config.blocks(), levels],
        /// Minimum blocks in the heap's largest block.
        top_size: Const[1u32 << (levels - 1), levels],
        /// The core's ports.
        pins: CorePins[config],
        /// The selected list has a block.
        found: Local<bool>,
        /// One-hot: the level at which an alloc's search starts.
        search_from: Local[levels],
        /// Takes requests, and gives responses.
        front: FrontEnd[config],
        /// Rounds a size up to a level.
        size_mask: SizeMask[config],
        /// Gives the datapath its orders.
        controller: Controller[config],
        /// In an alloc, a 1 for each size that fits; in an init, the blocks still to carve.
        wanted: ShiftRegister[levels],
        /// The size of the block in hand.
        current: ShiftRegister[levels],
        /// The addresses in hand.
        general: GeneralRegisters[levels],
        /// The free lists' heads.
        heads: HeadPointers[config],
        /// Searches every list at once.
        fast_find: Maybe<FastFind> = Maybe::when(config.fast_find(), || FastFind::new(levels)),
        /// Works out addresses.
        alu: Alu[levels],
        /// Reads and writes headers.
        memory: MemoryController[config],
    }
}

pinned!(Buddy: CorePins);

impl Logic for Buddy {
    #[hdl_gen]
    fn update(&mut self) {
        RequestPort::link(&mut self.pins.req, &mut self.front.req);
        ResponsePort::link(&mut self.pins.rsp, &mut self.front.rsp);
        MemoryPort::link(&mut self.pins.mem, &mut self.memory.mem);
        Start::join(&mut self.front.start, &mut self.controller.start);
        Moves::join(&mut self.controller.moves, &mut self.general.moves);
        Command::join(&mut self.controller.command, &mut self.memory.command);
        self.size_mask.size.next = self.pins.req.size.val();

        // The head pointers are read at the current size, or wherever Fast Find points. In a free,
        // `wanted` is one-hot and follows `current`, so Fast Find points to the same list.
        self.heads.select.next = self.current.value.val() & self.heads.stocked.val();
        self.found.next = (self.current.value.val() & self.heads.stocked.val()).any();
        self.search_from.next = self.size_mask.fits.val() & !(self.size_mask.fits.val() << 1);
        if self.fast_find.any() {
            self.fast_find.fits.next = self.wanted.value.val();
            self.fast_find.stocked.next = self.heads.stocked.val();
            self.heads.select.next = self.fast_find.level.val();
            self.found.next = self.fast_find.found.val();
            self.search_from.next = self.fast_find.level.val();
        }

        self.controller.found.next = self.found.val();
        self.controller.size_left.next = self.current.value.val().any();
        self.controller.carve_here.next = self.wanted.value.val().get_bit(self.top.val());
        self.controller.half_fits.next =
            ((self.current.value.val() >> 1) & self.wanted.value.val()).any();
        self.controller.in_heap.next = self.alu.in_heap.val();
        self.controller.read_flag.next = self.memory.read_data.val().get_bit(0);
        self.controller.read_same_size.next =
            ((self.memory.read_data.val() >> 1) & self.current.value.val()).any();

        self.wanted.step.next = self.controller.moves.step.val();
        self.wanted.shift.next = self.controller.wanted_shift.val();
        self.current.step.next = self.controller.moves.step.val();
        self.current.shift.next = self.controller.current_shift.val();
        match self.controller.size_from.val() {
            SizeFrom::Request => {
                if self.front.offers_init.val() {
                    self.wanted.load.next = self.front.index.val();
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

        self.general.request.next = self.front.index.val();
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

        self.heads.clear.next = self.controller.moves.clear.val();
        self.heads.write.next =
            self.controller.moves.step.val() && self.controller.head_from.val() != HeadFrom::Hold;
        self.heads.write_level.next = self.current.value.val();
        match self.controller.head_from.val() {
            HeadFrom::Block => self.heads.write_data.next = self.general.block.val() << 1,
            HeadFrom::Buddy => self.heads.write_data.next = self.alu.buddy.val() << 1,
            _ => self.heads.write_data.next = self.memory.read_data.val(),
        }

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

        // A response follows the writes of the request before it, even if it is a refusal.
        self.front.stall.next = !self.memory.command.done.val();
        self.front.answer.valid.next =
            self.controller.respond.val() && self.controller.moves.step.val();
        self.front.answer.status.next = self.controller.status.val();
        self.front.answer.has_address.next = self.controller.grant.val();
        self.front.answer.number.next = self.general.link.val() >> 1;

        self.pins.meter.stocked.next = self.heads.stocked.val();
        if self.controller.size_from.val() == SizeFrom::Memory {
            self.pins.meter.valid.next =
                self.controller.moves.step.val() && self.memory.read_data.val().get_bit(0);
            self.pins.meter.blocks.next = self.memory.read_data.val() >> 1;
        } else {
            self.pins.meter.valid.next =
                self.controller.moves.step.val() && self.controller.data.val() == Data::BusySize;
            self.pins.meter.blocks.next = self.current.value.val();
        }
    }
}
