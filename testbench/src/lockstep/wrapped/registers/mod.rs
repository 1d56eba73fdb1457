//! A CPU that makes each request through the registers, and holds every read to the reference.
//!
//! It works access by access, and keeps to the rules of its bus, as it checks that the design does.

mod apb;
mod axi4_lite;
mod between_requests;
mod bus;
mod direct;
mod expected;
mod instructions;
mod sweep;
mod wishbone;

use hwalloc_hdl::{Addressing, Interface};
use hwalloc_regmap::{Register, Wait, register, registers};
use hwalloc_sim::{CompiledDesign, Error, Fault, Memory};
use hwalloc_spec::{Config, InAddr, Op, Request, Response, Status, operands};

use super::Board;
use crate::{
    Outcome, Situation, Step,
    lockstep::{
        noise::Noise,
        payloads::Payloads,
        rams,
        run::{Exchange, Rig},
    },
};
use bus::{Access, Heap, Master, Reply, Slave};
use expected::Expected;

pub struct Cpu<'a> {
    design: &'a CompiledDesign,
    config: &'a Config,
    board: Board<'a>,
    master: Box<dyn Master>,
    slave: Option<Box<dyn Slave>>,
    heap: Heap,
    payloads: Payloads,
    expected: Expected,
    patience: u64,
    /// A request whose answer is still to be read, as an interrupt has come between.
    interrupted: Option<Exchange>,
    /// A SWEEP_ALL may be under way, so any read of an answer may have to wait.
    sweeping: bool,
}

/// The CPU's end of its bus, and the heap's end of the core's.
fn connect(design: &CompiledDesign, board: &Board) -> (Box<dyn Master>, Option<Box<dyn Slave>>) {
    let has_master = design.config().has_memory_port();
    match design.interface() {
        Interface::Axi4Lite => (
            Box::new(axi4_lite::AxiMaster::new(board)),
            has_master.then(|| Box::new(axi4_lite::AxiMemory::new(board)) as _),
        ),
        Interface::Wishbone(addressing) => {
            let omitted = if addressing == Addressing::Word { 2 } else { 0 };
            (
                Box::new(wishbone::WishboneMaster::new(board, omitted)),
                has_master.then(|| Box::new(wishbone::WishboneMemory::new(board, omitted)) as _),
            )
        }
        Interface::Cfu => (Box::new(instructions::CfuMaster::new(board)), None),
        Interface::Pcpi => (Box::new(instructions::PcpiMaster::new(board)), None),
        _ => (Box::new(apb::ApbMaster::new(board)), None),
    }
}

impl<'a> Cpu<'a> {
    pub fn new(design: &'a CompiledDesign, board: Board<'a>, mem_latency: u32) -> Self {
        let config = design.config();
        let (master, slave) = connect(design, &board);
        Self {
            design,
            config,
            board,
            master,
            slave,
            heap: Heap { memory: Memory::new(config), latency: mem_latency.into(), failed: false },
            payloads: Payloads::new(config),
            expected: Expected::new(config),
            patience: Noise::patience(config, mem_latency),
            interrupted: None,
            sweeping: false,
        }
    }

    fn cycle(&mut self) -> Result<Option<Reply>, Error> {
        self.board.scramble();
        self.master.drive(&mut self.board);
        self.slave.iter_mut().try_for_each(|slave| slave.drive(&mut self.board, &mut self.heap))?;
        self.board.tick()?;
        self.slave.iter_mut().try_for_each(|slave| slave.check(&mut self.board, &mut self.heap))?;
        let reply = self.master.check(&mut self.board)?;
        self.board.end_cycle();
        Ok(reply)
    }

    fn access(&mut self, access: Access) -> Result<Reply, Error> {
        let is_to_a_register = access.function.is_none();
        let ignored_bits = self.board.noise.below(4) * u32::from(is_to_a_register);
        self.master.begin(Access { offset: access.offset + ignored_bits, ..access });
        self.expected.access_fault |= access.refused && is_to_a_register;
        for _ in 0..self.patience {
            if let Some(reply) = self.cycle()? {
                let seen = &mut self.board.outcome.situations;
                seen.note(Situation::AccessWaits, || reply.waits > 0);
                seen.note(Situation::AccessRefused, || access.refused);
                return Ok(reply);
            }
        }
        let (offset, cycles) = (access.offset, self.patience);
        Err(Fault::Stuck(format!("an access at offset {offset:#x} did not end in {cycles} cycles"))
            .into())
    }

    /// Whether to go on before an access is over, which only AXI allows.
    fn posts(&mut self) -> bool {
        let can_post = self.design.interface() == Interface::Axi4Lite && self.design.is_current();
        can_post && self.board.noise.chance(2)
    }

    /// The master checks its data when that comes. A later write may pass it, and must not change it.
    fn post_read(&mut self, offset: u32, name: &'static str, expected: u32) -> Result<(), Error> {
        let must_give = Some((name, expected));
        self.access(Access { hasty: true, must_give, ..Access::read(offset) }).map(drop)
    }

    fn write(&mut self, offset: u32, data: u32) -> Result<(), Error> {
        let hasty = self.posts();
        self.access(Access { hasty, ..Access::write(offset, data) }).map(drop)
    }

    /// `prompt` says that it has nothing to wait for, whatever the register.
    fn read(&mut self, register: &Register, prompt: bool) -> Result<u32, Error> {
        let Reply { data, waits } = self.access(Access::read(register.offset))?;
        if waits > 0 && (prompt && !self.sweeping || register.wait == Wait::Never) {
            let name = register.name;
            return Err(
                Fault::Rule(format!("a read of {name} waited with nothing to wait for")).into()
            );
        }
        Ok(data)
    }

