//! An APB master.

use hwalloc_sim::Fault;

use super::bus::{Access, Master, Reply};
use crate::lockstep::wrapped::board::{Board, In, Out};

pub struct ApbMaster {
    inputs: [In; 6],
    outputs: [Out; 3],
    access: Option<Access>,
    /// The cycles of the transfer, with this one. The first is its set-up.
    cycles: u32,
}

impl ApbMaster {
    pub fn new(board: &Board) -> Self {
        let inputs = ["psel", "penable", "pwrite", "paddr", "pwdata", "pstrb"];
        Self {
            inputs: inputs.map(|pin| board.input(&format!("s_apb_{pin}"))),
            outputs: ["pready", "prdata", "pslverr"]
                .map(|pin| board.output(&format!("s_apb_{pin}"))),
            access: None,
            cycles: 0,
        }
    }
}

impl Master for ApbMaster {
    fn begin(&mut self, access: Access) {
        self.access = Some(access);
    }

    fn drive(&mut self, board: &mut Board) {
        let [select, enable, writes, address, data, strobes] = self.inputs;
        let access = self.access.filter(|_| self.cycles > 0 || !board.noise.next().request_waits);
        board.set(select, access.is_some());
        let Some(access) = access else { return };
        self.cycles += 1;
        board.set(enable, self.cycles > 1);
        board.set(writes, access.write.is_some());
        board.set(address, access.offset);
        let (value, bytes) = access.write.unwrap_or_default();
        board.set(data, value);
        board.set(strobes, bytes);
    }

    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault> {
        let [ready, data, error] = self.outputs;
        let Some(access) = self.access.filter(|_| self.cycles > 1) else { return Ok(None) };
        if !board.is_high(ready)? {
            return Ok(None);
        }
        board.expect(error, access.refused)?;
        let data = if access.write.is_none() { board.get(data)? } else { 0 };
        let waits = self.cycles - 2;
        (self.access, self.cycles) = (None, 0);
        Ok(Some(Reply { data, waits }))
    }
}
