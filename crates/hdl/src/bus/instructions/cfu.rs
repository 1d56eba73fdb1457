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

pub const CLOCKING: Clocking = Clocking { reset: "reset", in_reset: "reset", ..Clocking::PLAIN };

port! {
    /// The instructions that VexRiscv hands to its custom function unit.
    pub struct Commands() {
        /// An instruction is offered, and is held until it is taken.
        valid: In<bool>,
        /// An edge where this and cmd_valid are high takes the instruction.
        ready: Out<bool>,
        /// The instruction's {funct7, funct3}.
        payload_function_id: In[10],
        /// The value of rs1.
        payload_inputs_0: In[32],
        /// The value of rs2.
        payload_inputs_1: In[32],
    }
}

port! {
    /// The results: one for each instruction.
    pub struct Results() {
        /// A result is offered, and is held until it is taken.
        valid: Out<bool>,
        /// An edge where this and rsp_valid are high takes the result.
        ready: In<bool>,
        /// The value for rd.
        payload_outputs_0: Out[32],
    }
}

module! {
    /// The core as VexRiscv's custom function unit.
    pub struct Cfu(config: &Config) {
        /// The CPU's instructions.
        pub cmd: Commands[],
        /// Their results.
        pub rsp: Results[],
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

impl Logic for Cfu {
    #[hdl_gen]
    fn update(&mut self) {
        self.executor.valid.next = self.cmd.valid.val();
        self.executor.funct3.next = self.cmd.payload_function_id.val();
        self.executor.funct7.next = self.cmd.payload_function_id.val() >> 3;
        self.executor.rs1.next = self.cmd.payload_inputs_0.val();
        self.executor.rs2.next = self.cmd.payload_inputs_1.val();
        self.executor.retire.next = self.rsp.ready.val();
        self.cmd.ready.next = self.executor.ready.val();
        self.rsp.valid.next = self.executor.done.val();
        self.rsp.payload_outputs_0.next = self.executor.rd.val();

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
