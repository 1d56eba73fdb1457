//! APB.

use hwalloc_regmap::address_bits;
use hwalloc_spec::Config;

use super::{
    ports::*,
    register_block::{Master, RegisterBlock},
};
use crate::{AnyCore, common::*, kit::*, print::Clocking};

pub const CLOCKING: Clocking = Clocking {
    clock: "pclk",
    reset: "presetn",
    reset_comment: "Synchronous reset, active low. Two cycles of it suffice.",
    in_reset: "!presetn",
};

port! {
    /// An APB4 slave.
    pub struct ApbPort(config: &Config) {
        /// A transfer is for this slave.
        psel: In<bool>,
        /// The transfer is past its first cycle.
        penable: In<bool>,
        /// 1 for a write, 0 for a read.
        pwrite: In<bool>,
        /// The register's offset, in bytes.
        paddr: In[address_bits(config)],
        /// The transfer's protection type, which is ignored.
        pprot: In[3],
        /// The data to write.
        pwdata: In[32],
        /// The bytes of pwdata that count. Tie this high for an APB3 master.
        pstrb: In[4],
        /// The transfer ends on this edge.
        pready: Out<bool>,
        /// With pready: the data that was read.
        prdata: Out[32],
        /// With pready: the transfer was refused.
        pslverr: Out<bool>,
    }
}

module! {
    /// Turns APB into reads and writes of the registers. A transfer that need not wait has no wait state.
    struct ApbSlave(config: &Config) {
        /// The strobes of a whole word.
        all_bytes: Const[0b1111u8, 4],
        /// The CPU's transfers.
        pub bus: ApbPort[config],
        /// Reads of the registers.
        pub read: ReadPort = ReadPort::new(config).flipped(),
        /// Writes to the registers.
        pub write: WritePort = WritePort::new(config).flipped(),
        /// The transfer was ready a cycle ago.
        ending: Reg<bool> => false,
        /// The transfer that was ready a cycle ago is refused.
        failing: Reg<bool> => false,
        /// What the transfer would have read a cycle ago.
        read_data: Reg[32],
        /// A transfer ends on this edge.
        ends: Local<bool>,
    }
}

impl Logic for ApbSlave {
    #[hdl_gen]
    fn update(&mut self) {
        self.bus.pready.next = self.ending.q.val();
        self.bus.pslverr.next = self.failing.q.val();
        self.bus.prdata.next = self.read_data.q.val();
        self.ends.next = self.bus.psel.val() && self.bus.penable.val() && self.ending.q.val();
        self.read.valid.next = self.bus.psel.val() && !self.bus.pwrite.val();
        self.read.word.next = self.bus.paddr.val() >> 2;
        self.read.commit.next = self.ends.val() && !self.bus.pwrite.val();
        self.write.word.next = self.read.word.val();
        self.write.data.next = self.bus.pwdata.val();
        self.write.whole.next = self.bus.pstrb.val() == self.all_bytes.val();
        // A write of no bytes is the unused half of a wider one.
        self.write.commit.next =
            self.ends.val() && self.bus.pwrite.val() && self.bus.pstrb.val().any();
        self.read_data.d.next = self.read.data.val();
        if !self.bus.psel.val() || self.ending.q.val() {
            self.ending.d.next = false;
            self.failing.d.next = false;
        } else if self.bus.pwrite.val() {
            self.ending.d.next = self.write.ready.val();
            self.failing.d.next = self.write.refused.val() && self.bus.pstrb.val().any();
        } else {
            self.ending.d.next = self.read.ready.val();
            self.failing.d.next = self.read.refused.val();
        }
    }
}

module! {
    /// The core on APB. No input reaches an output within a cycle.
    pub struct Apb(config: &Config) {
        /// The CPU's way to the registers.
        pub s_apb: ApbPort[config],
        /// Turns the bus's transfers into accesses to the registers.
        slave: ApbSlave[config],
        /// Turns accesses to the registers into requests.
        registers: RegisterBlock[config, Master::Steady],
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
    }
}

impl Logic for Apb {
    #[hdl_gen]
    fn update(&mut self) {
        ApbPort::link(&mut self.s_apb, &mut self.slave.bus);
        ReadPort::join(&mut self.slave.read, &mut self.registers.read);
        WritePort::join(&mut self.slave.write, &mut self.registers.write);
        RequestPort::join(&mut self.registers.req, &mut self.core.req);
        ResponsePort::join(&mut self.registers.rsp, &mut self.core.rsp);
        MeterPort::join(&mut self.registers.meter, &mut self.core.meter);
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
