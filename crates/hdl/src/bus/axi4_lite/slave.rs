use hwalloc_regmap::address_bits;
use hwalloc_spec::Config;

use super::AxiPort;
use crate::{bus::ports::*, kit::*};

module! {
    /// Turns AXI4-Lite into reads and writes of the registers. Each channel holds one transfer, so a
    /// write's address and data may come in either order. A read waits for a write that was taken
    /// before it or with it, so a master may post its writes.
    pub struct AxiSlave(config: &Config) {
        /// The strobes of a whole word.
        all_strobes: Const[0b1111u8, 4],
        /// The answer to a refused access.
        slverr: Const[2u8, 2],
        /// The CPU's transfers.
        pub bus: AxiPort[address_bits(config)],
        /// Reads of the registers.
        pub read: ReadPort = ReadPort::new(config).flipped(),
        /// Writes to the registers.
        pub write: WritePort = WritePort::new(config).flipped(),
        /// A write's address has been taken.
        aw_held: Reg<bool> => false,
        /// The held write's address, in words.
        aw_word: Reg[word_bits(config)],
        /// A write's data has been taken.
        w_held: Reg<bool> => false,
        /// The held write's data.
        w_data: Reg[32],
        /// The held write had all four strobes.
        w_whole: Reg<bool>,
        /// The held write had some strobe. A write with none is the unused half of a wider one, and does
        /// nothing.
        w_wanted: Reg<bool>,
        /// The write ends on this edge.
        w_ending: Local<bool>,
        /// A write's response is on offer. No write is taken meanwhile, as a read would then
        /// depend on bready.
        b_valid: Reg<bool> => false,
        /// The write whose response is on offer was refused.
        b_error: Reg<bool> => false,
        /// A read's address has been taken.
        ar_held: Reg<bool> => false,
        /// The held read's address, in words.
        ar_word: Reg[word_bits(config)],
        /// A write that came before the held read has yet to end.
        ar_behind: Reg<bool>,
        /// A read's data is on offer.
        r_valid: Reg<bool> => false,
        /// The read whose data is on offer was refused.
        r_error: Reg<bool> => false,
        /// The read's data that is on offer.
        r_data: Reg[32] => 0,
    }
}

impl Logic for AxiSlave {
    #[hdl_gen]
    fn update(&mut self) {
        self.write.word.next = self.aw_word.q.val();
        self.write.data.next = self.w_data.q.val();
        self.write.whole.next = self.w_whole.q.val();
        self.w_ending.next = self.aw_held.q.val() && self.w_held.q.val() && self.write.ready.val();
        self.write.commit.next = self.w_ending.val() && self.w_wanted.q.val();
        self.bus.awready.next = !self.aw_held.q.val() && !self.b_valid.q.val();
        self.bus.wready.next = !self.w_held.q.val() && !self.b_valid.q.val();
        if self.bus.awready.val() {
            self.aw_held.d.next = self.bus.awvalid.val();
            self.aw_word.d.next = self.bus.awaddr.val() >> 2;
        }
        if self.bus.wready.val() {
            self.w_held.d.next = self.bus.wvalid.val();
            self.w_data.d.next = self.bus.wdata.val();
            self.w_whole.d.next = self.bus.wstrb.val() == self.all_strobes.val();
            self.w_wanted.d.next = self.bus.wstrb.val().any();
        }
        if self.bus.bready.val() {
            self.b_valid.d.next = false;
        }
        if self.w_ending.val() {
            self.aw_held.d.next = false;
            self.w_held.d.next = false;
            self.b_valid.d.next = true;
            self.b_error.d.next = self.w_wanted.q.val() && self.write.refused.val();
        }
        self.bus.bvalid.next = self.b_valid.q.val();
        self.bus.bresp.next = 0.into();
        if self.b_error.q.val() {
            self.bus.bresp.next = self.slverr.val();
        }

        self.read.word.next = self.ar_word.q.val();
        self.read.valid.next =
            self.ar_held.q.val() && !self.ar_behind.q.val() && !self.r_valid.q.val();
        self.read.commit.next = self.read.valid.val() && self.read.ready.val();
        if !self.ar_held.q.val() {
            self.ar_held.d.next = self.bus.arvalid.val();
            self.ar_word.d.next = self.bus.araddr.val() >> 2;
            self.ar_behind.d.next = !self.b_valid.q.val()
                && (self.aw_held.q.val() || self.bus.awvalid.val())
                && (self.w_held.q.val() || self.bus.wvalid.val());
        }
        if self.w_ending.val() {
            self.ar_behind.d.next = false;
        }
        if self.bus.rready.val() {
            self.r_valid.d.next = false;
        }
        if self.read.commit.val() {
            self.ar_held.d.next = false;
            self.r_valid.d.next = true;
            self.r_error.d.next = self.read.refused.val();
            self.r_data.d.next = self.read.data.val();
        }
        self.bus.arready.next = !self.ar_held.q.val();
        self.bus.rvalid.next = self.r_valid.q.val();
        self.bus.rdata.next = self.r_data.q.val();
        self.bus.rresp.next = 0.into();
        if self.r_error.q.val() {
            self.bus.rresp.next = self.slverr.val();
        }
    }
}
