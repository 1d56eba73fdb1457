//! AXI4-Lite.

mod master;
mod slave;

use hwalloc_regmap::address_bits;
use hwalloc_spec::Config;

use super::{
    ports::*,
    register_block::{Master, RegisterBlock},
};
use crate::{AnyCore, common::*, kit::*, print::Clocking};
use master::AxiMaster;
use slave::AxiSlave;

pub const CLOCKING: Clocking = Clocking {
    clock: "aclk",
    reset: "aresetn",
    reset_comment: "Synchronous reset, active low. Two cycles of it suffice.",
    in_reset: "!aresetn",
};

port! {
    /// The five channels, as a slave has them.
    pub struct AxiPort(address_bits: u32) {
        /// A write's address is offered.
        awvalid: In<bool>,
        /// The write's address is taken.
        awready: Out<bool>,
        /// The write's byte address.
        awaddr: In[address_bits],
        /// The write's protection type: ignored by the slave, and 0 from the master.
        awprot: In[3],
        /// A write's data is offered.
        wvalid: In<bool>,
        /// The write's data is taken.
        wready: Out<bool>,
        /// The data to write.
        wdata: In[32],
        /// The bytes of wdata that count.
        wstrb: In[4],
        /// A write's response is offered.
        bvalid: Out<bool>,
        /// The write's response is taken.
        bready: In<bool>,
        /// The write's response: 0 is OKAY, 2 SLVERR and 3 DECERR.
        bresp: Out[2],
        /// A read's address is offered.
        arvalid: In<bool>,
        /// The read's address is taken.
        arready: Out<bool>,
        /// The read's byte address.
        araddr: In[address_bits],
        /// The read's protection type: ignored by the slave, and 0 from the master.
        arprot: In[3],
        /// A read's data is offered.
        rvalid: Out<bool>,
        /// The read's data is taken.
        rready: In<bool>,
        /// The data that was read.
        rdata: Out[32],
        /// The read's response: 0 is OKAY, 2 SLVERR and 3 DECERR.
        rresp: Out[2],
    }
}

module! {
    /// The core on AXI4-Lite. No input reaches an output within a cycle.
    pub struct Axi4Lite(config: &Config) {
        let has_master = config.has_memory_port();

        /// The CPU's way to the registers.
        pub s_axi: AxiPort[address_bits(config)],
        /// The core's way to memory.
        pub m_axi: Maybe<AxiPort> = Maybe::when(has_master, || AxiPort::new(32).flipped()),
        /// Turns the bus's transfers into accesses to the registers.
        slave: AxiSlave[config],
        /// Turns accesses to the registers into requests.
        registers: RegisterBlock[config, Master::Steady],
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
        /// Turns the core's accesses to memory into the bus's transfers.
        master: Maybe<AxiMaster> = Maybe::when(has_master, || AxiMaster::new(config)),
    }
}

impl Logic for Axi4Lite {
    #[hdl_gen]
    fn update(&mut self) {
        AxiPort::link(&mut self.s_axi, &mut self.slave.bus);
        ReadPort::join(&mut self.slave.read, &mut self.registers.read);
        WritePort::join(&mut self.slave.write, &mut self.registers.write);
        RequestPort::join(&mut self.registers.req, &mut self.core.req);
        ResponsePort::join(&mut self.registers.rsp, &mut self.core.rsp);
        MeterPort::join(&mut self.registers.meter, &mut self.core.meter);
        if self.master.any() {
            MemoryPort::join(&mut self.master.mem, &mut self.core.mem);
            HeapWatch::join(&mut self.master.watch, &mut self.registers.watch);
            AxiPort::link(&mut self.m_axi, &mut self.master.bus);
        }
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
