use hwalloc_spec::Config;

use super::AxiPort;
use crate::{bus::ports::HeapWatch, common::MemoryPort, kit::*};

module! {
    /// Turns the core's accesses into AXI4-Lite. The core holds a write until its response, since AXI
    /// orders neither a later read nor the CPU's own accesses after a write that is under way.
    pub struct AxiMaster(config: &Config) {
        /// The strobes of a whole word.
        all_strobes: Const[0b1111u8, 4],
        /// The core's accesses to memory.
        pub mem: MemoryPort = MemoryPort::new(config).flipped(),
        /// The AXI4-Lite master, towards memory.
        pub bus: AxiPort = AxiPort::new(32).flipped(),
        /// Tells the registers how the accesses fare.
        pub watch: HeapWatch = HeapWatch::new().flipped(),
        /// The write's address has been taken.
        aw_sent: Reg<bool> => false,
        /// The write's data has been taken.
        w_sent: Reg<bool> => false,
        /// The read's address has been taken.
        ar_sent: Reg<bool> => false,
        /// A write is due, and no read is under way.
        writing: Local<bool>,
    }
}

impl Logic for AxiMaster {
    #[hdl_gen]
    fn update(&mut self) {
        self.writing.next = self.mem.valid.val() && self.mem.we.val() && !self.ar_sent.q.val();
        self.bus.awvalid.next = self.writing.val() && !self.aw_sent.q.val();
        self.bus.awaddr.next = self.mem.addr.val();
        self.bus.awprot.next = 0.into();
        self.bus.wvalid.next = self.writing.val() && !self.w_sent.q.val();
        self.bus.wdata.next = self.mem.wdata.val();
        self.bus.wstrb.next = self.all_strobes.val();
        self.bus.bready.next = true;
        self.bus.arvalid.next = self.mem.valid.val() && !self.mem.we.val() && !self.ar_sent.q.val();
        self.bus.araddr.next = self.mem.addr.val();
        self.bus.arprot.next = 0.into();
        self.bus.rready.next = true;

        self.aw_sent.d.next = !self.bus.bvalid.val()
            && (self.aw_sent.q.val() || (self.bus.awvalid.val() && self.bus.awready.val()));
        self.w_sent.d.next = !self.bus.bvalid.val()
            && (self.w_sent.q.val() || (self.bus.wvalid.val() && self.bus.wready.val()));
        self.ar_sent.d.next = !self.bus.rvalid.val()
            && (self.ar_sent.q.val() || (self.bus.arvalid.val() && self.bus.arready.val()));

        self.mem.ready.next =
            self.bus.bvalid.val() || (self.bus.arvalid.val() && self.bus.arready.val());
        self.mem.rvalid.next = self.bus.rvalid.val();
        self.mem.rdata.next = self.bus.rdata.val();
        self.watch.pending.next = self.mem.valid.val();
        self.watch.failed.next = (self.bus.bvalid.val() && self.bus.bresp.val().get_bit(1))
            || (self.bus.rvalid.val() && self.bus.rresp.val().get_bit(1));
    }
}
