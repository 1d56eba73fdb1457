//! The requester and the stopwatch. This is `simulate`'s inner loop.

use hwalloc_model::Surroundings;
use hwalloc_spec::{Config, Inputs, Op, Outputs, Request, Response, Status, bound_of};

use super::{Ask, AskKind, Asks, Observer, Pace, Report, Row};
use crate::{Error, Fault, memory::Memory, replayed_size};

pub trait Pins {
    /// One cycle, after `accepted` requests.
    fn tick(&mut self, inputs: &Inputs, cycle: u64, accepted: u64) -> Result<Outputs, Error>;

    /// As [`hwalloc_model::Clocked::coast`].
    #[inline(always)]
    fn coast(&mut self, _: &mut impl Surroundings) {}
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
    /// Whether the program goes without if it is refused.
    is_needed: bool,
    accepted_at: u64,
}

#[inline(always)]
fn grants(op: Op) -> bool {
    matches!(op, Op::Alloc | Op::Aligned)
}

/// More requests than any core has under way.
const RING: usize = 8;

pub struct Driver<'a> {
    pace: Pace,
    /// No request takes longer, so a core that does is stuck.
    patience: u64,
    asks: &'a mut Asks<'a>,
    observer: Option<&'a mut Observer<'a>>,
    memory: Memory,
    /// The init that the core needs before the trace, if any.
    first_init: Option<Request>,
    /// An alloc's Find ends with its read of a header.
    has_headers: bool,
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
        asks: &'a mut Asks<'a>,
        observer: Option<&'a mut Observer<'a>>,
    ) -> Self {
        let worst = config.worst_case(pace.mem_latency);
        Self {
            pace,
            patience: config.requests().map(|op| bound_of(&worst, op).busy).sum(),
            asks,
            observer,
            memory: Memory::new(config),
            first_init: config.description().books_in_memory.then(|| config.whole_init(0)),
            has_headers: config.description().has_headers(),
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
        if let Some(init) = self.first_init {
            self.set_up(init, core)?;
        }
        self.report = Report::default();
        let (start, mut waited) = (self.cycle, 0u64);

        while let Some(ask) = self.asks.next().transpose()? {
            let Some((request, mut flight)) = self.request_for(ask, core)? else { continue };
            if let Some(gap) = self.pace.gap.filter(|_| self.accepted > 0) {
                while self.answered < self.accepted {
                    self.idle(core)?;
                }
                for _ in 0..gap {
                    self.tick_once(core, false)?;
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
        report.allocs = report.alloc.answer.total() + report.aligned.answer.total();
        (report.frees, report.resizes) = (report.free.answer.total(), report.resize.answer.total());
        report.cycles = self.cycle.saturating_sub(start + 1);
        report.waited = self.pace.gap.map(|_| waited as f64 / self.accepted.max(1) as f64);
        Ok(report)
    }

    /// Runs a request that is no part of the trace.
    #[inline(never)]
    fn set_up(&mut self, request: Request, core: &mut impl Pins) -> Result<(), Error> {
        let observer = self.observer.take();
        self.memory.expect_init(request.addr);
        self.request = request;
        while !self.tick(core, true)? {}
        let row = Row { op: request.op, ..Row::default() };
        self.flights[0] = Flight { row, accepted_at: self.cycle - 1, ..Flight::default() };
        self.accepted = 1;
        while self.retired == 0 {
            self.idle(core)?;
        }
        (self.accepted, self.answered, self.retired, self.observer) = (0, 0, 0, observer);
        Ok(())
    }

    /// `None` for a block that was refused. A request waits until its slot's alloc is answered.
    #[inline(always)]
    fn request_for(
        &mut self,
        Ask { kind, id, slot, size }: Ask,
        core: &mut impl Pins,
    ) -> Result<Option<(Request, Flight)>, Error> {
        if slot as usize >= self.blocks.len() {
            self.blocks.resize(slot as usize + 1, Block::Failed);
        }
        while let Block::Awaited = self.blocks[slot as usize] {
            self.idle(core)?;
        }
        let (block, bytes) = (&mut self.blocks[slot as usize], replayed_size(size));
        let (request, address) = match (kind, *block) {
            (AskKind::Alloc | AskKind::Smaller, _) => (Request::alloc(bytes), 0),
            (AskKind::Aligned(power @ ..32), _) => (Request::aligned(bytes, 1 << power), 0),
            // The pins cannot say such an alignment, so this asks for what no heap has.
            (AskKind::Aligned(_), _) => (Request::aligned(u32::MAX, 1 << 31), 0),
            (AskKind::Resize, Block::At(address)) => (Request::resize(address, bytes), address),
            (AskKind::Free, Block::At(address)) => (Request::free(address, bytes), address),
            (AskKind::Resize | AskKind::Free, _) => return Ok(None),
        };
        if grants(request.op) {
            *block = Block::Awaited;
        }
        let row = Row { op: request.op, id, size: size.max(1), address, ..Row::default() };
        let is_needed = matches!(kind, AskKind::Alloc | AskKind::Aligned(_));
        Ok(Some((request, Flight { row, slot, is_needed, accepted_at: 0 })))
    }

    /// [`Self::tick`] with no request on offer. Its callers share one copy of the core.
    #[inline(never)]
    fn idle(&mut self, core: &mut impl Pins) -> Result<bool, Error> {
        self.tick(core, false)
    }

    /// The next cycle in which something may happen.
    #[inline(always)]
    fn tick(&mut self, core: &mut impl Pins, req_valid: bool) -> Result<bool, Error> {
        core.coast(self);
        self.tick_once(core, req_valid)
    }

    /// One cycle. Says whether `req_ready` was high.
    #[inline(always)]
    fn tick_once(&mut self, core: &mut impl Pins, req_valid: bool) -> Result<bool, Error> {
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
        let outputs =
            core.tick(&inputs, cycle, self.accepted * u64::from(self.request.op != Op::Init))?;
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
        if grants(flight.row.op) {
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
        let Flight { row, is_needed, accepted_at, .. } =
            &mut self.flights[self.retired as usize % RING];
        (self.retired, self.last_progress) = (self.retired + 1, cycle);
        row.busy = cycle - *accepted_at;
        let report = &mut self.report;
        let times = match row.op {
            Op::Alloc => &mut report.alloc,
            Op::Aligned => &mut report.aligned,
            Op::Resize => &mut report.resize,
            _ => &mut report.free,
        };
        times.answer.add(row.answer);
        times.busy.add(row.busy);
        if row.op == Op::Alloc && row.status == Status::Ok {
            // With headers, an alloc reads memory once, if at all.
            let find = if self.has_headers && self.last_read > *accepted_at {
                self.last_read - *accepted_at
            } else {
                row.answer
            };
            report.find.add(find);
            report.block.add(row.busy - find);
        } else if *is_needed && row.status != Status::Ok {
            report.failed += 1;
        }
        Ok(self.observer.as_mut().map_or(Ok(()), |observer| observer(row))?)
    }
}

impl Surroundings for Driver<'_> {
    #[inline(always)]
    fn pass(&mut self, cycles: u32) {
        self.cycle += u64::from(cycles);
    }

    #[inline(always)]
    fn read(&mut self, address: u32) -> u32 {
        self.pass(self.pace.mem_latency);
        self.last_read = self.cycle;
        self.report.memory_reads += 1;
        self.memory.load(self.memory.word_at(address))
    }

    #[inline(always)]
    fn write(&mut self, address: u32, word: u32) {
        self.report.memory_writes += 1;
        self.memory.store(self.memory.word_at(address), word);
    }
}
