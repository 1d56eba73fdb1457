//! Both ends of AXI4-Lite.

use std::collections::VecDeque;

use hwalloc_sim::Fault;

use super::{
    bus::{Access, Heap, Master, Reply, Slave},
    require_read,
};
use crate::{
    Situation,
    lockstep::wrapped::board::{Board, In, Out},
};

const OKAY: u32 = 0;
const SLVERR: u32 = 2;

/// A channel on which the testbench offers `N` values.
struct Sender<const N: usize> {
    valid: In,
    ready: Out,
    pins: [In; N],
    pending: VecDeque<[u32; N]>,
    offered: bool,
}

impl<const N: usize> Sender<N> {
    fn new(board: &Board, channel: &str, pins: [&str; N]) -> Self {
        Self {
            valid: board.input(&format!("{channel}valid")),
            ready: board.output(&format!("{channel}ready")),
            pins: pins.map(|pin| board.input(&format!("{channel}{pin}"))),
            pending: VecDeque::new(),
            offered: false,
        }
    }

    fn drive(&mut self, board: &mut Board) {
        self.offered |= !self.pending.is_empty() && !board.noise.next().request_waits;
        board.set(self.valid, self.offered);
        if let Some(&values) = self.pending.front().filter(|_| self.offered) {
            self.pins.into_iter().zip(values).for_each(|(pin, value)| board.set(pin, value));
        }
    }

    /// Says whether the offer was taken.
    fn check(&mut self, board: &Board) -> Result<bool, Fault> {
        let taken = board.is_high(self.ready)? && self.offered;
        if taken {
            self.pending.pop_front();
            self.offered = false;
        }
        Ok(taken)
    }
}

/// A channel on which the design does.
struct Receiver<const N: usize> {
    valid: Out,
    ready: In,
    pins: [Out; N],
    is_ready: bool,
    /// An offer that was not taken, and so must stay.
    left: Option<[u32; N]>,
}

impl<const N: usize> Receiver<N> {
    fn new(board: &Board, channel: &str, pins: [&str; N]) -> Self {
        Self {
            valid: board.output(&format!("{channel}valid")),
            ready: board.input(&format!("{channel}ready")),
            pins: pins.map(|pin| board.output(&format!("{channel}{pin}"))),
            is_ready: false,
            left: None,
        }
    }

    fn drive(&mut self, board: &mut Board, has_room: bool) {
        let is_shy = board.noise.ready_waits_for_valid() && self.left.is_none();
        self.is_ready = has_room && !is_shy && !board.noise.next().response_waits;
        board.set(self.ready, self.is_ready);
    }

    /// Returns the offer, if it was taken.
    fn check(&mut self, board: &Board) -> Result<Option<[u32; N]>, Fault> {
        let mut offer = board.is_high(self.valid)?.then_some([0; N]);
        for (value, pin) in offer.iter_mut().flatten().zip(self.pins) {
            *value = board.get(pin)?;
        }
        if self.left.is_some() && self.left != offer {
            return Err(board.blame(self.valid, "fell, or its offer changed, before it was taken"));
        }
        self.left = offer.filter(|_| !self.is_ready);
        Ok(offer.filter(|_| self.is_ready))
    }
}

pub struct AxiMaster {
    aw: Sender<2>,
    w: Sender<2>,
    b: Receiver<1>,
    ar: Sender<2>,
    r: Receiver<2>,
    /// The access that the CPU is making.
    access: Option<Access>,
    /// It is a read, and is kept off the bus until the writes before it have been taken whole.
    held_back: bool,
    /// Cycles in which it had been taken, and had nothing else to wait for.
    silence: u32,
    /// The responses that writes are owed, with those that have yet to be taken.
    writes: VecDeque<u32>,
    /// Likewise the reads.
    reads: VecDeque<Access>,
}

impl AxiMaster {
    pub fn new(board: &Board) -> Self {
        Self {
            aw: Sender::new(board, "s_axi_aw", ["addr", "prot"]),
            w: Sender::new(board, "s_axi_w", ["data", "strb"]),
            b: Receiver::new(board, "s_axi_b", ["resp"]),
            ar: Sender::new(board, "s_axi_ar", ["addr", "prot"]),
            r: Receiver::new(board, "s_axi_r", ["data", "resp"]),
            access: None,
            held_back: false,
            silence: 0,
            writes: VecDeque::new(),
            reads: VecDeque::new(),
        }
    }

    fn halves_to_send(&self) -> usize {
        self.aw.pending.len() + self.w.pending.len()
    }

    /// Holds any response on offer to the oldest access that the slave has taken whole.
    fn check_responses(&mut self, board: &Board) -> Result<(), Fault> {
        let (b_offered, r_offered) = (board.is_high(self.b.valid)?, board.is_high(self.r.valid)?);
        let whole_writes = self.writes.len() - self.aw.pending.len().max(self.w.pending.len());
        let taken_reads = self.reads.len() - self.ar.pending.len();
        if b_offered {
            let owed = self.writes.front().filter(|_| whole_writes > 0);
            let owed = owed.ok_or_else(|| board.blame(self.b.valid, "answers no write"))?;
            board.expect(self.b.pins[0], *owed)?;
        }
        if r_offered {
            let read = self.reads.front().filter(|_| taken_reads > 0);
            let read = read.ok_or_else(|| board.blame(self.r.valid, "answers no read"))?;
            board.expect(self.r.pins[1], response(*read))?;
            if let Some((name, expected)) = read.must_give {
                require_read(name, board.get(self.r.pins[0])?, expected)?;
            }
        }
        let writes_ahead = whole_writes > usize::from(b_offered);
        let is_next = taken_reads == 1 && self.reads.len() == 1 && !self.held_back;
        self.silence += u32::from(is_next && !r_offered && !writes_ahead);
        Ok(())
    }
}

