//! A core's pins in one clock cycle.

use crate::{Op, Request, Response, Status};

/// A port of a bare core, `clk` aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// Its name in Verilog.
    pub name: &'static str,
    /// Its width in bits.
    pub width: u32,
}

const fn pin(name: &'static str, width: u32) -> Pin {
    Pin { name, width }
}

impl Pin {
    /// Whether only `rbs` and `obs` have it.
    pub fn is_memory(&self) -> bool {
        self.name.starts_with("mem_")
    }
}

/// What a core samples on a rising edge. Cores without a memory port ignore `mem_*`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// Synchronous reset; two cycles of it suffice.
    pub rst: bool,
    /// A request is offered.
    pub req_valid: bool,
    /// `req_op`, `req_size` and `req_addr`.
    pub req: Request,
    /// The response may be taken.
    pub rsp_ready: bool,
    /// Memory accepts the access.
    pub mem_ready: bool,
    /// `mem_rdata` answers the read.
    pub mem_rvalid: bool,
    /// Read data.
    pub mem_rdata: u32,
}

/// What a core drives just before a rising edge. Cores without a memory port leave `mem_*` at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// A request would be accepted.
    pub req_ready: bool,
    /// A response is offered.
    pub rsp_valid: bool,
    /// `rsp_status` and `rsp_addr`.
    pub rsp: Response,
    /// A memory access is offered.
    pub mem_valid: bool,
    /// The access is a write.
    pub mem_we: bool,
    /// Its byte address.
    pub mem_addr: u32,
    /// The word to write.
    pub mem_wdata: u32,
}

impl Inputs {
    /// The pins, in the order of [`Self::values`].
    pub const PINS: [Pin; 9] = [
        pin("rst", 1),
        pin("req_valid", 1),
        pin("req_op", 2),
        pin("req_size", 32),
        pin("req_addr", 32),
        pin("rsp_ready", 1),
        pin("mem_ready", 1),
        pin("mem_rvalid", 1),
        pin("mem_rdata", 32),
    ];

    /// One number a pin.
    #[inline]
    pub fn values(&self) -> [u32; 9] {
        [
            self.rst.into(),
            self.req_valid.into(),
            self.req.op as u32,
            self.req.size,
            self.req.addr,
            self.rsp_ready.into(),
            self.mem_ready.into(),
            self.mem_rvalid.into(),
            self.mem_rdata,
        ]
    }

    /// The inverse of [`Self::values`].
    pub fn from_values(values: [u32; 9]) -> Self {
        let [rst, req_valid, op, size, addr, rsp_ready, mem_ready, mem_rvalid, mem_rdata] = values;
        Self {
            rst: rst != 0,
            req_valid: req_valid != 0,
            req: Request { op: Op::from_bits(op), size, addr },
            rsp_ready: rsp_ready != 0,
            mem_ready: mem_ready != 0,
            mem_rvalid: mem_rvalid != 0,
            mem_rdata,
        }
    }
}

impl Outputs {
    /// The pins, in the order of [`Self::values`].
    pub const PINS: [Pin; 8] = [
        pin("req_ready", 1),
        pin("rsp_valid", 1),
        pin("rsp_status", 2),
        pin("rsp_addr", 32),
        pin("mem_valid", 1),
        pin("mem_we", 1),
        pin("mem_addr", 32),
        pin("mem_wdata", 32),
    ];

    /// One number a pin.
    #[inline]
    pub fn values(&self) -> [u32; 8] {
        [
            self.req_ready.into(),
            self.rsp_valid.into(),
            self.rsp.status as u32,
            self.rsp.addr,
            self.mem_valid.into(),
            self.mem_we.into(),
            self.mem_addr,
            self.mem_wdata,
        ]
    }

    /// The inverse of [`Self::values`].
    #[inline]
    pub fn from_values(values: [u32; 8]) -> Self {
        let [req_ready, rsp_valid, status, addr, mem_valid, mem_we, mem_addr, mem_wdata] = values;
        Self {
            req_ready: req_ready != 0,
            rsp_valid: rsp_valid != 0,
            rsp: Response { status: Status::from_bits(status), addr },
            mem_valid: mem_valid != 0,
            mem_we: mem_we != 0,
            mem_addr,
            mem_wdata,
        }
    }
}
