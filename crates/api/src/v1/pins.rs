use std::fmt;

use hwalloc_spec as spec;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Op {
    #[default]
    Alloc = 0,
    Free = 1,
    Init = 2,
    Reserved = 3,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Status {
    #[default]
    Ok = 0,
    OutOfMemory = 1,
    BadRequest = 2,
    BadAddress = 3,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Request {
    pub op: Op,
    pub size: u32,
    pub addr: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Response {
    pub status: Status,
    pub addr: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    pub rst: bool,
    pub req_valid: bool,
    pub req: Request,
    pub rsp_ready: bool,
    pub mem_ready: bool,
    pub mem_rvalid: bool,
    pub mem_rdata: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    pub req_ready: bool,
    pub rsp_valid: bool,
    pub rsp: Response,
    pub mem_valid: bool,
    pub mem_we: bool,
    pub mem_addr: u32,
    pub mem_wdata: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    pub name: &'static str,
    pub width: u32,
}

impl Pin {
    pub fn is_memory(&self) -> bool {
        self.name.starts_with("mem_")
    }
}

impl Op {
    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        [Self::Alloc, Self::Free, Self::Init, Self::Reserved][bits as usize & 3]
    }
}

impl Status {
    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        [Self::Ok, Self::OutOfMemory, Self::BadRequest, Self::BadAddress][bits as usize & 3]
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        spec::Status::from_code(*self as u32).fmt(f)
    }
}

impl Request {
    #[inline]
    pub fn alloc(size: u32) -> Self {
        Self { op: Op::Alloc, size, addr: 0 }
    }

    #[inline]
    pub fn free(addr: u32, size: u32) -> Self {
        Self { op: Op::Free, size, addr }
    }

    #[inline]
    pub fn init(size: u32) -> Self {
        Self { op: Op::Init, size, addr: 0 }
    }
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.op {
            Op::Free => spec::Request::free(self.addr, self.size).fmt(f),
            op => write!(f, "{op} of {} bytes", self.size),
        }
    }
}

impl Response {
    #[inline]
    pub fn granted(addr: u32) -> Self {
        Self { status: Status::Ok, addr }
    }
}

impl From<Status> for Response {
    #[inline]
    fn from(status: Status) -> Self {
        Self { status, addr: 0 }
    }
}

/// The pins of a struct, each with its width, its place, and how a number becomes its value.
macro_rules! pins {
    ($pins:ident[$count:literal] $($name:ident: $width:literal $($place:ident).+ = $from_bits:expr,)+) => {
        impl $pins {
            pub const PINS: [Pin; $count] = [$(Pin { name: stringify!($name), width: $width }),+];

            #[inline]
            pub fn values(&self) -> [u32; $count] {
                [$(self.$($place).+ as u32),+]
            }

            #[inline]
            pub fn from_values([$($name),+]: [u32; $count]) -> Self {
                let mut pins = Self::default();
                $(pins.$($place).+ = $from_bits($name);)+
                pins
            }
        }
    };
}

fn is_high(bits: u32) -> bool {
    bits != 0
}

pins! { Inputs[9]
    rst: 1 rst = is_high,
    req_valid: 1 req_valid = is_high,
    req_op: 2 req.op = Op::from_bits,
    req_size: 32 req.size = u32::from,
    req_addr: 32 req.addr = u32::from,
    rsp_ready: 1 rsp_ready = is_high,
    mem_ready: 1 mem_ready = is_high,
    mem_rvalid: 1 mem_rvalid = is_high,
    mem_rdata: 32 mem_rdata = u32::from,
}

pins! { Outputs[8]
    req_ready: 1 req_ready = is_high,
    rsp_valid: 1 rsp_valid = is_high,
    rsp_status: 2 rsp.status = Status::from_bits,
    rsp_addr: 32 rsp.addr = u32::from,
    mem_valid: 1 mem_valid = is_high,
    mem_we: 1 mem_we = is_high,
    mem_addr: 32 mem_addr = u32::from,
    mem_wdata: 32 mem_wdata = u32::from,
}

// Today's pins start with these, in this order.

impl From<Inputs> for spec::Inputs {
    #[inline]
    fn from(old: Inputs) -> Self {
        let values = old.values();
        Self::from_values(std::array::from_fn(|slot| values.get(slot).copied().unwrap_or(0)))
    }
}

impl From<spec::Outputs> for Outputs {
    #[inline]
    fn from(new: spec::Outputs) -> Self {
        let values = new.values();
        Self::from_values(std::array::from_fn(|slot| values[slot]))
    }
}
