//! The owners of payloads in a heap's RAM inside, who write them and read them back.

use std::collections::BTreeMap;

use hwalloc_sim::Fault;
use hwalloc_spec::{Config, Op, Status};

use crate::{
    Situation,
    lockstep::{
        run::Exchange,
        wrapped::board::{Board, In, Out},
    },
};

#[derive(Clone, Copy)]
struct Access {
    word: u32,
    /// Its data and its byte strobes.
    write: Option<(u32, u32)>,
}

pub struct Owners {
    inputs: [In; 5],
    outputs: [Out; 3],
    /// The heap, in words.
    heap: std::ops::Range<u32>,
    /// Each live payload's first word, and the one after its last whole one.
    payloads: BTreeMap<u32, u32>,
    written: BTreeMap<u32, u32>,
    offered: Option<Access>,
    /// A read was accepted on the last edge. It has its data, if that is known.
    due: Option<Option<u32>>,
}

impl Owners {
    pub fn new(board: &Board, config: &Config) -> Self {
        let first = config.base() / 4;
        Self {
            inputs: ["valid", "we", "addr", "wdata", "wstrb"]
                .map(|pin| board.input(&format!("heap_{pin}"))),
            outputs: ["ready", "rvalid", "rdata"].map(|pin| board.output(&format!("heap_{pin}"))),
            heap: first..first + (config.heap() / 4) as u32,
            payloads: BTreeMap::new(),
            written: BTreeMap::new(),
            offered: None,
            due: None,
        }
    }

    pub fn reset(&mut self) {
        self.release_all();
        self.due = None;
    }

    fn release_all(&mut self) {
        self.payloads.clear();
        self.written.clear();
    }

    /// On the edge at which the core accepts a request.
    pub fn accepted(&mut self, Exchange { request, answer }: Exchange) {
        let first = request.addr / 4;
        match (request.op, answer.status) {
            (Op::Init, Status::Ok) => self.release_all(),
            (Op::Free, Status::Ok) => {
                let end = self.payloads.remove(&first).unwrap_or(first);
                self.written.extract_if(first..end, |_, _| true).count();
            }
            _ => {}
        }
    }

    /// On the first edge at which its answer shows.
    pub fn answered(&mut self, Exchange { request, answer }: Exchange) {
        if request.op == Op::Alloc && answer.status == Status::Ok && request.size >= 4 {
            self.payloads.insert(answer.addr / 4, answer.addr / 4 + request.size / 4);
        }
    }

    fn choose(&self, board: &mut Board) -> Option<Access> {
        let noise = &mut board.noise;
        let somewhere = self.heap.start + noise.below(self.heap.len() as u32);
        let (&first, &end) = self.payloads.range(..=somewhere).next_back()?;
        let word = match noise.below(4) {
            0 => first,
            1 => first + noise.below(end - first),
            2 => end - 1,
            _ => self.written.range(somewhere..).next().map_or(first, |(&word, _)| word),
        };
        let stray = word ^ 1 << noise.below(30);
        let word = if noise.chance(8) && !self.heap.contains(&stray) { stray } else { word };
        // A word is written whole before any of it is read, since the rest would be X.
        let is_new = self.heap.contains(&word) && !self.written.contains_key(&word);
        let strobes = if is_new { 15 } else { noise.below(16) };
        let writes = is_new || noise.chance(3);
        Some(Access { word, write: writes.then(|| (noise.draw() as u32 ^ word, strobes)) })
    }

    pub fn drive(&mut self, board: &mut Board) {
        let [valid, we, address, data, strobes] = self.inputs;
        self.offered = if board.noise.chance(4) { None } else { self.choose(board) };
        board.set(valid, self.offered.is_some());
        let Some(Access { word, write }) = self.offered else { return };
        let ignored_bits = board.noise.below(4);
        board.set(address, 4 * word + ignored_bits);
        board.set(we, write.is_some());
        if let Some((value, bytes)) = write {
            board.set(data, value);
            board.set(strobes, bytes);
        }
    }

    /// `ready` says that the core leaves the RAM alone in this cycle.
    pub fn check(&mut self, board: &mut Board, ready: bool) -> Result<(), Fault> {
        let [ready_pin, rvalid, rdata] = self.outputs;
        board.expect(ready_pin, ready)?;
        board.expect(rvalid, self.due.is_some())?;
        self.due.take().flatten().map_or(Ok(()), |data| board.expect(rdata, data))?;
        board.outcome.situations.note(Situation::OwnerWaits, || !ready && self.offered.is_some());
        let Some(Access { word, write }) = self.offered.filter(|_| ready) else { return Ok(()) };
        match (write, self.heap.contains(&word)) {
            (None, true) => self.due = Some(self.written.get(&word).copied()),
            (None, false) => self.due = Some(Some(0)),
            (Some((data, strobes)), true) => {
                let bytes = (0..4).filter(|byte| strobes >> byte & 1 == 1);
                let mask: u32 = bytes.map(|byte| 0xff << (8 * byte)).sum();
                let stored = self.written.entry(word).or_default();
                *stored = *stored & !mask | data & mask;
            }
            (Some(_), false) => {}
        }
        Ok(())
    }
}
