use hwalloc_spec::Config;

use super::control::{Access, Command};
use crate::{common::MemoryPort, kit::*};

module! {
    /// The address and data registers, and the memory port's handshake.
    pub struct MemoryController(config: &Config) {
        let pointer = config.levels() + 1;

        /// log2 of the minimum block.
        shift: Param[config.block_shift()],
        /// The heap's first byte.
        base: Const[config.base(), 32],
        /// Minimum blocks in the heap.
        blocks: Const[config.blocks(), config.levels()],
        /// The controller's orders.
        pub command: Command[],
        /// The block whose header is accessed.
        pub block: In[config.index_bits()],
        /// The word to write: {value, flag}.
        pub write_data: In[pointer],
        /// With done: the word that was read.
        pub read_data: Out[pointer],
        /// The accesses to the heap.
        pub mem: MemoryPort[config],
        /// An access is on offer.
        valid: Reg<bool> => false,
        /// The access is a write.
        writing: Reg<bool> => false,
        /// A read's data is yet to come.
        awaiting: Reg<bool> => false,
        /// The block whose header the access is to.
        address: Reg[config.index_bits()] => 0,
        /// The word of the header that is accessed.
        word: Reg[2] => 0,
        /// The word that the access writes.
        data: Reg[pointer] => 0,
        /// The access's byte offset in the heap.
        offset: Local[32],
    }
}

impl Logic for MemoryController {
    #[hdl_gen]
    fn update(&mut self) {
        if self.awaiting.q.val() {
            self.command.done.next = self.mem.rvalid.val();
        } else {
            self.command.done.next = !self.valid.q.val() || self.mem.ready.val();
        }

        if self.mem.ready.val() {
            self.valid.d.next = false;
        }
        if self.command.done.val() {
            self.valid.d.next =
                self.command.access.val() != Access::None && !self.command.cancel.val();
            self.awaiting.d.next =
                self.command.access.val() == Access::Read && !self.command.cancel.val();
            if self.command.access.val() != Access::None {
                self.writing.d.next = self.command.access.val() == Access::Write;
                self.address.d.next = self.block.val();
                self.word.d.next = self.command.field.val().into();
            }
            if self.command.access.val() == Access::Write {
                self.data.d.next = self.write_data.val();
            }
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
