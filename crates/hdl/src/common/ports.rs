//! A core's ports, seen from the core.

use crate::kit::*;

/// In the order of their codes on `rsp_status`.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Status {
    Ok,
    OutOfMemory,
    BadRequest,
    BadAddress,
}

impl From<Status> for Word {
    fn from(status: Status) -> Self {
        Word::new(status as u64, 2)
    }
}

bundle!(RequestPort {
    valid: In<bool> = In::default(),
    ready: Out<bool> = Out::default(),
    op: In = In::new(2),
    size: In = In::new(32),
    addr: In = In::new(32),
});

bundle!(ResponsePort {
    valid: Out<bool> = Out::default(),
    ready: In<bool> = In::default(),
    status: Out = Out::new(2),
    addr: Out = Out::new(32),
});

bundle!(MemoryPort {
    valid: Out<bool> = Out::default(),
    ready: In<bool> = In::default(),
    we: Out<bool> = Out::default(),
    addr: Out = Out::new(32),
    wdata: Out = Out::new(32),
    rvalid: In<bool> = In::default(),
    rdata: In = In::new(32),
});
