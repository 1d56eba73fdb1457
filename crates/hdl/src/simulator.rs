//! Runs a core's kernels in this process.

use hwalloc_spec::{Config, ConfigError, Inputs, Outputs};

use crate::{
    AnyCore,
    kit::{Block, settle},
    print::hierarchy::Node,
};

/// A register inside a core.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// The instances that lead to it, then its name; Verilog adds `_q` to the latter.
    pub path: Vec<String>,
    /// Its width in bits.
    pub width: usize,
    /// The names of its values, if it holds a state.
    pub states: Vec<String>,
    /// Its present value, in hexadecimal.
    pub hex: String,
}

/// The rust-hdl modules of a core, one clock cycle at a time.
pub struct Simulator(AnyCore);

impl Simulator {
    /// Powers the core up, with garbage in its registers and RAMs.
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        AnyCore::new(config).map(Self)
    }

    /// Returns the outputs just before a rising edge, and then takes that edge.
    pub fn tick(&mut self, inputs: &Inputs) -> Outputs {
        let core = &mut self.0;
        core.rst.next = inputs.rst;
        core.req.valid.next = inputs.req_valid;
        core.req.op.next = (inputs.req.op as u64).into();
        core.req.size.next = u64::from(inputs.req.size).into();
        core.req.addr.next = u64::from(inputs.req.addr).into();
        core.rsp.ready.next = inputs.rsp_ready;
        core.mem.ready.next = inputs.mem_ready;
        core.mem.rvalid.next = inputs.mem_rvalid;
        core.mem.rdata.next = u64::from(inputs.mem_rdata).into();
        core.clk.next = false;
        settle(core);
        let outputs = Outputs::from_values([
            core.req.ready.val().into(),
            core.rsp.valid.val().into(),
            core.rsp.status.val().to_u64() as u32,
            core.rsp.addr.val().to_u64() as u32,
            core.mem.valid.val().into(),
            core.mem.we.val().into(),
            core.mem.addr.val().to_u64() as u32,
            core.mem.wdata.val().to_u64() as u32,
        ]);
        core.clk.next = true;
        core.update_all();
        outputs
    }

    /// Every register, always in the same order.
    pub fn registers(&self) -> Vec<Register> {
        let mut registers = Vec::new();
        collect(&Node::of(&self.0), &[], &mut registers);
        registers
    }
}

fn collect(node: &Node, scope: &[String], registers: &mut Vec<Register>) {
    let path = |child: &Node| [scope, std::slice::from_ref(&child.instance)].concat();
    for register in node.registers() {
        let q = register.field("q");
        let states =
            q.variants.iter().filter_map(|variant| Some(variant.split_once("::")?.1.to_owned()));
        registers.push(Register {
            path: path(register),
            width: q.width,
            states: states.collect(),
            hex: q.hex.clone(),
        });
    }
    for child in node.modules() {
        collect(child, &path(child), registers);
    }
}
