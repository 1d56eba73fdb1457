//! The choice of wrapper.

use hwalloc_spec::{Bytes, Config, ConfigError, Core, Description, Op, cores_where};

use crate::ModuleName;

/// Far more than any FPGA's block RAM, and little enough for a simulator to hold.
const LARGEST_HEAP_RAM: u64 = 64 << 20;

/// The ports of a top module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interface {
    /// The bare core.
    #[default]
    Native,
    /// `rbs` or `obs` with its heap RAM inside, and a port to the payloads.
    NativeWithRam,
    /// Registers on an AXI4-Lite slave. A core with a memory port also gets a master.
    Axi4Lite,
    /// Registers on Wishbone classic, and a master if the core has a memory port.
    Wishbone(Addressing),
    /// Registers on APB, for a core without a memory port.
    Apb,
    /// A stream of requests and one of responses, for each requester.
    Axi4Stream,
    /// For one pool: a stream of grants and a stream of frees, each a block a cycle.
    FreeList,
    /// Instructions of VexRiscv, through its custom function unit, for a core without a memory port.
    Cfu,
    /// The same instructions of PicoRV32, through its interface for coprocessors.
    Pcpi,
}

/// What a Wishbone address counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Addressing {
    /// 32-bit words, as in LiteX.
    #[default]
    Word,
    /// Bytes.
    Byte,
}

/// A core that cannot have the interface or the name that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InterfaceError {
    /// The core itself cannot be built.
    #[error(transparent)]
    Core(#[from] ConfigError),
    /// It keeps no headers in the heap, so it has no use for the heap's RAM.
    #[error(
        "--heap-ram makes no sense for {0}: only {others} keep headers in the heap",
        others = cores_where(Description::has_headers)
    )]
    NoMemoryPort(Core),
    /// The bus has no master for the core's memory port.
    #[error(
        "--bus apb makes no sense for {0}, which needs a bus master: it is only for {others}",
        others = cores_where(|core| !core.memory_port)
    )]
    NoMaster(Core),
    /// The bus has no master for the core's books.
    #[error(
        "--bus apb cannot go with --books memory, which needs a bus master\n  help: use --bus axi4-lite or wishbone"
    )]
    NoMasterForBooks,
    /// Instructions have no master for the core's memory port.
    #[error(
        "--bus cfu and pcpi make no sense for {0}, which needs a bus master\n  help: use --bus axi4-lite or wishbone"
    )]
    NoMasterForInstructions(String),
    /// An instruction needs no window.
    #[error("--direct makes no sense with --bus cfu or pcpi, where a request is one instruction")]
    DirectWithInstructions,
    /// Registers serve one requester.
    #[error(
        "--ports makes sense only with --bus native or axi4-stream\n  help: behind registers, --direct lets several callers share a core"
    )]
    PortsBehindRegisters,
    /// The direct window is part of the registers.
    #[error("--direct needs registers\n  help: add --bus axi4-lite, wishbone or apb")]
    DirectWithoutRegisters,
    /// A free list has one size.
    #[error("--bus free-list needs --core pool with one size, such as --pools 64=1024")]
    NotOnePool,
    /// A free list has no requests that this option could apply to.
    #[error("{0} makes no sense with --bus free-list, which has only grants and frees")]
    NotOnAFreeList(&'static str),
    /// The RAM would be too large.
    #[error(
        "--heap is {0}, but the limit with --heap-ram is {limit}\n  help: leave it out, and connect the memory port",
        limit = Bytes(LARGEST_HEAP_RAM)
    )]
    RamTooLarge(Bytes),
    /// The heap's size does not fit a register.
    #[error("--heap is 4 GiB, but on a bus it must be less: the registers count bytes in 32 bits")]
    HeapFillsBus,
    /// The top module would hide one of its own ports or signals.
    #[error("--name {0} is also that of a signal in the top module, which linters refuse")]
    NameTaken(ModuleName),
}

impl Interface {
    /// Whether a CPU drives it through registers.
    pub fn has_registers(self) -> bool {
        matches!(self, Self::Axi4Lite | Self::Wishbone(_) | Self::Apb) || self.has_instructions()
    }

    /// Whether a CPU reaches it, and its registers, by instructions and not by addresses.
    pub fn has_instructions(self) -> bool {
        matches!(self, Self::Cfu | Self::Pcpi)
    }

    pub(crate) fn is_a_bus(self) -> bool {
        !matches!(self, Self::Native | Self::NativeWithRam | Self::FreeList)
    }

    /// The command-line options that choose it, each after a space.
    pub fn arguments(self) -> &'static str {
        match self {
            Self::Native => "",
            Self::NativeWithRam => " --heap-ram",
            Self::FreeList => " --bus free-list",
            Self::Apb => " --bus apb",
            Self::Cfu => " --bus cfu",
            Self::Pcpi => " --bus pcpi",
            Self::Axi4Stream => " --bus axi4-stream",
            Self::Axi4Lite => " --bus axi4-lite",
            Self::Wishbone(Addressing::Word) => " --bus wishbone",
            Self::Wishbone(Addressing::Byte) => " --bus wishbone --addressing byte",
        }
    }

    pub(super) fn check(self, config: &Config) -> Result<(), InterfaceError> {
        let (core, heap) = (config.core(), config.heap());
        match self {
            Self::FreeList if config.pools().is_none_or(|pools| pools.iter().len() != 1) => {
                Err(InterfaceError::NotOnePool)
            }
            Self::FreeList if config.ports() > 1 => Err(InterfaceError::NotOnAFreeList("--ports")),
            Self::FreeList if config.serves(Op::Size) => {
                Err(InterfaceError::NotOnAFreeList("--ops size"))
            }
            Self::NativeWithRam if !config.description().has_headers() => {
                Err(InterfaceError::NoMemoryPort(core))
            }
            Self::NativeWithRam if heap > LARGEST_HEAP_RAM => {
                Err(InterfaceError::RamTooLarge(Bytes(heap)))
            }
            Self::Apb if config.description().books_in_memory => {
                Err(InterfaceError::NoMasterForBooks)
            }
            Self::Apb if config.has_memory_port() => Err(InterfaceError::NoMaster(core)),
            Self::Cfu | Self::Pcpi if config.has_memory_port() => {
                Err(InterfaceError::NoMasterForInstructions(config.name()))
            }
            Self::Cfu | Self::Pcpi if config.is_direct() => {
                Err(InterfaceError::DirectWithInstructions)
            }
            _ if self.has_registers() && config.ports() > 1 => {
                Err(InterfaceError::PortsBehindRegisters)
            }
            _ if !self.has_registers() && config.is_direct() => {
                Err(InterfaceError::DirectWithoutRegisters)
            }
            _ if self.has_registers() && heap >= 1 << 32 => Err(InterfaceError::HeapFillsBus),
            _ => Ok(()),
        }
    }
}
