//! The requester and the stopwatch. This is `simulate`'s inner loop.

use hwalloc_spec::{Config, Inputs, Op, Outputs, Request, Response, Status};
use hwalloc_trace::Event;

use super::{Observer, Pace, Report, Row};
use crate::{Error, Events, Fault, memory::Memory, replayed_size};

pub trait Pins {
    /// One cycle, after `accepted` requests.
    fn tick(&mut self, inputs: &Inputs, cycle: u64, accepted: u64) -> Result<Outputs, Error>;
}

/// What has become of the block in a trace's slot.
#[derive(Clone, Copy)]
enum Block {
    Awaited,
    Failed,
    At(u32),
}

#[derive(Clone, Copy, Default)]
struct Flight {
    row: Row,
    slot: u32,
    accepted_at: u64,
}

/// More requests than any core has under way.
const RING: usize = 8;

pub struct Driver<'a> {
    pace: Pace,
    /// No request takes longer, so a core that does is stuck.
    patience: u64,
    events: &'a mut Events<'a>,
    observer: Option<&'a mut Observer<'a>>,
    memory: Memory,
    blocks: Vec<Block>,
    report: Report,
    /// What stays on the request and read-data pins.
    request: Request,
    read_data: u32,
    cycle: u64,
    flights: [Flight; RING],
    accepted: u64,
    answered: u64,
    retired: u64,
    last_progress: u64,
    last_read: u64,
}

impl<'a> Driver<'a> {
    pub fn new(
        config: &Config,
        pace: Pace,
        events: &'a mut Events<'a>,
        observer: Option<&'a mut Observer<'a>>,
    ) -> Self {
        let worst = config.worst_case(pace.mem_latency);
        Self {
            pace,
            patience: worst.alloc.busy + worst.free.busy + worst.init.busy,
            events,
            observer,
            memory: Memory::new(config),
            blocks: Vec::new(),
            report: Report::default(),
            request: Request::default(),
            read_data: 0,
            cycle: 0,
            flights: [Flight::default(); RING],
            accepted: 0,
            answered: 0,
            retired: 0,
            last_progress: 0,
            last_read: 0,
        }
    }

    #[inline(always)]
    pub fn drive(mut self, core: &mut impl Pins) -> Result<Report, Error> {
        while !self.idle(core)? {}
        (self.report.memory_reads, self.report.memory_writes) = (0, 0);
        let (start, mut waited) = (self.cycle, 0u64);

        while let Some(event) = self.events.next().transpose()? {
            let Some((request, mut flight)) = self.request_for(event, core)? else { continue };
            if let Some(gap) = self.pace.gap.filter(|_| self.accepted > 0) {
                while self.answered < self.accepted {
                    self.idle(core)?;
                }
                for _ in 0..gap {
                    self.idle(core)?;
                }
            }
            let offered_at = self.cycle;
            self.request = request;
            while !self.tick(core, true)? {}
            flight.accepted_at = self.cycle - 1;
            waited += u64::from(flight.accepted_at != offered_at);
            self.flights[self.accepted as usize % RING] = flight;
            self.accepted += 1;
        }
        while self.retired < self.accepted {
            self.idle(core)?;
        }

        let mut report = self.report;
        (report.allocs, report.frees) = (report.alloc.answer.total(), report.free.answer.total());
        report.cycles = self.cycle.saturating_sub(start + 1);
        report.waited = self.pace.gap.map(|_| waited as f64 / self.accepted.max(1) as f64);
        Ok(report)
    }

