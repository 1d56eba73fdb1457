use hwalloc_regmap::ADDRESS_BITS;
use hwalloc_spec::{Config, ConfigError};

use super::{decoder::WORD_BITS, peripheral::Peripheral};
use crate::kit::*;

bundle!(SlavePort {
    awvalid: In<bool> = In::default(),
    awready: Out<bool> = Out::default(),
    awaddr: In = In::new(ADDRESS_BITS),
    awprot: In = In::new(3),
    wvalid: In<bool> = In::default(),
    wready: Out<bool> = Out::default(),
    wdata: In = In::new(32),
    wstrb: In = In::new(4),
    bvalid: Out<bool> = Out::default(),
    bready: In<bool> = In::default(),
    bresp: Out = Out::new(2),
    arvalid: In<bool> = In::default(),
    arready: Out<bool> = Out::default(),
    araddr: In = In::new(ADDRESS_BITS),
    arprot: In = In::new(3),
    rvalid: Out<bool> = Out::default(),
    rready: In<bool> = In::default(),
    rdata: Out = Out::new(32),
    rresp: Out = Out::new(2),
});

bundle!(MasterPort {
    awvalid: Out<bool> = Out::default(),
    awready: In<bool> = In::default(),
    awaddr: Out = Out::new(32),
    awprot: Out = Out::new(3),
    wvalid: Out<bool> = Out::default(),
    wready: In<bool> = In::default(),
    wdata: Out = Out::new(32),
    wstrb: Out = Out::new(4),
    bvalid: In<bool> = In::default(),
    bready: Out<bool> = Out::default(),
    bresp: In = In::new(2),
    arvalid: Out<bool> = Out::default(),
    arready: In<bool> = In::default(),
    araddr: Out = Out::new(32),
    arprot: Out = Out::new(3),
    rvalid: In<bool> = In::default(),
    rready: Out<bool> = Out::default(),
    rdata: In = In::new(32),
    rresp: In = In::new(2),
});

#[derive(LogicBlock)]
pub struct Axi4Lite {
    about: About,
    has_master: Param<bool>,
    all_strobes: Const,
    pub aclk: In<bool>,
    pub aresetn: In<bool>,
    pub s_axi: SlavePort,
    pub m_axi: Maybe<MasterPort>,
    peripheral: Peripheral,
    aw_held: Reg<bool>,
    aw_word: Reg,
    w_held: Reg<bool>,
    w_data: Reg,
    w_whole: Reg<bool>,
    b_valid: Reg<bool>,
    b_error: Reg<bool>,
    ar_held: Reg<bool>,
    ar_word: Reg,
    r_valid: Reg<bool>,
    r_error: Reg<bool>,
    r_data: Reg,
    aw_sent: Maybe<Reg<bool>>,
    w_sent: Maybe<Reg<bool>>,
    ar_sent: Maybe<Reg<bool>>,
    write_ends: Local<bool>,
    read_ends: Local<bool>,
}

impl Axi4Lite {
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        let has_master = config.core().has_memory_port();
        Ok(Self {
            about: About::new(
                "axi4_lite",
                "The core on AXI4-Lite. No input reaches an output within a cycle, and aresetn is synchronous.\n\
                 Each channel holds one transfer, so a write's address and data may come in either order.",
            ),
            has_master: has_master.into(),
            all_strobes: Const::new(0b1111u8, 4),
            aclk: In::default(),
            aresetn: In::default(),
            s_axi: SlavePort::default(),
            m_axi: Maybe::when(has_master, MasterPort::default),
            peripheral: Peripheral::new(config)?,
            aw_held: Reg::default(),
            aw_word: Reg::new(WORD_BITS),
            w_held: Reg::default(),
            w_data: Reg::new(32),
            w_whole: Reg::default(),
            b_valid: Reg::default(),
            b_error: Reg::default(),
            ar_held: Reg::default(),
            ar_word: Reg::new(WORD_BITS),
            r_valid: Reg::default(),
            r_error: Reg::default(),
            r_data: Reg::new(32),
            aw_sent: Maybe::when(has_master, Reg::default),
            w_sent: Maybe::when(has_master, Reg::default),
            ar_sent: Maybe::when(has_master, Reg::default),
            write_ends: Local::default(),
            read_ends: Local::default(),
        })
    }
}