fn response(access: Access) -> u32 {
    if access.refused { SLVERR } else { OKAY }
}

/// An address, with a `prot` that must not matter.
fn address(access: Access) -> [u32; 2] {
    [access.offset, access.offset >> 2]
}

impl Master for AxiMaster {
    fn begin(&mut self, access: Access) {
        if let Some(data) = access.write {
            self.aw.pending.push_back(address(access));
            self.w.pending.push_back(data.into());
            self.writes.push_back(response(access));
        }
        (self.access, self.held_back, self.silence) = (Some(access), access.write.is_none(), 0);
    }

    fn drive(&mut self, board: &mut Board) {
        if let Some(read) = self.access.filter(|_| self.held_back && self.halves_to_send() == 0) {
            self.ar.pending.push_back(address(read));
            self.reads.push_back(read);
            self.held_back = false;
        }
        self.aw.drive(board);
        self.w.drive(board);
        self.ar.drive(board);
        self.b.drive(board, true);
        self.r.drive(board, true);
    }

    fn check(&mut self, board: &mut Board) -> Result<Option<Reply>, Fault> {
        self.check_responses(board)?;
        let overlaps = || self.ar.offered && self.reads.len() > self.ar.pending.len();
        board.outcome.situations.note(Situation::ReadsOverlap, overlaps);
        if self.b.check(board)?.is_some() {
            self.writes.pop_front();
        }
        let data = self.r.check(board)?.map(|[data, _]| data);
        if data.is_some() {
            self.reads.pop_front();
        }
        self.aw.check(board)?;
        self.w.check(board)?;
        self.ar.check(board)?;

        let Some(access) = self.access.filter(|_| !self.held_back) else { return Ok(None) };
        let is_over = match (access.write.is_some(), access.hasty) {
            // One half of a posted write may be left behind, for the next write's other half to pass.
            (true, true) => self.halves_to_send() <= 1,
            (true, false) => self.writes.is_empty(),
            (false, true) => self.ar.pending.is_empty(),
            (false, false) => self.reads.is_empty(),
        };
        let awaited = data.filter(|_| access.write.is_none() && !access.hasty);
        let reply = awaited.map(|data| Reply { data, waits: self.silence.saturating_sub(1) });
        self.access = self.access.filter(|_| !is_over);
        Ok(is_over.then(|| reply.unwrap_or_default()))
    }
}

pub struct AxiMemory {
    aw: Receiver<2>,
    w: Receiver<2>,
    b: Sender<1>,
    ar: Receiver<2>,
    r: Sender<2>,
    write_address: Option<u32>,
    write_data: Option<u32>,
    read_address: Option<u32>,
    /// When the access that has been taken is carried out.
    due: Option<u64>,
}

impl AxiMemory {
    pub fn new(board: &Board) -> Self {
        Self {
            aw: Receiver::new(board, "m_axi_aw", ["addr", "prot"]),
            w: Receiver::new(board, "m_axi_w", ["data", "strb"]),
            b: Sender::new(board, "m_axi_b", ["resp"]),
            ar: Receiver::new(board, "m_axi_ar", ["addr", "prot"]),
            r: Sender::new(board, "m_axi_r", ["data", "resp"]),
            write_address: None,
            write_data: None,
            read_address: None,
            due: None,
        }
    }
}

impl Slave for AxiMemory {
    fn drive(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault> {
        if self.due.take_if(|due| *due == board.outcome.cycles).is_some() {
            let response = if heap.fails(board) { SLVERR + board.noise.below(2) } else { OKAY };
            if let Some(address) = self.read_address.take() {
                self.r
                    .pending
                    .extend(heap.memory.access(address, None)?.map(|word| [word, response]));
            } else if let Some(address) = self.write_address.take() {
                heap.memory.access(address, self.write_data.take())?;
                self.b.pending.push_back([response]);
            }
        }
        // A slave may wait for both halves of a write before it takes either.
        let sees_both = (self.aw.left.is_some() || self.write_address.is_some())
            && (self.w.left.is_some() || self.write_data.is_some());
        let takes_a_half = sees_both || !board.noise.ready_waits_for_valid();
        self.aw.drive(board, takes_a_half && self.write_address.is_none());
        self.w.drive(board, takes_a_half && self.write_data.is_none());
        self.ar.drive(board, self.read_address.is_none());
        self.b.drive(board);
        self.r.drive(board);
        Ok(())
    }

    fn check(&mut self, board: &mut Board, heap: &mut Heap) -> Result<(), Fault> {
        let answering =
            self.due.is_some() || !(self.b.pending.is_empty() && self.r.pending.is_empty());
        for (channel, held, fixed) in [
            (&mut self.aw, &mut self.write_address, 0u32),
            (&mut self.w, &mut self.write_data, 15),
            (&mut self.ar, &mut self.read_address, 0),
        ] {
            if answering && board.is_high(channel.valid)? {
                return Err(board.blame(channel.valid, "is high while another access is under way"));
            }
            if let Some([value, _]) = channel.check(board)? {
                board.expect(channel.pins[1], fixed)?;
                *held = Some(value);
            }
            board.outcome.situations.note(Situation::MemoryStalls, || channel.left.is_some());
        }
        self.b.check(board)?;
        self.r.check(board)?;
        let whole_write = self.write_address.is_some() && self.write_data.is_some();
        if self.due.is_none() && (whole_write || self.read_address.is_some()) {
            self.due = Some(heap.due(board));
        }
        Ok(())
    }
}
