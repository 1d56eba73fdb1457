use hwalloc_regmap::ADDRESS_BITS;
use hwalloc_spec::{Config, ConfigError};

use super::{Addressing, peripheral::Peripheral};
use crate::kit::*;

bundle!(SlavePort {
    cyc: In<bool> = In::default(),
    stb: In<bool> = In::default(),
    we: In<bool> = In::default(),
    adr: In = In::new(ADDRESS_BITS),
    sel: In = In::new(4),
    dat_w: In = In::new(32),
    dat_r: Out = Out::new(32),
    ack: Out<bool> = Out::default(),
});

bundle!(MasterPort {
    cyc: Out<bool> = Out::default(),
    stb: Out<bool> = Out::default(),
    we: Out<bool> = Out::default(),
    adr: Out = Out::new(32),
    sel: Out = Out::new(4),
    dat_w: Out = Out::new(32),
    dat_r: In = In::new(32),
    ack: In<bool> = In::default(),
    err: In<bool> = In::default(),
});

#[derive(LogicBlock)]
pub struct Wishbone {
    about: About,
    has_master: Param<bool>,
    /// The low bits of a byte address that the bus leaves out.
    omitted: Param,
    all_bytes: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub s_wb: SlavePort,
    pub m_wb: Maybe<MasterPort>,
    peripheral: Peripheral,
    ending: Reg<bool>,
    read_data: Reg,
    heap_rvalid: Maybe<Reg<bool>>,
    heap_rdata: Maybe<Reg>,
    selected: Local<bool>,
}

impl Wishbone {
    pub fn new(config: &Config, addressing: Addressing) -> Result<Self, ConfigError> {
        let has_master = config.core().has_memory_port();
        let omitted = if addressing == Addressing::Word { 2 } else { 0 };
        let master = MasterPort { adr: Out::new(32 - omitted), ..MasterPort::default() };
        Ok(Self {
            about: About::new(
                "wishbone",
                "The core on Wishbone classic. An access takes effect on the edge at which ack is high,\n\
                 so a cycle that the master drops before then changes nothing.",
            ),
            has_master: has_master.into(),
            omitted: omitted.into(),
            all_bytes: Const::new(0b1111u8, 4),
            clk: In::default(),
            rst: In::default(),
            s_wb: SlavePort { adr: In::new(ADDRESS_BITS - omitted), ..SlavePort::default() },
            m_wb: Maybe::when(has_master, || master),
            peripheral: Peripheral::new(config)?,
            ending: Reg::default(),
            read_data: Reg::new(32),
            heap_rvalid: Maybe::when(has_master, Reg::default),
            heap_rdata: Maybe::when(has_master, || Reg::new(32)),
            selected: Local::default(),
        })
    }
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, ending, read_data);
        self.peripheral.clk.next = self.clk.val();
        self.peripheral.rst.next = self.rst.val();

        self.selected.next = self.s_wb.cyc.val() && self.s_wb.stb.val();
        self.s_wb.ack.next = self.selected.val() && self.ending.q.val();
        self.s_wb.dat_r.next = self.read_data.q.val();
        self.peripheral.read.word.next = (self.s_wb.adr.val() << self.omitted.val()) >> 2;
        self.peripheral.read.commit.next = self.s_wb.ack.val() && !self.s_wb.we.val();
        self.peripheral.write.word.next = (self.s_wb.adr.val() << self.omitted.val()) >> 2;
        self.peripheral.write.data.next = self.s_wb.dat_w.val();
        self.peripheral.write.whole.next = self.s_wb.sel.val() == self.all_bytes.val();
        self.peripheral.write.commit.next = self.s_wb.ack.val() && self.s_wb.we.val();
        self.read_data.d.next = self.peripheral.read.data.val();
        if self.rst.val() || !self.selected.val() || self.ending.q.val() {
            self.ending.d.next = false;
        } else if self.s_wb.we.val() {
            self.ending.d.next = self.peripheral.write.ready.val();
        } else {
            self.ending.d.next = self.peripheral.read.ready.val();
        }

        if self.has_master.val() {
            dff_setup!(self, clk, heap_rvalid, heap_rdata);
            self.m_wb.cyc.next = self.peripheral.mem.valid.val();
            self.m_wb.stb.next = self.peripheral.mem.valid.val();
            self.m_wb.we.next = self.peripheral.mem.we.val();
            self.m_wb.adr.next = self.peripheral.mem.addr.val() >> self.omitted.val();
            self.m_wb.sel.next = self.all_bytes.val();
            self.m_wb.dat_w.next = self.peripheral.mem.wdata.val();

            // The core wants a read's data after the edge that accepts it; Wishbone has it on that edge.
            self.peripheral.mem.ready.next =
                self.m_wb.stb.val() && (self.m_wb.ack.val() || self.m_wb.err.val());
            self.heap_rvalid.d.next =
                !self.rst.val() && self.peripheral.mem.ready.val() && !self.m_wb.we.val();
            self.heap_rdata.d.next = self.m_wb.dat_r.val();
            self.peripheral.mem.rvalid.next = self.heap_rvalid.q.val();
            self.peripheral.mem.rdata.next = self.heap_rdata.q.val();
            self.peripheral.mem_error.next = self.m_wb.stb.val() && self.m_wb.err.val();
        }
    }
}
