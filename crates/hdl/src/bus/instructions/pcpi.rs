use hwalloc_regmap::CUSTOM_0;
use hwalloc_spec::Config;

use super::executor::Executor;
use crate::{
    AnyCore,
    bus::{
        ports::*,
        register_block::{Master, RegisterBlock},
    },
    common::*,
    kit::*,
    print::Clocking,
};

pub const CLOCKING: Clocking = Clocking {
    clock: "clk",
    reset: "resetn",
    reset_comment: "Synchronous reset, active low. Two cycles of it suffice.",
    in_reset: "!resetn",
};

port! {
    /// PicoRV32's interface for coprocessors.
    pub struct PcpiPort() {
        /// An instruction that the CPU does not know is offered, until pcpi_ready or its time is up.
        valid: In<bool>,
        /// The instruction.
        insn: In[32],
        /// The value of rs1.
        rs1: In[32],
        /// The value of rs2.
        rs2: In[32],
        /// With pcpi_ready: the CPU must write pcpi_rd.
        wr: Out<bool>,
        /// With pcpi_ready: the value for rd.
        rd: Out[32],
        /// The instruction is the core's, so the CPU must not give up on it.
        wait: Out<bool>,
        /// The instruction ends on this edge.
        ready: Out<bool>,
    }
}

module! {
    /// The core as a coprocessor of PicoRV32. No input reaches an output within a cycle.
    pub struct Pcpi(config: &Config) {
        /// The opcode custom-0.
        custom_0: Const[CUSTOM_0, 7],
        /// The CPU's instructions.
        pub pcpi: PcpiPort[],
        /// The instruction's opcode.
        opcode: Local[7],
        /// One of the core's instructions was on offer a cycle ago, and has not ended.
        claimed: Reg<bool> => false,
        /// Carries the instructions out.
        executor: Executor[config],
        /// Makes the requests, and counts them.
        registers: RegisterBlock[config, Master::Instructing],
        /// What `--parity` has found.
        pub alarm: Maybe<AlarmPort> = Maybe::when(config.has_parity(), || AlarmPort::new(config)),
        /// The allocator.
        core: AnyCore[config],
    }
}

impl Logic for Pcpi {
    #[hdl_gen]
    fn update(&mut self) {
        self.opcode.next = self.pcpi.insn.val();
        self.executor.funct3.next = self.pcpi.insn.val() >> 12;
        self.executor.funct7.next = self.pcpi.insn.val() >> 25;
        self.executor.valid.next = self.pcpi.valid.val()
            && self.opcode.val() == self.custom_0.val()
            && self.executor.known.val();
        self.executor.rs1.next = self.pcpi.rs1.val();
        self.executor.rs2.next = self.pcpi.rs2.val();
        self.executor.retire.next = true;
        self.claimed.d.next = self.executor.valid.val() && !self.executor.done.val();
        self.pcpi.wait.next = self.claimed.q.val();
        self.pcpi.ready.next = self.executor.done.val();
        self.pcpi.wr.next = self.executor.done.val();
        self.pcpi.rd.next = self.executor.rd.val();

        ReadPort::join(&mut self.executor.read, &mut self.registers.read);
        WritePort::join(&mut self.executor.write, &mut self.registers.write);
        AskPort::join(&mut self.executor.ask, &mut self.registers.ask);
        RequestPort::join(&mut self.registers.req, &mut self.core.req);
        ResponsePort::join(&mut self.registers.rsp, &mut self.core.rsp);
        MeterPort::join(&mut self.registers.meter, &mut self.core.meter);
        if self.alarm.any() {
            AlarmPort::link(&mut self.alarm, &mut self.core.alarm);
        }
    }
}
