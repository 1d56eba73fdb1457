//! The instructions of `--bus cfu` and `--bus pcpi`.

/// RISC-V's opcode custom-0.
pub const CUSTOM_0: u32 = 0b000_1011;

/// The bits of `funct7` that hold a request's op. The others must be 0.
pub const OP_BITS: u32 = 4;

/// What an instruction does, numbered as its `funct3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// Makes a request, and gives its `rsp_addr`.
    Answer,
    /// Makes a request, and gives its `rsp_status`.
    Status,
    /// Makes a request, and gives 0 at once.
    Post,
    /// Gives a register's value.
    Read,
    /// Writes a register, and gives 0.
    Write,
}

impl Function {
    /// All, by rising `funct3`.
    pub const ALL: [Self; 5] = [Self::Answer, Self::Status, Self::Post, Self::Read, Self::Write];
}

/// How a CPU gets at the registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// By loads and stores.
    Memory,
    /// By instructions, which VexRiscv refuses until they are enabled.
    Cfu,
    /// By instructions.
    Pcpi,
}
