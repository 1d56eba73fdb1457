//! Both ends of Wishbone classic.

use hwalloc_sim::Fault;

use super::bus::{Access, Heap, Master, Reply, Slave};
use crate::{
    Situation,
    lockstep::wrapped::board::{Board, In, Out},
};

pub struct WishboneMaster {
    inputs: [In; 6],
    outputs: [Out; 2],
    /// The low bits of a byte address that the bus leaves out.
    omitted: u32,
    access: Option<Access>,
    /// The cycles of the access, with this one.
    cycles: u32,
}

impl WishboneMaster {
    pub fn new(board: &Board, omitted: u32) -> Self {
        let inputs = ["cyc", "stb", "we", "adr", "dat_w", "sel"];
        Self {
            inputs: inputs.map(|pin| board.input(&format!("s_wb_{pin}"))),
            outputs: ["s_wb_ack", "s_wb_dat_r"].map(|pin| board.output(pin)),
            omitted,
            access: None,
            cycles: 0,
        }
    }

    /// The access that is on the bus. A hasty one is there for one cycle.
    fn offered(&self) -> Option<Access> {
        self.access.filter(|access| self.cycles == 1 || self.cycles > 1 && !access.hasty)
    }
}

impl Master for WishboneMaster {
    fn begin(&mut self, access: Access) {
        self.access = Some(access);
    }

    fn drive(&mut self, board: &mut Board) {
        let [cyc, stb, we, address, data, bytes] = self.inputs;
        if self.access.is_some() && (self.cycles > 0 || !board.noise.next().request_waits) {
            self.cycles += 1;
        }
        let Some(access) = self.offered() else {
            // Either of the two alone selects nothing.
            let low = if board.noise.chance(2) { cyc } else { stb };
            return board.set(low, false);
        };
        board.set(cyc, true);
        board.set(stb, true);
        board.set(we, access.write.is_some());
        board.set(address, access.offset >> self.omitted);
        let (value, strobes) = access.write.unwrap_or((0, access.offset % 16));
        board.set(data, value);
        board.set(bytes, strobes);
    }

    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault> {
        let [ack, data] = self.outputs;
        let data = match (self.offered(), board.is_high(ack)?) {
            (None, true) => return Err(board.blame(ack, "is high without an access")),
            (Some(_), true) if self.cycles == 1 => {
                return Err(board.blame(ack, "is high in an access's first cycle"));
            }
            (Some(Access { write: None, .. }), true) => board.get(data)?,
            (Some(_), true) => 0,
            (None, false) if self.cycles > 0 => 0,
            (_, false) => return Ok(None),
        };
        let waits = self.cycles - 2;
        (self.access, self.cycles) = (None, 0);
        Ok(Some(Reply { data, waits }))
    }
}

/// An address, and the data of a write.
type Transfer = (u32, Option<u32>);

pub struct WishboneMemory {
    inputs: [In; 3],
    outputs: [Out; 6],
    omitted: u32,
    /// The access under way, and the cycle in which it ends.
    open: Option<(Transfer, u64)>,
}

impl WishboneMemory {
    pub fn new(board: &Board, omitted: u32) -> Self {
        let outputs = ["cyc", "stb", "we", "adr", "dat_w", "sel"];
        Self {
            inputs: ["m_wb_ack", "m_wb_err", "m_wb_dat_r"].map(|pin| board.input(pin)),
            outputs: outputs.map(|pin| board.output(&format!("m_wb_{pin}"))),
            omitted,
            open: None,
        }
    }

    fn offered(&self, board: &Board) -> Result<Option<Transfer>, Fault> {
        let [cyc, stb, we, address, data, bytes] = self.outputs;
        board.expect(cyc, board.get(stb)?)?;
        if !board.is_high(stb)? {
            return Ok(None);
        }
        board.expect(bytes, 15u32)?;
        let data = board.is_high(we)?.then(|| board.get(data)).transpose()?;
        Ok(Some((board.get(address)? << self.omitted, data)))
    }
}

impl Slave for WishboneMemory {
    fn drive(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault> {
        let [ack, err, data] = self.inputs;
        let ending = self.open.filter(|&(_, due)| due == board.outcome.cycles);
        let fails = ending.is_some() && heap.fails(board);
        board.set(ack, ending.is_some() && !fails);
        board.set(err, fails);
        if let Some(((address, write), _)) = ending
            && let Some(word) = heap.memory.access(address, write)?
        {
            board.set(data, word);
        }
        Ok(())
    }

    fn check(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault> {
        match (self.open, self.offered(board)?) {
            (None, offered) => self.open = offered.map(|transfer| (transfer, heap.due(board))),
            (Some((transfer, _)), offered) if offered != Some(transfer) => {
                return Err(
                    board.blame(self.outputs[1], "fell, or its access changed, before its end")
                );
            }
            (Some((_, due)), _) if due == board.outcome.cycles => self.open = None,
            _ => board.outcome.situations.note(Situation::MemoryStalls, || true),
        }
        Ok(())
    }
}
