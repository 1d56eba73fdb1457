//! The CPU's end of `--bus cfu` and `--bus pcpi`, and the requests that go there as one instruction.

use hwalloc_regmap::{CUSTOM_0, Function, OP_BITS};
use hwalloc_sim::{Error, Fault};
use hwalloc_spec::{Op, Request, Status};

use super::{
    Cpu,
    bus::{Access, Master, Reply},
    require_read,
};
use crate::{
    Situation,
    lockstep::{
        run::Exchange,
        wrapped::board::{Board, In, Out},
    },
};

/// The cycles of an access to a register that need not wait, up to its result.
const PROMPT: u32 = 3;
/// PicoRV32 gives up on an instruction after so many cycles without `pcpi_wait`.
const TIMEOUT: u32 = 16;

/// An access as `(funct3, funct7, rs1, rs2)`.
fn encode(access: Access, board: &mut Board) -> (u32, u32, u32, u32) {
    let value = access.write.map_or_else(|| board.noise.draw() as u32, |(value, _)| value);
    let of_a_register = if access.write.is_some() { Function::Write } else { Function::Read };
    let (funct3, funct7) = access.function.unwrap_or((of_a_register as u32, 0));
    (funct3, funct7, access.offset, value)
}

pub struct CfuMaster {
    inputs: [In; 5],
    outputs: [Out; 3],
    access: Option<Access>,
    instruction: Option<(u32, u32, u32, u32)>,
    is_taken: bool,
    retires: bool,
    /// The cycles since the instruction was offered, up to its result.
    cycles: u32,
    result: Option<u32>,
}

impl CfuMaster {
    pub fn new(board: &Board) -> Self {
        let payload = ["function_id", "inputs_0", "inputs_1"];
        let [function, first, second] = payload.map(|it| board.input(&format!("cmd_payload_{it}")));
        Self {
            inputs: [board.input("cmd_valid"), function, first, second, board.input("rsp_ready")],
            outputs: ["cmd_ready", "rsp_valid", "rsp_payload_outputs_0"].map(|it| board.output(it)),
            access: None,
            instruction: None,
            is_taken: false,
            retires: false,
            cycles: 0,
            result: None,
        }
    }
}

impl Master for CfuMaster {
    fn begin(&mut self, access: Access) {
        self.access = Some(access);
    }

    fn drive(&mut self, board: &mut Board) {
        let [valid, function, first, second, ready] = self.inputs;
        let gust = board.noise.next();
        if let Some(access) = self.access.take_if(|_| !gust.request_waits) {
            self.instruction = Some(encode(access, board));
        }
        self.retires = !gust.response_waits;
        board.set(ready, self.retires);
        board.set(valid, self.instruction.is_some());
        if let Some((funct3, funct7, rs1, rs2)) = self.instruction {
            board.set(function, funct7 << 3 | funct3);
            board.set(first, rs1);
            board.set(second, rs2);
        }
    }

    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault> {
        let [ready, valid, output] = self.outputs;
        let is_open = self.instruction.is_some() || self.is_taken;
        self.cycles += u32::from(is_open && self.result.is_none());
        match (board.is_high(valid)?, self.result) {
            (true, _) if !self.is_taken => return Err(board.blame(valid, "is high unasked")),
            (true, None) => self.result = Some(board.get(output)?),
            (true, Some(result)) => board.expect(output, result)?,
            (false, Some(_)) => return Err(board.blame(valid, "fell before its result was taken")),
            (false, None) => {}
        }
        if self.instruction.is_some() && board.is_high(ready)? {
            (self.instruction, self.is_taken) = (None, true);
        }
        let Some(data) = self.result.take_if(|_| self.retires) else { return Ok(None) };
        self.is_taken = false;
        Ok(Some(Reply { data, waits: std::mem::take(&mut self.cycles).saturating_sub(PROMPT) }))
    }
}

pub struct PcpiMaster {
    inputs: [In; 4],
    outputs: [Out; 4],
    access: Option<Access>,
    /// The instruction, its operands, and whether the core must leave it alone.
    instruction: Option<([u32; 3], bool)>,
    cycles: u32,
}

