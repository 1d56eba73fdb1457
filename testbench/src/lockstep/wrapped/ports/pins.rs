//! The pins of one requester, native or streams, and of a native memory port.

use hwalloc_sim::Fault;
use hwalloc_spec::{Inputs, Outputs, Request};

use super::{Driven, Shown};
use crate::lockstep::wrapped::board::{Board, In, Out};

enum Operands {
    Apart {
        size: In,
        address: In,
    },
    /// The size is the low half.
    Packed(In),
}

pub struct RequesterPins {
    offers: In,
    op: In,
    operands: Operands,
    takes: In,
    /// In the order of [`Shown`].
    outputs: [Out; 4],
}

impl RequesterPins {
    pub fn new(board: &Board, prefix: &str, streams: bool) -> Self {
        let input = |name: &str| board.input(&format!("{prefix}{name}"));
        let (inputs, operands, outputs) = match streams {
            true => (
                ["s_axis_tvalid", "s_axis_tuser", "m_axis_tready"],
                Operands::Packed(input("s_axis_tdata")),
                ["s_axis_tready", "m_axis_tvalid", "m_axis_tuser", "m_axis_tdata"],
            ),
            false => (
                ["req_valid", "req_op", "rsp_ready"],
                Operands::Apart { size: input("req_size"), address: input("req_addr") },
                ["req_ready", "rsp_valid", "rsp_status", "rsp_addr"],
            ),
        };
        let [offers, op, takes] = inputs.map(input);
        let outputs = outputs.map(|name| board.output(&format!("{prefix}{name}")));
        Self { offers, op, operands, takes, outputs }
    }

    pub fn drive(&self, board: &mut Board, driven: Driven) {
        board.set(self.offers, driven.offer.is_some());
        board.set(self.takes, driven.takes);
        let Some(Request { op, size, addr, .. }) = driven.offer.map(|it| it.request) else {
            return;
        };
        board.set(self.op, op.code());
        match self.operands {
            Operands::Packed(both) => board.set(both, u64::from(addr) << 32 | u64::from(size)),
            Operands::Apart { size: size_pin, address } => {
                board.set(size_pin, size);
                board.set(address, addr);
            }
        }
    }

    pub fn check(&self, board: &Board, shown: Shown) -> Result<(), Fault> {
        let Shown { ready, valid, response } = shown;
        let values = [ready.into(), valid.into(), response.status.code(), response.addr];
        self.outputs.into_iter().zip(values).try_for_each(|(pin, value)| board.expect(pin, value))
    }
}

pub struct MemoryPins {
    inputs: [In; 3],
    outputs: [Out; 4],
}

impl MemoryPins {
    pub fn new(board: &Board) -> Self {
        Self {
            inputs: ["mem_ready", "mem_rvalid", "mem_rdata"].map(|name| board.input(name)),
            outputs: ["mem_valid", "mem_we", "mem_addr", "mem_wdata"]
                .map(|name| board.output(name)),
        }
    }

    pub fn drive(&self, board: &mut Board, core: &Inputs) {
        let values = [core.mem_ready.into(), core.mem_rvalid.into(), core.mem_rdata];
        self.inputs.into_iter().zip(values).for_each(|(pin, value)| board.set(pin, value));
    }

    pub fn check(&self, board: &Board, core: &Outputs) -> Result<(), Fault> {
        let values = [core.mem_valid.into(), core.mem_we.into(), core.mem_addr, core.mem_wdata];
        self.outputs.into_iter().zip(values).try_for_each(|(pin, value)| board.expect(pin, value))
    }
}
