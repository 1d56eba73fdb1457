//! The table.

use hwalloc_spec::{Config, Fit, Op, Rounding, SizeSource};

/// log2 of the bytes between the direct window's words. A bus of 128 bits reads no two at once.
pub const DIRECT_STRIDE_BITS: u32 = 4;

/// The bits of a byte address that a wrapper decodes: the registers' 4 KiB, and any direct window.
pub fn address_bits(config: &Config) -> u32 {
    const REGISTERS: u32 = 12;
    if config.is_direct() {
        REGISTERS.max(config.levels() + DIRECT_STRIDE_BITS) + 1
    } else {
        REGISTERS
    }
}

/// What `ID` holds if the core's code fits `CONFIG.CORE`, and if it does not.
///
/// The first drivers read no more of the code than that, so the second value makes them refuse a
/// core that they would mistake. The digit also rises with any change that breaks a driver.
pub(crate) const IDS: [u32; 2] = [u32::from_be_bytes(*b"hwa1"), u32::from_be_bytes(*b"hwa2")];

/// The width of `CONFIG.CORE`.
const CORE_BITS: u32 = 2;

/// The one direction in which a register works. The other is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Reading it changes nothing.
    Read,
    /// It takes whole words only.
    Write,
}

/// What holds up an access while a request is under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// It is served at once.
    Never,
    /// It waits for the request's answer.
    Answer,
    /// It waits until the core has finished the request, splits and merges included.
    Idle,
}

/// A range of bits in a register.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its name, in upper case.
    pub name: &'static str,
    /// Its lowest bit.
    pub low: u32,
    /// Its width in bits.
    pub width: u32,
    /// What it means.
    pub about: &'static str,
    fixed: Option<fn(&Config) -> u32>,
}

impl Field {
    const fn new(name: &'static str, low: u32, width: u32, about: &'static str) -> Self {
        Self { name, low, width, about, fixed: None }
    }

    const fn fixed_at(self, value: fn(&Config) -> u32) -> Self {
        Self { fixed: Some(value), ..self }
    }

    /// Its bits, in place.
    pub fn mask(&self) -> u32 {
        u32::MAX >> (32 - self.width) << self.low
    }

    /// Its highest bit.
    pub fn high(&self) -> u32 {
        self.low + self.width - 1
    }

    /// Its value, if the configuration alone decides it.
    pub fn constant(&self, config: &Config) -> Option<u32> {
        let value = self.fixed?(config);
        assert!(value <= self.mask() >> self.low, "{value} does not fit the field {}", self.name);
        Some(value)
    }
}

/// Something that a driver must know of a core: a one-bit field of `FEATURES`, by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature(pub &'static str);

impl Feature {
    /// Whether this core has it.
    pub fn is_in(self, config: &Config) -> bool {
        field("FEATURES", self.0).constant(config) == Some(1)
    }
}

/// A 32-bit register.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// Its name, in upper case.
    pub name: &'static str,
    /// Its byte offset in the window.
    pub offset: u32,
    /// Its direction.
    pub access: Access,
    /// What an access to it waits for.
    pub wait: Wait,
    /// The feature that a core must have for it to be there, unless all have it.
    pub needs: Option<Feature>,
    /// The request that a write makes, where the core serves it.
    op: Option<Op>,
    /// What it means.
    pub about: &'static str,
    /// Its fields. Other bits read as 0.
    pub fields: &'static [Field],
}

impl Register {
    const fn read(offset: u32, name: &'static str, wait: Wait, about: &'static str) -> Self {
        let (access, fields) = (Access::Read, WHOLE_WORD);
        Self { name, offset, access, wait, needs: None, op: None, about, fields }
    }

    const fn write(offset: u32, name: &'static str, about: &'static str) -> Self {
        Self { access: Access::Write, ..Self::read(offset, name, Wait::Idle, about) }
    }

    const fn only_with(self, feature: Feature) -> Self {
        Self { needs: Some(feature), ..self }
    }

    const fn making(self, op: Op) -> Self {
        Self { op: Some(op), ..self }
    }

    const fn with(self, fields: &'static [Field]) -> Self {
        Self { fields, ..self }
    }

    /// Whether this core has it.
    pub fn is_in(&self, config: &Config) -> bool {
        self.needs.is_none_or(|feature| feature.is_in(config))
    }

