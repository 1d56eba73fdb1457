//! Wishbone classic.

mod master;
mod slave;

use hwalloc_spec::Config;

use super::{
    Addressing,
    ports::*,
    register_block::{Master, RegisterBlock},
};
use crate::{AnyCore, common::*, kit::*};
use master::{MasterPort, WishboneMaster};
use slave::{SlavePort, WishboneSlave};

module! {
    /// The core on Wishbone classic.
    pub struct Wishbone(config: &Config, addressing: Addressing) {
        let has_master = config.has_memory_port();
        let omitted = if addressing == Addressing::Word { 2 } else { 0 };

        /// The CPU's way to the registers.
        pub s_wb: SlavePort[config, omitted],
        /// The core's way to memory.
        pub m_wb: Maybe<MasterPort> = Maybe::when(has_master, || MasterPort::new(omitted)),
        /// Turns the bus's cycles into accesses to the registers.
        slave: WishboneSlave[config, omitted],
        /// Turns accesses to the registers into requests.
        registers: RegisterBlock[config, Master::Fickle],
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
        /// Turns the core's accesses to memory into the bus's cycles.
        master: Maybe<WishboneMaster> = Maybe::when(has_master, || WishboneMaster::new(config, omitted)),
    }
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        SlavePort::link(&mut self.s_wb, &mut self.slave.bus);
        ReadPort::join(&mut self.slave.read, &mut self.registers.read);
        WritePort::join(&mut self.slave.write, &mut self.registers.write);
        RequestPort::join(&mut self.registers.req, &mut self.core.req);
        ResponsePort::join(&mut self.registers.rsp, &mut self.core.rsp);
        MeterPort::join(&mut self.registers.meter, &mut self.core.meter);
        if self.master.any() {
            MemoryPort::join(&mut self.master.mem, &mut self.core.mem);
            HeapWatch::join(&mut self.master.watch, &mut self.registers.watch);
            MasterPort::link(&mut self.m_wb, &mut self.master.bus);
        }
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
