//! Times a trace on a core, with a memory that never stalls and a requester that is always ready.

mod ask;
mod driver;
mod ports;
mod report;

use hwalloc_host::FileError;
use hwalloc_model::{Clocked, Model, Surroundings, Task};
use hwalloc_spec::{Inputs, Op, Outputs};
use hwalloc_trace::TraceError;

use crate::{CompiledDesign, Error, Events, Waveform, backend::RunningCore};
pub use ask::{Ask, AskKind};
use driver::{Driver, Pins};
pub use ports::{PortReport, simulate_ports};
pub use report::{Cycles, Histogram, Report, Row};

/// How the program and the memory around a core behave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pace {
    /// Edges from a read's acceptance to its data; at least 1.
    pub mem_latency: u32,
    /// Idle cycles between an answer and the next request. With none, requests overlap where they can.
    pub gap: Option<u32>,
}

impl Default for Pace {
    fn default() -> Self {
        Self { mem_latency: 1, gap: None }
    }
}

/// Called with each request, in order, once its times are known.
type Observer<'a> = dyn FnMut(&Row) -> Result<(), FileError> + 'a;

/// The requests of one run.
pub type Asks<'a> = dyn Iterator<Item = Result<Ask, TraceError>> + 'a;

/// Runs `events` on a fresh instance of `design`.
pub fn simulate(
    design: &CompiledDesign,
    pace: Pace,
    events: &mut Events<'_>,
    observer: Option<&mut Observer<'_>>,
    waveform: Option<&mut Waveform>,
) -> Result<Report, Error> {
    let mut asks = events.map(|event| event.map(Ask::from));
    simulate_asks(design, pace, &mut asks, observer.map(|observer| observer as _), waveform)
}

/// The same, for requests that may also resize and align.
pub fn simulate_asks<'a>(
    design: &CompiledDesign,
    pace: Pace,
    asks: &'a mut Asks<'a>,
    observer: Option<&'a mut Observer<'a>>,
    waveform: Option<&mut Waveform>,
) -> Result<Report, Error> {
    let driver = Driver::new(design.config(), pace, asks, observer);
    if design.is_model() && waveform.is_none() {
        Model::new(design.config()).perform(driver)
    } else {
        driver.drive(&mut Watched { device: design.power_up()?, waveform })
    }
}

impl Task for Driver<'_> {
    type Output = Result<Report, Error>;

    fn run(self, model: &mut impl Clocked) -> Self::Output {
        self.drive(&mut Inlined(model))
    }
}

struct Inlined<'a, M>(&'a mut M);

impl<M: Clocked> Pins for Inlined<'_, M> {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs, _: u64, _: u64) -> Result<Outputs, Error> {
        Ok(self.0.tick(inputs))
    }

    #[inline(always)]
    fn coast(&mut self, surroundings: &mut impl Surroundings) {
        self.0.coast(surroundings);
    }
}

struct Watched<'a> {
    device: Box<dyn RunningCore + 'a>,
    waveform: Option<&'a mut Waveform>,
}

impl Pins for Watched<'_> {
    #[inline(always)]
    fn tick(&mut self, inputs: &Inputs, cycle: u64, accepted: u64) -> Result<Outputs, Error> {
        match &mut self.waveform {
            Some(waveform) => waveform.tick(
                &mut *self.device,
                cycle,
                [accepted, accepted + u64::from(inputs.req_valid && inputs.req.op != Op::Init)],
                inputs,
                None,
            ),
            None => self.device.tick(inputs, None),
        }
    }
}
