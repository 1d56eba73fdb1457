use hwalloc_regmap::address_bits;
use hwalloc_spec::Config;

use crate::{bus::ports::*, kit::*};

port! {
    /// A slave whose addresses leave out the `omitted` low bits of a byte address.
    pub struct SlavePort(config: &Config, omitted: u32) {
        /// A cycle is under way.
        cyc: In<bool>,
        /// An access is offered.
        stb: In<bool>,
        /// 1 for a write, 0 for a read.
        we: In<bool>,
        /// The register's offset.
        adr: In[address_bits(config) - omitted],
        /// Which bytes of a write count.
        sel: In[4],
        /// The data to write.
        dat_w: In[32],
        /// With ack: the data that was read.
        dat_r: Out[32],
        /// The access ends on this edge.
        ack: Out<bool>,
    }
}

module! {
    /// Turns Wishbone into reads and writes of the registers. An access takes effect on the edge at
    /// which ack is high, so a cycle that the master drops before then changes nothing.
    pub struct WishboneSlave(config: &Config, omitted: u32) {
        /// The low bits of a byte address that the bus leaves out.
        omitted: Param[omitted],
        /// The byte selects of a whole word.
        all_bytes: Const[0b1111u8, 4],
        /// The CPU's cycles.
        pub bus: SlavePort[config, omitted],
        /// Reads of the registers.
        pub read: ReadPort = ReadPort::new(config).flipped(),
        /// Writes to the registers.
        pub write: WritePort = WritePort::new(config).flipped(),
        /// An access to this slave is on offer.
        selected: Local<bool>,
        /// The access was ready a cycle ago.
        ending: Reg<bool> => false,
        /// What the access would have read a cycle ago.
        read_data: Reg[32],
    }
}

impl Logic for WishboneSlave {
    #[hdl_gen]
    fn update(&mut self) {
        self.selected.next = self.bus.cyc.val() && self.bus.stb.val();
        self.bus.ack.next = self.selected.val() && self.ending.q.val();
        self.bus.dat_r.next = self.read_data.q.val();
        self.read.word.next = (self.bus.adr.val() << self.omitted.val()) >> 2;
        self.read.valid.next = self.selected.val() && !self.bus.we.val();
        self.read.commit.next = self.bus.ack.val() && !self.bus.we.val();
        self.write.word.next = self.read.word.val();
        self.write.data.next = self.bus.dat_w.val();
        self.write.whole.next = self.bus.sel.val() == self.all_bytes.val();
        // A write of no bytes is the unused half of a wider one.
        self.write.commit.next =
            self.bus.ack.val() && self.bus.we.val() && self.bus.sel.val().any();
        self.read_data.d.next = self.read.data.val();
        if !self.selected.val() || self.ending.q.val() {
            self.ending.d.next = false;
        } else if self.bus.we.val() {
            self.ending.d.next = self.write.ready.val();
        } else {
            self.ending.d.next = self.read.ready.val();
        }
    }
}