impl Logic for Axi4Lite {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, aclk, aw_held, aw_word, w_held, w_data, w_whole, b_valid, b_error);
        dff_setup!(self, aclk, ar_held, ar_word, r_valid, r_error, r_data);
        self.peripheral.clk.next = self.aclk.val();
        self.peripheral.rst.next = !self.aresetn.val();

        self.peripheral.write.word.next = self.aw_word.q.val();
        self.peripheral.write.data.next = self.w_data.q.val();
        self.peripheral.write.whole.next = self.w_whole.q.val();
        self.write_ends.next = self.aw_held.q.val()
            && self.w_held.q.val()
            && !self.b_valid.q.val()
            && self.peripheral.write.ready.val();
        self.peripheral.write.commit.next = self.write_ends.val();
        if !self.aw_held.q.val() {
            self.aw_held.d.next = self.s_axi.awvalid.val();
            self.aw_word.d.next = self.s_axi.awaddr.val() >> 2;
        }
        if !self.w_held.q.val() {
            self.w_held.d.next = self.s_axi.wvalid.val();
            self.w_data.d.next = self.s_axi.wdata.val();
            self.w_whole.d.next = self.s_axi.wstrb.val() == self.all_strobes.val();
        }
        if self.s_axi.bready.val() {
            self.b_valid.d.next = false;
        }
        if self.write_ends.val() {
            self.aw_held.d.next = false;
            self.w_held.d.next = false;
            self.b_valid.d.next = true;
            self.b_error.d.next = self.peripheral.write.refused.val();
        }
        if !self.aresetn.val() {
            self.aw_held.d.next = false;
            self.w_held.d.next = false;
            self.b_valid.d.next = false;
            self.b_error.d.next = false;
        }
        self.s_axi.awready.next = !self.aw_held.q.val();
        self.s_axi.wready.next = !self.w_held.q.val();
        self.s_axi.bvalid.next = self.b_valid.q.val();
        // SLVERR is 2, and DECERR 3.
        self.s_axi.bresp.next = self.b_error.q.val().into();
        self.s_axi.bresp.next = self.s_axi.bresp.val() << 1;

        self.peripheral.read.word.next = self.ar_word.q.val();
        self.read_ends.next =
            self.ar_held.q.val() && !self.r_valid.q.val() && self.peripheral.read.ready.val();
        self.peripheral.read.commit.next = self.read_ends.val();
        if !self.ar_held.q.val() {
            self.ar_held.d.next = self.s_axi.arvalid.val();
            self.ar_word.d.next = self.s_axi.araddr.val() >> 2;
        }
        if self.s_axi.rready.val() {
            self.r_valid.d.next = false;
        }
        if self.read_ends.val() {
            self.ar_held.d.next = false;
            self.r_valid.d.next = true;
            self.r_error.d.next = self.peripheral.read.refused.val();
            self.r_data.d.next = self.peripheral.read.data.val();
        }
        if !self.aresetn.val() {
            self.ar_held.d.next = false;
            self.r_valid.d.next = false;
            self.r_error.d.next = false;
            self.r_data.d.next = 0.into();
        }
        self.s_axi.arready.next = !self.ar_held.q.val();
        self.s_axi.rvalid.next = self.r_valid.q.val();
        self.s_axi.rdata.next = self.r_data.q.val();
        self.s_axi.rresp.next = self.r_error.q.val().into();
        self.s_axi.rresp.next = self.s_axi.rresp.val() << 1;

        // The core holds a write until its response, since AXI orders neither a later read nor the
        // CPU's own accesses after a write that is still under way.
        if self.has_master.val() {
            dff_setup!(self, aclk, aw_sent, w_sent, ar_sent);
            self.m_axi.awvalid.next = self.peripheral.mem.valid.val()
                && self.peripheral.mem.we.val()
                && !self.aw_sent.q.val()
                && !self.ar_sent.q.val();
            self.m_axi.awaddr.next = self.peripheral.mem.addr.val();
            self.m_axi.awprot.next = 0.into();
            self.m_axi.wvalid.next = self.peripheral.mem.valid.val()
                && self.peripheral.mem.we.val()
                && !self.w_sent.q.val()
                && !self.ar_sent.q.val();
            self.m_axi.wdata.next = self.peripheral.mem.wdata.val();
            self.m_axi.wstrb.next = self.all_strobes.val();
            self.m_axi.bready.next = true;
            self.m_axi.arvalid.next = self.peripheral.mem.valid.val()
                && !self.peripheral.mem.we.val()
                && !self.ar_sent.q.val();
            self.m_axi.araddr.next = self.peripheral.mem.addr.val();
            self.m_axi.arprot.next = 0.into();
            self.m_axi.rready.next = true;

            self.aw_sent.d.next = self.aresetn.val()
                && !self.m_axi.bvalid.val()
                && (self.aw_sent.q.val() || (self.m_axi.awvalid.val() && self.m_axi.awready.val()));
            self.w_sent.d.next = self.aresetn.val()
                && !self.m_axi.bvalid.val()
                && (self.w_sent.q.val() || (self.m_axi.wvalid.val() && self.m_axi.wready.val()));
            self.ar_sent.d.next = self.aresetn.val()
                && !self.m_axi.rvalid.val()
                && (self.ar_sent.q.val() || (self.m_axi.arvalid.val() && self.m_axi.arready.val()));

            self.peripheral.mem.ready.next =
                self.m_axi.bvalid.val() || (self.m_axi.arvalid.val() && self.m_axi.arready.val());
            self.peripheral.mem.rvalid.next = self.m_axi.rvalid.val();
            self.peripheral.mem.rdata.next = self.m_axi.rdata.val();
            self.peripheral.mem_error.next = (self.m_axi.bvalid.val()
                && self.m_axi.bresp.val().get_bit(1))
                || (self.m_axi.rvalid.val() && self.m_axi.rresp.val().get_bit(1));
        }
    }
}