    fn expect(&mut self, name: &str, expected: u32, prompt: bool) -> Result<(), Error> {
        let read = self.read(register(name), prompt)?;
        Ok(require_read(name, read, expected)?)
    }

    fn register_for(&self, op: Op) -> Option<&'static Register> {
        registers(self.config).find(|register| register.request(self.config) == Some(op))
    }

    /// Makes a request by either way.
    fn request(&mut self, exchange: Exchange) -> Result<(), Error> {
        let went_directly =
            self.send_directly(exchange)? || self.send_as_an_instruction(exchange)?;
        let interrupts = || went_directly && self.interrupted.is_some();
        self.board.outcome.situations.note(Situation::DirectInterrupts, interrupts);
        self.resume()?;
        if !went_directly {
            self.send_through_registers(exchange)?;
        }
        let shown_size = self.expected.block_size;
        self.expected.count(exchange);
        if went_directly {
            self.expected.block_size = shown_size;
        }
        Ok(())
    }

    /// Reads the answer to any request that was interrupted.
    fn resume(&mut self) -> Result<(), Error> {
        self.interrupted.take().map_or(Ok(()), |earlier| self.read_answer(earlier))
    }

    fn send_through_registers(&mut self, exchange: Exchange) -> Result<(), Error> {
        let Request { op, size, addr, .. } = exchange.request;
        let operands = operands(self.config, op).expect("it has a register");
        let size_register = if op == Op::Free { "FREE_SIZE" } else { "OPERAND" };
        let (first, second) = match operands.addr {
            InAddr::Block => (addr, operands.size.then_some((size_register, size))),
            InAddr::Alignment | InAddr::Books => (size, Some(("OPERAND", addr))),
            InAddr::Nothing => (size, None),
        };
        if let Some((name, value)) = second.filter(|&(_, value)| value != self.expected.second) {
            self.write(register(name).offset, value)?;
            self.expected.second = value;
            self.interrupt_at_times()?;
        }
        self.write(self.register_for(op).expect("it can be sent").offset, first)?;
        self.expected.shown = exchange.answer;
        if (self.window().is_some() || self.has_instructions()) && self.board.noise.chance(4) {
            self.interrupted = Some(exchange);
            return Ok(());
        }
        // A driver need not ask how a request ended, and so may run ahead of the core.
        if self.board.noise.chance(8) { Ok(()) } else { self.read_answer(exchange) }
    }

    fn read_answer(&mut self, exchange: Exchange) -> Result<(), Error> {
        let polled = self.board.noise.chance(8) && self.poll("UNANSWERED")?;
        let order = if self.board.noise.chance(2) { [1, 0] } else { [0, 1] };
        let mut read = [0; 2];
        for (index, prompt) in order.into_iter().zip([polled, true]) {
            read[index] = self.read(register(["ADDRESS", "STATUS"][index]), prompt)?;
        }
        exchange.check(Response::new(Status::from_code(read[1]), read[0]))?;
        require_read("STATUS", read[1], exchange.answer.status.code())?;
        self.payloads.answered(&mut self.heap.memory, exchange.request, exchange.answer);
        Ok(())
    }
}

fn require_read(name: &str, read: u32, expected: u32) -> Result<(), Fault> {
    (read == expected).then_some(()).ok_or_else(|| Fault::Register {
        name: name.into(),
        read,
        expected,
    })
}

impl Rig for Cpu<'_> {
    fn outcome(&mut self) -> &mut Outcome {
        &mut self.board.outcome
    }

    fn can_send(&self, request: Request) -> bool {
        self.register_for(request.op).is_some() || self.has_instructions()
    }

    fn send(&mut self, exchange: Exchange, step: Step) -> Result<(), Error> {
        self.board.noise = Noise::new(step.noise);
        self.board.request += u64::from(!step.extra);
        self.payloads.accepted(&mut self.heap.memory, exchange.request, exchange.answer)?;
        if exchange.request.op == Op::Init && exchange.answer.status == Status::Ok {
            self.begin_a_doomed_sweep()?;
        }
        self.request(exchange)?;
        // An init ends a sweep only as it finishes.
        if self.sweeping {
            self.poll("BUSY")?;
            self.sweeping = false;
        }
        if self.interrupted.is_some() { Ok(()) } else { self.between_requests() }
    }

    fn would_sweep_all(&self, step: Step) -> bool {
        self.config.serves(Op::Sweep) && Noise::new(step.noise).chance(4)
    }

    fn sweep_all(&mut self, sweeps: &[Exchange], step: Step) -> Result<(), Error> {
        self.board.noise = Noise::new(step.noise);
        self.board.request += u64::from(!step.extra);
        self.work_through_a_sweep(sweeps)
    }

    fn reset(&mut self, after: u32, noise: u64) -> Result<(), Error> {
        self.board.noise = Noise::new(noise);
        self.payloads.release_all(&mut self.heap.memory)?;
        self.begin_a_doomed_sweep()?;
        // The last request is most likely over by now, so the reset gets one of its own to cut short.
        self.write(register("ALLOC").offset, 1)?;
        for _ in 0..after {
            self.cycle()?;
        }
        self.board.outcome.situations.note(Situation::ResetUnderWay, || after < 2);
        self.board.reset()?;
        self.heap.memory.reset();
        (self.master, self.slave) = connect(self.design, &self.board);
        (self.expected, self.heap.failed) = (Expected::new(self.config), false);
        (self.interrupted, self.sweeping) = (None, false);
        if self.board.noise.chance(2) { Ok(()) } else { self.audit() }
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.audit()?;
        for idle in 1..=2 * rams::SETTLING {
            self.board.idle = idle;
            self.cycle()?;
        }
        Ok(self.payloads.release_all(&mut self.heap.memory)?)
    }
}