    /// `None` for the free of a failed alloc. A free waits until its own alloc has been answered.
    #[inline(always)]
    fn request_for(
        &mut self,
        event: Event,
        core: &mut impl Pins,
    ) -> Result<Option<(Request, Flight)>, Error> {
        let (Event::Alloc { id, slot, size } | Event::Free { id, slot, size }) = event;
        let request = if let Event::Alloc { .. } = event {
            if slot as usize >= self.blocks.len() {
                self.blocks.resize(slot as usize + 1, Block::Failed);
            }
            self.blocks[slot as usize] = Block::Awaited;
            Request::alloc(replayed_size(size))
        } else {
            loop {
                match self.blocks.get(slot as usize) {
                    Some(Block::Awaited) => _ = self.idle(core)?,
                    Some(&Block::At(address)) => break Request::free(address, replayed_size(size)),
                    _ => return Ok(None),
                }
            }
        };
        let row =
            Row { op: request.op, id, size: size.max(1), address: request.addr, ..Row::default() };
        Ok(Some((request, Flight { row, slot, accepted_at: 0 })))
    }

    /// A cycle with no request on offer. Its callers share one copy of the core.
    #[inline(never)]
    fn idle(&mut self, core: &mut impl Pins) -> Result<bool, Error> {
        self.tick(core, false)
    }

    /// One cycle. Says whether `req_ready` was high.
    #[inline(always)]
    fn tick(&mut self, core: &mut impl Pins, req_valid: bool) -> Result<bool, Error> {
        let cycle = self.cycle;
        self.cycle += 1;
        let read = self.memory.read_data(cycle);
        if let Some(word) = read {
            (self.read_data, self.last_read) = (word, cycle);
        }
        // Built here, so that the constant pins fold into an inlined model.
        let inputs = Inputs {
            rst: false,
            req_valid,
            req: self.request,
            rsp_ready: true,
            mem_ready: true,
            mem_rvalid: read.is_some(),
            mem_rdata: self.read_data,
        };
        let outputs = core.tick(&inputs, cycle, self.accepted)?;
        if outputs.mem_valid {
            self.memory.accept(&outputs, cycle + u64::from(self.pace.mem_latency))?;
            self.report.memory_writes += u64::from(outputs.mem_we);
            self.report.memory_reads += u64::from(!outputs.mem_we);
        }
        if outputs.rsp_valid {
            self.take_answer(outputs.rsp, cycle)?;
        }
        if outputs.req_ready {
            while self.retired < self.answered {
                self.retire(cycle)?;
            }
            self.last_progress =
                if self.retired == self.accepted { cycle } else { self.last_progress };
        }
        if cycle - self.last_progress > self.patience {
            return Err(Fault::Stuck(format!(
                "the core finished no request in {} cycles",
                self.patience
            ))
            .into());
        }
        Ok(outputs.req_ready)
    }

    #[inline(always)]
    fn take_answer(&mut self, response: Response, cycle: u64) -> Result<(), Fault> {
        if self.answered == self.accepted {
            return Err(Fault::Unasked);
        }
        let flight = &mut self.flights[self.answered as usize % RING];
        self.answered += 1;
        (flight.row.status, flight.row.answer) = (response.status, cycle - flight.accepted_at);
        if flight.row.op == Op::Alloc {
            flight.row.address = response.addr;
            self.blocks[flight.slot as usize] = if response.status == Status::Ok {
                Block::At(response.addr)
            } else {
                Block::Failed
            };
        }
        Ok(())
    }

    #[inline(always)]
    fn retire(&mut self, cycle: u64) -> Result<(), Error> {
        let Flight { row, accepted_at, .. } = &mut self.flights[self.retired as usize % RING];
        (self.retired, self.last_progress) = (self.retired + 1, cycle);
        row.busy = cycle - *accepted_at;
        let report = &mut self.report;
        let times = if row.op == Op::Alloc { &mut report.alloc } else { &mut report.free };
        times.answer.add(row.answer);
        times.busy.add(row.busy);
        if row.op == Op::Alloc && row.status == Status::Ok {
            // An alloc reads memory once, if at all.
            let find = if self.last_read > *accepted_at {
                self.last_read - *accepted_at
            } else {
                row.answer
            };
            report.find.add(find);
            report.block.add(row.busy - find);
        } else if row.op == Op::Alloc {
            report.failed += 1;
        }
        Ok(self.observer.as_mut().map_or(Ok(()), |observer| observer(row))?)
    }
}