impl PcpiMaster {
    pub fn new(board: &Board) -> Self {
        Self {
            inputs: ["valid", "insn", "rs1", "rs2"].map(|pin| board.input(&format!("pcpi_{pin}"))),
            outputs: ["wait", "ready", "wr", "rd"].map(|pin| board.output(&format!("pcpi_{pin}"))),
            access: None,
            instruction: None,
            cycles: 0,
        }
    }
}

impl Master for PcpiMaster {
    fn begin(&mut self, access: Access) {
        self.access = Some(access);
    }

    fn drive(&mut self, board: &mut Board) {
        if let Some(access) = self.access.take_if(|_| !board.noise.next().request_waits) {
            let (mut funct3, mut funct7, rs1, rs2) = encode(access, board);
            let (noise, mut opcode) = (&mut board.noise, CUSTOM_0);
            if access.refused && access.function.is_some() && noise.chance(2) {
                (opcode, funct3, funct7) = (CUSTOM_0 ^ 1 << noise.below(7), noise.below(5), 0);
            }
            let registers = noise.draw() as u32 & 0x01ff_8f80;
            let word = funct7 << 25 | funct3 << 12 | registers | opcode;
            self.instruction =
                Some(([word, rs1, rs2], access.refused && access.function.is_some()));
        }
        board.set(self.inputs[0], self.instruction.is_some());
        for (&pin, value) in
            self.inputs[1..].iter().zip(self.instruction.iter().flat_map(|it| it.0))
        {
            board.set(pin, value);
        }
    }

    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault> {
        let [wait, ready, writes, result] = self.outputs;
        let is_ours = self.instruction.is_some_and(|(_, is_foreign)| !is_foreign);
        self.cycles += u32::from(self.instruction.is_some());
        board.expect(wait, is_ours && self.cycles > 1)?;
        let data = match board.is_high(ready)? {
            true if !is_ours => return Err(board.blame(ready, "is high unasked")),
            true => board.expect(writes, true).and(board.get(result))?,
            false if !is_ours && self.cycles == TIMEOUT => 0,
            false => return Ok(None),
        };
        self.instruction = None;
        Ok(Some(Reply { data, waits: std::mem::take(&mut self.cycles).saturating_sub(PROMPT) }))
    }
}

impl Cpu<'_> {
    pub(super) fn has_instructions(&self) -> bool {
        self.design.interface().has_instructions()
    }

    /// Makes a request as one instruction of any kind. Returns false if it does not go that way.
    pub(super) fn send_as_an_instruction(&mut self, exchange: Exchange) -> Result<bool, Error> {
        let has_register = self.register_for(exchange.request.op).is_some();
        // An init through the registers replaces the answer of a sweep that it cuts short.
        let must_show = self.sweeping && exchange.request.op == Op::Init;
        if !self.has_instructions() || must_show || has_register && self.board.noise.chance(3) {
            return Ok(false);
        }
        self.instruct(exchange)?;
        self.board.outcome.situations.note(Situation::DirectAlloc, || true);
        Ok(true)
    }

    fn instruct(&mut self, Exchange { request, answer }: Exchange) -> Result<(), Error> {
        let (function, expected) = match self.board.noise.below(4) {
            1 => (Function::Status, answer.status.code()),
            2 => (Function::Post, 0),
            _ => (Function::Answer, answer.addr),
        };
        let (write, kind) = (Access::write(request.addr, request.size), function as u32);
        let reply = self.access(Access { function: Some((kind, request.op.code())), ..write })?;
        Ok(require_read(&format!("{request}, with funct3 {kind},"), reply.data, expected)?)
    }

    /// A handler's instruction that changes nothing: a request that no core has, or no request at all.
    pub(super) fn instruct_in_vain(&mut self) -> Result<(), Error> {
        let noise = &mut self.board.noise;
        let (size, address) = (noise.below(64), noise.below(64));
        let function = match noise.below(4) {
            0 => (noise.below(3), noise.below(4) | 1 << (OP_BITS + noise.below(7 - OP_BITS))),
            1 => (3 + noise.below(2), 1 << noise.below(7)),
            2 => (5 + noise.below(3), noise.below(2)),
            _ => {
                let request = Request::new(Op::from_code(12 + noise.below(4)), size, address);
                return self.instruct(Exchange { request, answer: Status::BadRequest.into() });
            }
        };
        let foreign =
            Access { function: Some(function), refused: true, ..Access::write(address, size) };
        Ok(require_read("an instruction that does nothing", self.access(foreign)?.data, 0)?)
    }
}