    /// The request that a write to it makes on this core.
    pub fn request(&self, config: &Config) -> Option<Op> {
        self.op.filter(|&op| config.serves(op))
    }

    /// Its offset in words.
    pub fn word(&self) -> u32 {
        self.offset / 4
    }

    /// The fields that are narrower than the register, and so need names of their own.
    pub fn parts(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.fields.iter().filter(|field| field.width < 32)
    }

    /// Its value, if the configuration alone decides it.
    pub fn constant(&self, config: &Config) -> Option<u32> {
        self.fields.iter().map(|field| Some(field.constant(config)? << field.low)).sum()
    }
}

const VALUE: Field = Field::new("VALUE", 0, 32, "The whole word.");
const WHOLE_WORD: &[Field] = &[VALUE];

/// Whether the registers remember each block's size themselves, which is cheap for a power of two.
pub fn has_size_table(config: &Config) -> bool {
    let core = config.description();
    core.sizes == SizeSource::Core
        && core.rounding == Rounding::PowerOfTwo
        && !config.serves(Op::Size)
}

const FEATURE_FIELDS: &[Field] = &[
    Field::new("SHARES_HEAP", 0, 1, "The core keeps headers in the heap, through a bus master.")
        .fixed_at(|config| config.description().has_headers().into()),
    Field::new(
        "POWER_OF_TWO",
        1,
        1,
        "A block is a power of two, aligned to its size within the heap.",
    )
    .fixed_at(|config| (config.description().rounding == Rounding::PowerOfTwo).into()),
    Field::new("SIZED_FREE", 2, 1, "A free must give its block's size.")
        .fixed_at(|config| config.free_needs_size().into()),
    Field::new("QUERY", 3, 1, "A live block's size can be looked up.")
        .fixed_at(|config| (config.serves(Op::Size) || has_size_table(config)).into()),
    Field::new("RESIZE", 4, 1, "A block can be resized where it is.")
        .fixed_at(|config| config.serves(Op::Resize).into()),
    Field::new("ALIGNED", 5, 1, "A block can be granted at a multiple of any power of two.")
        .fixed_at(|config| config.serves(Op::Aligned).into()),
    Field::new("RETAIN", 6, 1, "Each block has a count of references.")
        .fixed_at(|config| config.serves(Op::Retain).into()),
    Field::new("COLLECT", 7, 1, "Blocks can be marked, and the others swept.")
        .fixed_at(|config| config.serves(Op::Mark).into()),
    Field::new("OPERAND", 8, 1, "Some request takes a second operand.").fixed_at(|config| {
        let has_one = [Op::Resize, Op::Aligned, Op::Retain].into_iter().any(|op| config.serves(op));
        (has_one || config.description().books_in_memory).into()
    }),
    Field::new("DIRECT", 9, 1, "An alloc can be one read, and a free one write.")
        .fixed_at(|config| config.is_direct().into()),
    Field::new("BOOKS", 10, 1, "The core keeps its books in memory, through a bus master, and manages nothing before an INIT.")
        .fixed_at(|config| config.description().books_in_memory.into()),
    Field::new("POOLS", 11, 1, "The blocks lie in pools of fixed sizes, and an INIT must name the whole heap.")
        .fixed_at(|config| config.description().has_pools().into()),
    Field::new("INSPECT", 12, 1, "Each extent can be looked up, and so can the longest free one.")
        .fixed_at(|config| config.serves(Op::Extent).into()),
];

const CONFIG_FIELDS: &[Field] = &[
    Field::new("CORE", 0, CORE_BITS, "The low bits of the core's code.")
        .fixed_at(|config| config.description().code % (1 << CORE_BITS)),
    Field::new("FAST_FIND", 2, 1, "Fast Find is on.").fixed_at(|config| config.fast_find().into()),
    Field::new("FAST_RETURN", 3, 1, "Fast Return is on.")
        .fixed_at(|config| config.fast_return().into()),
    Field::new("EXACT_FIT", 4, 1, "ema looks for exactly enough chunks.")
        .fixed_at(|config| (config.fit() == Fit::Exact).into()),
    Field::new("INTERVAL", 5, 2, "The interval of a pipelined core, else 0.")
        .fixed_at(|config| config.interval().unwrap_or(0)),
    Field::new(
        "RETAIN",
        7,
        1,
        "As in FEATURES, for a driver that cannot be sure of that register.",
    )
    .fixed_at(|config| config.serves(Op::Retain).into()),
    Field::new("BLOCK_SHIFT", 8, 5, "log2 of the minimum block.").fixed_at(Config::block_shift),
    Field::new("CORE_HIGH", 13, 3, "The bits of the core's code above CORE.")
        .fixed_at(|config| config.description().code >> CORE_BITS),
    Field::new("HEADER", 16, 11, "Bytes before each payload.").fixed_at(Config::header),
];

