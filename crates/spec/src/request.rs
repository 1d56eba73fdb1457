//! What a core is asked, and what it answers.

use std::fmt;

/// The value of `req_op`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Op {
    /// Grant a block of `req_size` bytes.
    #[default]
    Alloc,
    /// Take back the block at `req_addr`.
    Free,
    /// Free everything, and manage the first `req_size` bytes.
    Init,
    /// Give the bytes of the block at `req_addr`.
    Size,
    /// Make the block at `req_addr` hold `req_size` bytes, without moving it.
    Resize,
    /// Grant a block of `req_size` bytes at a multiple of `req_addr`.
    Aligned,
    /// Add `req_size` references to the block at `req_addr`.
    Retain,
    /// Keep the block at `req_addr` from the sweep.
    Mark,
    /// Free the lowest block that is not marked.
    Sweep,
    /// Give the bytes of the free or live extent at `req_addr`, plus 1 if it is live.
    Extent,
    /// Give the bytes of the longest free extent.
    Largest,
    /// A code that names no request, such as 3. It is always a bad request.
    #[strum(to_string = "op {code}")]
    #[non_exhaustive]
    Unassigned {
        /// What is on the pins.
        code: u8,
    },
}

/// The value of `rsp_status`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display)]
#[non_exhaustive]
pub enum Status {
    /// The request was carried out.
    #[default]
    #[strum(to_string = "ok")]
    Ok = 0,
    /// No free block is large enough.
    #[strum(to_string = "out of memory")]
    OutOfMemory = 1,
    /// The operation or its size makes no sense.
    #[strum(to_string = "bad request")]
    BadRequest = 2,
    /// The address is not that of a live block.
    #[strum(to_string = "bad address")]
    BadAddress = 3,
}

impl Op {
    /// Decodes the low four bits.
    #[inline]
    pub fn from_code(code: u32) -> Self {
        match code & 15 {
            0 => Self::Alloc,
            1 => Self::Free,
            2 => Self::Init,
            4 => Self::Size,
            5 => Self::Resize,
            6 => Self::Aligned,
            7 => Self::Retain,
            8 => Self::Mark,
            9 => Self::Sweep,
            10 => Self::Extent,
            11 => Self::Largest,
            code => Self::Unassigned { code: code as u8 },
        }
    }

    /// What `req_op` carries.
    #[inline]
    pub fn code(self) -> u32 {
        match self {
            Self::Alloc => 0,
            Self::Free => 1,
            Self::Init => 2,
            Self::Size => 4,
            Self::Resize => 5,
            Self::Aligned => 6,
            Self::Retain => 7,
            Self::Mark => 8,
            Self::Sweep => 9,
            Self::Extent => 10,
            Self::Largest => 11,
            Self::Unassigned { code } => code.into(),
        }
    }
}

impl Status {
    /// Decodes the low two bits.
    #[inline]
    pub fn from_code(code: u32) -> Self {
        [Self::Ok, Self::OutOfMemory, Self::BadRequest, Self::BadAddress][code as usize & 3]
    }

    /// What `rsp_status` carries.
    #[inline]
    pub fn code(self) -> u32 {
        self as u32
    }
}

/// The request pins on an accepting edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Request {
    /// `req_op`.
    pub op: Op,
    /// `req_size`, in bytes.
    pub size: u32,
    /// `req_addr`, in bytes.
    pub addr: u32,
}

impl Request {
    /// Any values of the three pins.
    #[inline]
    pub fn new(op: Op, size: u32, addr: u32) -> Self {
        Self { op, size, addr }
    }

    /// Asks for `size` bytes.
    #[inline]
    pub fn alloc(size: u32) -> Self {
        Self { op: Op::Alloc, size, addr: 0 }
    }

    /// Returns a block. Only a core that keeps no sizes reads `size`.
    #[inline]
    pub fn free(addr: u32, size: u32) -> Self {
        Self { op: Op::Free, size, addr }
    }

    /// Starts afresh on the heap's first `size` bytes.
    #[inline]
    pub fn init(size: u32) -> Self {
        Self { op: Op::Init, size, addr: 0 }
    }

    /// Asks how many bytes a block has.
    #[inline]
    pub fn size(addr: u32) -> Self {
        Self { op: Op::Size, size: 0, addr }
    }

    /// Shrinks or grows a block where it is.
    #[inline]
    pub fn resize(addr: u32, size: u32) -> Self {
        Self { op: Op::Resize, size, addr }
    }

    /// Asks for `size` bytes at a multiple of `alignment`, a power of two.
    #[inline]
    pub fn aligned(size: u32, alignment: u32) -> Self {
        Self { op: Op::Aligned, size, addr: alignment }
    }

    /// Adds references to a block. Each takes one more free.
    #[inline]
    pub fn retain(addr: u32, references: u32) -> Self {
        Self { op: Op::Retain, size: references, addr }
    }

    /// Marks a block as reachable.
    #[inline]
    pub fn mark(addr: u32) -> Self {
        Self { op: Op::Mark, size: 0, addr }
    }

    /// Frees one unmarked block, or ends the collection if there is none.
    #[inline]
    pub fn sweep() -> Self {
        Self { op: Op::Sweep, size: 0, addr: 0 }
    }

    /// Asks how many bytes an extent has, and whether it is live.
    #[inline]
    pub fn extent(addr: u32) -> Self {
        Self { op: Op::Extent, size: 0, addr }
    }

    /// Asks for the most bytes that one alloc could get.
    #[inline]
    pub fn largest() -> Self {
        Self { op: Op::Largest, size: 0, addr: 0 }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { op, size, addr } = *self;
        match op {
            Op::Free => write!(f, "free of {size} bytes at {addr:#x}"),
            Op::Size | Op::Mark => write!(f, "{op} of the block at {addr:#x}"),
            Op::Resize => write!(f, "resize of the block at {addr:#x} to {size} bytes"),
            Op::Aligned => write!(f, "alloc of {size} bytes aligned to {addr}"),
            Op::Retain => write!(f, "retain of the block at {addr:#x}, {size} times"),
            Op::Extent => write!(f, "extent at {addr:#x}"),
            Op::Sweep | Op::Largest => write!(f, "{op}"),
            _ => write!(f, "{op} of {size} bytes"),
        }
    }
}

/// The response pins while `rsp_valid` is high.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Response {
    /// `rsp_status`.
    pub status: Status,
    /// `rsp_addr`: the address, size or count that was asked for, and 0 on a refusal.
    pub addr: u32,
}

impl Response {
    /// Any values of the two pins.
    #[inline]
    pub fn new(status: Status, addr: u32) -> Self {
        Self { status, addr }
    }

    /// A success, with its address, size or count.
    #[inline]
    pub fn granted(addr: u32) -> Self {
        Self { status: Status::Ok, addr }
    }
}

/// Any answer that carries no address.
impl From<Status> for Response {
    #[inline]
    fn from(status: Status) -> Self {
        Self { status, addr: 0 }
    }
}
