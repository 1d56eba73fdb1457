//! What can go wrong with a core, and what can go wrong around it.

use hwalloc_host::{FileError, ToolError};
use hwalloc_spec::{ConfigError, Request, Response};
use hwalloc_trace::TraceError;

/// Something that a check found wrong with a core.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Model and RTL disagree.
    #[error("{pin} is {rtl:#x} in the RTL, but {model:#x} in the model")]
    Pin {
        /// The output.
        pin: String,
        /// Its value in the model.
        model: u32,
        /// Its value in the RTL.
        rtl: u32,
    },
    /// An output has an X or Z in it.
    #[error("{pin} is {digits} in the RTL, which is not a number")]
    Unknown {
        /// The output.
        pin: String,
        /// Its value, as the simulator printed it.
        digits: String,
    },
    /// The core and the reference disagree.
    #[error("{request} got {} ({:#x}) from the core, but {} ({:#x}) from the reference", core.status, core.addr, reference.status, reference.addr)]
    Answer {
        /// What was asked.
        request: Request,
        /// The core's answer.
        core: Response,
        /// The reference's answer.
        reference: Response,
    },
    /// A read of a register gave the wrong value.
    #[error("{name} reads as {read:#x}, but should be {expected:#x}")]
    Register {
        /// The register.
        name: String,
        /// What the RTL gave.
        read: u32,
        /// What follows from the reference's answers.
        expected: u32,
    },
    /// A wrapper broke a rule of its bus.
    #[error("{0}")]
    Rule(String),
    /// A response that nothing asked for.
    #[error("rsp_valid is high with no request to answer")]
    Unasked,
    /// An access that is misaligned, or outside the memory that is the core's.
    #[error(
        "mem_addr is {0:#x}, which is no word of the heap or the books that the core was given"
    )]
    Access(u32),
    /// The core wrote to memory that it had given away.
    #[error("the word at {0:#x} changed while its payload was live")]
    Payload(u32),
    /// The reference failed its own whole-heap check.
    #[error("the reference's heap is corrupt: {0}")]
    Reference(String),
    /// The core or its simulation stopped making progress.
    #[error("{0}")]
    Stuck(String),
}

/// Why a run stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The core is at fault.
    #[error(transparent)]
    Fault(#[from] Fault),
    /// The configuration is past a limit.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// The trace cannot be read.
    #[error(transparent)]
    Trace(#[from] TraceError),
    /// A simulator is missing or failed.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// A file cannot be written.
    #[error(transparent)]
    File(#[from] FileError),
    /// Verilog was given to a back end that runs none.
    #[error(
        "the {0} back end cannot run a Verilog file\n  help: use --backend icarus or --backend verilator"
    )]
    NotASimulator(crate::Backend),
    /// A wrapper was given to such a back end.
    #[error(
        "the {0} back end runs only a bare core\n  help: use --backend icarus or --backend verilator"
    )]
    OnlyBare(crate::Backend),
    /// The core cannot have that wrapper.
    #[error(transparent)]
    Interface(#[from] hwalloc_hdl::InterfaceError),
}