#[rustfmt::skip]
pub(crate) const TABLE: &[Register] = &[
    Register::write(0x00, "ALLOC", "Asks for a block of this many bytes.").making(Op::Alloc),
    Register::read(0x04, "ADDRESS", Wait::Answer,
        "The last request's address, size or count; 0 if it has none, or was refused."),
    Register::write(0x08, "FREE", "Frees the block at this address.").making(Op::Free),
    Register::write(0x0c, "FREE_SIZE",
        "The size in bytes that each later FREE gives the core. It is 0 after reset.")
        .only_with(Feature("SIZED_FREE")),
    Register::read(0x10, "STATUS", Wait::Answer, "How the last request ended.")
        .with(&[Field::new("CODE", 0, 2, "0 ok, 1 out of memory, 2 bad request, 3 bad address.")]),
    Register::read(0x14, "PROGRESS", Wait::Never,
        "Whether another access would have to wait. Poll it on a bus that the core's master shares.")
        .with(&[
            Field::new("BUSY", 0, 1, "The core is setting itself up, or has not finished a request."),
            Field::new("UNANSWERED", 1, 1, "The last request has no answer yet."),
            Field::new("SWEEPING", 2, 1, "The sweep that SWEEP_ALL began is not over."),
        ]),
    Register::write(0x18, "INIT",
        "Frees everything and manages this many bytes, with any books at the address in OPERAND. If that succeeds, IN_USE and PEAK become 0.")
        .making(Op::Init),
    Register::write(0x1c, "CLEAR",
        "Any value sets PEAK to IN_USE, each POOL_LEAST to its POOL_FREE, and FAILED_ALLOCS, BAD_FREES and the faults of the buses to 0."),
    Register::read(0x20, "IN_USE", Wait::Idle,
        "Bytes in live blocks, with their headers and rounding."),
    Register::read(0x24, "PEAK", Wait::Idle, "The highest that IN_USE has been."),
    Register::read(0x28, "FAILED_ALLOCS", Wait::Idle,
        "Allocs that were out of memory, modulo 2^32."),
    Register::read(0x2c, "BAD_FREES", Wait::Idle, "Frees that were refused, modulo 2^32."),
    Register::read(0x30, "FAULTS", Wait::Never, "What has gone wrong. The faults of the buses stay set until CLEAR.")
        .with(&[
            Field::new("ACCESS", 0, 1, "An access to these registers was refused."),
            Field::new("MEMORY", 1, 1,
                "Memory answered the core with an error. The heap cannot be trusted until an init."),
            Field::new("PARITY", 2, 1,
                "With `--parity`: a word was read with wrong parity. Until an init, which clears this, every other request is refused."),
        ]),
    Register::write(0x34, "QUERY", 
        "Looks up the size of the live block at this address. With `--ops size`, that is a request.")
        .only_with(Feature("QUERY")).making(Op::Size),
    Register::read(0x38, "BLOCK_SIZE", Wait::Idle,
        "Bytes in the block of the last QUERY, or 0 outside the heap. Where no live block starts it is 0 with `--ops size`, and else arbitrary.")
        .only_with(Feature("QUERY")),
    Register::write(0x3c, "POOL",
        "Chooses the pool that POOL_FREE and POOL_LEAST show, counted from 0 by rising size. It is 0 after reset.")
        .only_with(Feature("POOLS")),
    Register::read(0x40, "ID", Wait::Never,
        "'hwa1' in ASCII, which is 0x68776131, if CONFIG.CORE_HIGH is 0; else 'hwa2'.")
        .with(&[VALUE.fixed_at(|config| IDS[usize::from(config.description().code >> CORE_BITS != 0)])]),
    Register::read(0x44, "CONFIG", Wait::Never, "The options that the core was generated with.")
        .with(CONFIG_FIELDS),
    Register::read(0x48, "BASE", Wait::Never, "The address of the heap's first byte.")
        .with(&[VALUE.fixed_at(Config::base)]),
    Register::read(0x4c, "HEAP", Wait::Never, "The heap's size in bytes, as generated.")
        .with(&[VALUE.fixed_at(|config| config.heap() as u32)]),
    Register::read(0x50, "FEATURES", Wait::Never, "What the core does, for a driver that serves any.")
        .with(FEATURE_FIELDS),
    Register::write(0x54, "OPERAND",
        "The second operand of each later RESIZE, ALIGNED, RETAIN or INIT. It is 0 after reset.")
        .only_with(Feature("OPERAND")),
    Register::write(0x58, "RESIZE", "Makes the block at this address hold OPERAND bytes, without moving it.")
        .only_with(Feature("RESIZE")).making(Op::Resize),
    Register::write(0x5c, "ALIGNED", "Asks for a block of this many bytes, at a multiple of OPERAND.")
        .only_with(Feature("ALIGNED")).making(Op::Aligned),
    Register::write(0x60, "RETAIN", "Adds OPERAND references to the block at this address.")
        .only_with(Feature("RETAIN")).making(Op::Retain),
    Register::write(0x64, "MARK",
        "Marks the block at this address. ADDRESS gives its bytes, or 0 if it was marked already.")
        .only_with(Feature("COLLECT")).making(Op::Mark),
    Register::write(0x68, "SWEEP",
        "Any value frees the lowest unmarked block, and ADDRESS gives it. With none left, it unmarks every block and is out of memory.")
        .only_with(Feature("COLLECT")).making(Op::Sweep),
    Register::read(0x6c, "DIRECT", Wait::Never, "The offset of the direct window, which is also its size.")
        .only_with(Feature("DIRECT"))
        .with(&[VALUE.fixed_at(|config| u32::from(config.is_direct()) << (address_bits(config) - 1))]),
    Register::write(0x70, "SWEEP_ALL",
        "As SWEEP, and the further steps follow by themselves, between other requests, whose answers they leave alone.")
        .only_with(Feature("COLLECT")).making(Op::Sweep),
    Register::read(0x74, "BOOKS", Wait::Never, "The bytes of memory that the books take, from a multiple of 64.")
        .only_with(Feature("BOOKS")).with(&[VALUE.fixed_at(Config::books_bytes)]),
    Register::read(0x74, "POOL_SIZE", Wait::Idle, "The bytes in each block of the chosen pool, or 0 if there is no such pool.")
        .only_with(Feature("POOLS")),
    Register::read(0x78, "STOCKED", Wait::Idle, "The sizes of the free blocks.")
        .only_with(Feature("POWER_OF_TWO")).with(&[
            Field::new("LEVELS", 0, 31, "Bit k says that some block of 2^k minimum blocks is free."),
            Field::new("KNOWN", 31, 1, "Always 1. A core that was generated without this register gives 0."),
        ]),
    Register::read(0x78, "POOL_FREE", Wait::Idle, "The free blocks in the chosen pool, or 0 if there is no such pool.")
        .only_with(Feature("POOLS")),
    Register::read(0x7c, "POOL_LEAST", Wait::Idle,
        "The lowest that the chosen pool's POOL_FREE has been since a reset, an init or a CLEAR.")
        .only_with(Feature("POOLS")),
    Register::write(0x80, "EXTENT",
        "Looks up the free or live extent that starts at this address. ADDRESS gives its bytes, plus 1 if it is live.")
        .only_with(Feature("INSPECT")).making(Op::Extent),
    Register::write(0x84, "LARGEST", "Any value makes ADDRESS give the bytes of the longest free extent.")
        .only_with(Feature("INSPECT")).making(Op::Largest),
];

/// The bytes at the start of the window that hold this core's registers, and that may all be read.
pub fn registers_end(config: &Config) -> u32 {
    registers(config).map(|each| each.offset + 4).fold(0x80, u32::max).next_power_of_two()
}

/// The registers that this core has, by offset.
pub fn registers(config: &Config) -> impl Iterator<Item = &'static Register> {
    TABLE.iter().filter(|register| register.is_in(config))
}

/// The register called `name`. It panics if there is none.
pub fn register(name: &str) -> &'static Register {
    TABLE.iter().find(|register| register.name == name).expect("a register in the table")
}

/// The field `name` of the register `of`. It panics if there is none.
pub fn field(of: &str, name: &str) -> &'static Field {
    register(of).fields.iter().find(|field| field.name == name).expect("a field in the table")
}
