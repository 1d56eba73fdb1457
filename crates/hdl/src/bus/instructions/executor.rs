use hwalloc_regmap::{Function, OP_BITS, address_bits};
use hwalloc_spec::Config;

use crate::{bus::ports::*, kit::*};

module! {
    /// Carries out one instruction at a time. The CPU holds it until it is taken, and later takes its
    /// result. A request is taken at once if the core is idle. Any other instruction is taken a cycle
    /// after it may be, which keeps the registers' decoders out of the CPU's logic for stalling.
    pub struct Executor(config: &Config) {
        let function = |function: Function| Const::new(function as u8, 3);

        /// The bits of funct7 that hold an op.
        op_field: Param[OP_BITS],
        /// The bits of the core's own req_op.
        op_bits: Param[config.op_bits()],
        /// The bits of a register's offset.
        address_bits: Param[address_bits(config)],
        /// A code that no request has.
        no_request: Const[3u8, config.op_bits()],
        /// A word at which no register is.
        nowhere: Const[1u32 << (word_bits(config) - 1), word_bits(config)],
        /// The funct3 that makes a request and gives its rsp_status.
        for_status: Const = function(Function::Status),
        /// The funct3 that makes a request and does not wait. Each lower one makes a request too.
        for_post: Const = function(Function::Post),
        /// The funct3 that reads a register.
        for_read: Const = function(Function::Read),
        /// The funct3 that writes a register.
        for_write: Const = function(Function::Write),
        /// An instruction is on offer.
        pub valid: In<bool>,
        /// The instruction's funct3.
        pub funct3: In[3],
        /// The instruction's funct7.
        pub funct7: In[7],
        /// The value of the instruction's first source.
        pub rs1: In[32],
        /// The value of the instruction's second source.
        pub rs2: In[32],
        /// The instruction is one of those that do something.
        pub known: Out<bool>,
        /// An edge where this and valid are high takes the instruction.
        pub ready: Out<bool>,
        /// The result is on offer.
        pub done: Out<bool>,
        /// The value for the instruction's destination.
        pub rd: Out[32],
        /// An edge where this and done are high takes the result.
        pub retire: In<bool>,
        /// Reads of the registers.
        pub read: ReadPort = ReadPort::new(config).flipped(),
        /// Writes to the registers.
        pub write: WritePort = WritePort::new(config).flipped(),
        /// Requests.
        pub ask: AskPort = AskPort::new(config).flipped(),
        /// A request could be taken.
        open: Reg<bool> => false,
        /// The instruction on offer is no request, and was ready a cycle ago.
        ending: Reg<bool> => false,
        /// A request has been taken, and its answer is the result.
        awaiting: Reg<bool> => false,
        /// The awaited result is the answer's status.
        wants_status: Reg<bool>,
        /// The result is on offer.
        finished: Reg<bool> => false,
        /// The result.
        result: Reg[32],
        /// The instruction reads a register.
        reads: Local<bool>,
        /// The instruction writes a register.
        writes: Local<bool>,
        /// No instruction has been taken whose result has not.
        vacant: Local<bool>,
    }
}

impl Logic for Executor {
    #[hdl_gen]
    fn update(&mut self) {
        self.ask.selected.next = self.funct3.val() <= self.for_post.val()
            && !(self.funct7.val() >> self.op_field.val()).any();
        self.reads.next = self.funct3.val() == self.for_read.val() && !self.funct7.val().any();
        self.writes.next = self.funct3.val() == self.for_write.val() && !self.funct7.val().any();
        self.known.next = self.ask.selected.val() || self.reads.val() || self.writes.val();
        self.vacant.next = !self.awaiting.q.val() && !self.finished.q.val();
        self.ready.next = self.ending.q.val() || (self.open.q.val() && self.ask.selected.val());

        self.ask.start.next = self.valid.val() && self.open.q.val() && self.ask.selected.val();
        self.ask.op.next = self.funct7.val();
        if self.op_bits.val() < self.op_field.val()
            && (self.funct7.val() >> self.op_bits.val()).any()
        {
            self.ask.op.next = self.no_request.val();
        }
        self.ask.addr.next = self.rs1.val();
        self.ask.size.next = self.rs2.val();
        self.open.d.next = self.ask.ready.val()
            && self.vacant.val()
            && !self.ask.start.val()
            && !self.ending.q.val();

        self.read.word.next = self.rs1.val() >> 2;
        if (self.rs1.val() >> self.address_bits.val()).any() {
            self.read.word.next = self.read.word.val() | self.nowhere.val();
        }
        self.read.valid.next = self.valid.val() && self.reads.val();
        self.read.commit.next = self.ending.q.val() && self.reads.val();
        self.write.word.next = self.read.word.val();
        self.write.data.next = self.rs2.val();
        self.write.whole.next = true;
        self.write.commit.next = self.ending.q.val() && self.writes.val();
        self.ending.d.next = self.valid.val()
            && self.vacant.val()
            && !self.ending.q.val()
            && !self.ask.selected.val()
            && (!self.reads.val() || self.read.ready.val())
            && (!self.writes.val() || self.write.ready.val());

        if self.awaiting.q.val() {
            self.awaiting.d.next = !self.ask.answered.val();
            self.finished.d.next = self.ask.answered.val();
            if self.wants_status.q.val() {
                self.result.d.next = self.ask.status.val();
            } else {
                self.result.d.next = self.ask.address.val();
            }
        } else if self.finished.q.val() {
            self.finished.d.next = !self.retire.val();
        } else if self.ending.q.val() {
            self.finished.d.next = true;
        } else {
            self.awaiting.d.next = self.ask.start.val() && self.funct3.val() != self.for_post.val();
            self.finished.d.next = self.ask.start.val() && self.funct3.val() == self.for_post.val();
            self.wants_status.d.next = self.funct3.val() == self.for_status.val();
            if self.reads.val() {
                self.result.d.next = self.read.data.val();
            } else {
                self.result.d.next = 0.into();
            }
        }
        self.done.next = self.finished.q.val();
        self.rd.next = self.result.q.val();
    }
}
