use hwalloc_spec::Config;

use crate::{bus::ports::HeapWatch, common::MemoryPort, kit::*};

port! {
    /// A master whose addresses leave out the `omitted` low bits of a byte address.
    pub struct MasterPort(omitted: u32) {
        /// A cycle is under way. It is never dropped.
        cyc: Out<bool>,
        /// An access is offered, whenever a cycle is under way.
        stb: Out<bool>,
        /// 1 for a write, 0 for a read.
        we: Out<bool>,
        /// The address of a word of memory.
        adr: Out[32 - omitted],
        /// The bytes that count: always all four.
        sel: Out[4],
        /// The data to write.
        dat_w: Out[32],
        /// With ack: the data that was read.
        dat_r: In[32],
        /// The access ends on this edge.
        ack: In<bool>,
        /// The access ends on this edge, and has failed. This may be tied low.
        err: In<bool>,
    }
}

module! {
    /// Turns the core's accesses into Wishbone. The core wants a read's data after the edge that
    /// accepts it, and Wishbone has it on that edge, so it waits here for a cycle.
    pub struct WishboneMaster(config: &Config, omitted: u32) {
        /// The low bits of a byte address that the bus leaves out.
        omitted: Param[omitted],
        /// The byte selects of a whole word.
        all_bytes: Const[0b1111u8, 4],
        /// The core's accesses to memory.
        pub mem: MemoryPort = MemoryPort::new(config).flipped(),
        /// The Wishbone master, towards memory.
        pub bus: MasterPort[omitted],
        /// Tells the registers how the accesses fare.
        pub watch: HeapWatch = HeapWatch::new().flipped(),
        /// A read ended a cycle ago.
        rvalid: Reg<bool> => false,
        /// The data of the read that ended a cycle ago.
        rdata: Reg[32],
    }
}

impl Logic for WishboneMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus.cyc.next = self.mem.valid.val();
        self.bus.stb.next = self.mem.valid.val();
        self.bus.we.next = self.mem.we.val();
        self.bus.adr.next = self.mem.addr.val() >> self.omitted.val();
        self.bus.sel.next = self.all_bytes.val();
        self.bus.dat_w.next = self.mem.wdata.val();

        self.mem.ready.next = self.bus.stb.val() && (self.bus.ack.val() || self.bus.err.val());
        self.rvalid.d.next = self.mem.ready.val() && !self.bus.we.val();
        self.rdata.d.next = self.bus.dat_r.val();
        self.mem.rvalid.next = self.rvalid.q.val();
        self.mem.rdata.next = self.rdata.q.val();
        self.watch.pending.next = self.mem.valid.val();
        self.watch.failed.next = self.bus.stb.val() && self.bus.err.val();
    }
}
