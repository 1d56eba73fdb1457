//! Waveforms, written the same way for every back end.

mod gtkw;
mod names;
mod signal;
mod window;

use std::{io, path::Path};

use hwalloc_host::{FileError, OutputFile, write_file};
use hwalloc_model::Reading;
use hwalloc_spec::{Config, Inputs, Outputs, Pin};

use crate::{
    Error,
    backend::{Pinout, RunningCore, Simulation, Unknown, Wire},
};
use signal::{Signal, Value};
pub use window::Window;

/// Nanoseconds. Cycle n shows from 10n on, and ends with the edge that samples it.
const PERIOD: u64 = 10;
/// The scope that holds everything.
const TOP: &str = "hwalloc";

/// A VCD file under way. Nothing appears on disk until [`Self::finish`].
pub struct Waveform {
    file: OutputFile,
    window: Window,
    inputs: Vec<Pin>,
    outputs: Vec<Pin>,
    signals: Vec<Signal>,
    /// The first and last cycle written.
    span: Option<(u64, u64)>,
    /// The first cycle written that belongs to a request, and not to the set-up after reset.
    first_request: Option<u64>,
}

impl Waveform {
    /// Records the cycles of the requests in `window`.
    pub fn create(path: &Path, config: &Config, window: Window) -> Result<Self, Error> {
        Ok(Self {
            file: OutputFile::create(path)?,
            window,
            inputs: Inputs::pins(config),
            outputs: Outputs::pins(config),
            signals: Vec::new(),
            span: None,
            first_request: None,
        })
    }

    /// Ticks `device`, and records the cycle if its request is in the window.
    ///
    /// `requests` counts those accepted before this cycle, and then the same if this one accepts.
    pub fn tick(
        &mut self,
        device: &mut dyn RunningCore,
        cycle: u64,
        requests: [u64; 2],
        inputs: &Inputs,
        model: Option<&Outputs>,
    ) -> Result<Outputs, Error> {
        if !requests.iter().any(|&request| self.window.contains(request)) {
            return device.tick(inputs, None);
        }
        let mut registers = Vec::new();
        let result = device.tick(
            inputs,
            Some(&mut |path, reading| {
                registers.push((format!("core.{path}"), Value::from(reading)))
            }),
        );

        let request = requests[usize::from(result.as_ref().is_ok_and(|pins| pins.req_ready))];
        if !self.window.contains(request) {
            return result;
        }
        let mut sample = Vec::new();
        sample_pins(&mut sample, "", &self.inputs, Some(inputs.values()));
        sample_pins(&mut sample, "", &self.outputs, result.as_ref().ok().map(Outputs::values));
        sample.extend(registers);
        if let Some(model) = model {
            sample_pins(&mut sample, "model.", &self.outputs, Some(model.values()));
        }
        self.record(cycle, request, sample)?;
        result
    }

    /// As [`Self::tick`] for a wrapper, in a cycle that belongs to one request.
    pub fn tick_wrapper(
        &mut self,
        simulation: &mut dyn Simulation,
        pinout: &Pinout,
        (cycle, request): (u64, u64),
        inputs: &[u32],
        outputs: &mut [u32],
    ) -> Result<Vec<Unknown>, Error> {
        if !self.window.contains(request) {
            return simulation.tick(inputs, outputs, None);
        }
        let mut inside = Vec::new();
        let mut probe =
            |path: &str, reading: Reading| inside.push((path.to_owned(), reading.into()));
        let unknown = simulation.tick(inputs, outputs, Some(&mut probe))?;
        let pin = |wire: &Wire, words: &[u32], is_known: bool| {
            let join = |high: u64, &low: &u32| high << 32 | u64::from(low);
            let words = &[words[wire.slot..][..wire.words()].iter().rev().fold(0, join)];
            let width = wire.width as usize;
            let reading = if is_known {
                Reading::Vector { words, width }
            } else {
                Reading::Unknown { width }
            };
            (wire.name.clone(), Value::from(reading))
        };
        let is_known = |wire: &Wire| unknown.iter().all(|unknown| unknown.slot != wire.slot);
        let sample = (pinout.inputs.iter().map(|wire| pin(wire, inputs, true)))
            .chain(pinout.outputs.iter().map(|wire| pin(wire, outputs, is_known(wire))));
        self.record(cycle, request, sample.chain(inside).collect())?;
        Ok(unknown)
    }

    fn record(
        &mut self,
        cycle: u64,
        request: u64,
        sample: Vec<(String, Value)>,
    ) -> Result<(), Error> {
        // Behind a bus, the first request waits while the core sets itself up.
        let is_busy =
            |(path, value): &(String, Value)| path == "core.req_ready" && value.number() != Some(1);
        if self.first_request.is_none() && request > 0 && !sample.iter().any(is_busy) {
            self.first_request = Some(cycle);
        }
        let number = Value::from(Reading::Vector { words: &[request], width: 64 });
        let sample = [("request".to_owned(), number)].into_iter().chain(names::added_to(sample));
        Ok(self
            .write(cycle, sample.collect())
            .map_err(|cause| FileError::new(self.file.path(), cause))?)
    }

    fn write(&mut self, cycle: u64, sample: Vec<(String, Value)>) -> io::Result<()> {
        let mut vcd = vcd::Writer::new(&mut self.file);
        if self.span.is_none() {
            let clock = [("clk".to_owned(), Value::from(Reading::Flag(true)))];
            self.signals = signal::declare(&mut vcd, clock.iter().chain(&sample))?;
        }
        self.span = Some((self.span.map_or(cycle, |(first, _)| first), cycle));
        let (clock, others) = self.signals.split_first_mut().expect("the clock was declared");
        vcd.timestamp(cycle * PERIOD)?;
        clock.set(&mut vcd, Reading::Flag(true).into())?;
        // A simulation that has stopped reports no registers.
        if others.len() == sample.len() {
            others
                .iter_mut()
                .zip(sample)
                .try_for_each(|(signal, (_, value))| signal.set(&mut vcd, value))?;
        }
        vcd.timestamp(cycle * PERIOD + PERIOD / 2)?;
        clock.set(&mut vcd, Reading::Flag(false).into())
    }

    /// Puts the file in place, with a GTKWave layout of the same stem beside it.
    pub fn finish(mut self) -> Result<(), Error> {
        let path = self.file.path().to_owned();
        let Some((first, last)) = self.span else {
            return Err(FileError::new(
                &path,
                io::Error::other("the run ended before the first request of --window"),
            )
            .into());
        };
        let mut vcd = vcd::Writer::new(&mut self.file);
        vcd.timestamp((last + 1) * PERIOD)
            .and_then(|()| self.signals[0].set(&mut vcd, Reading::Flag(true).into()))
            .map_err(|cause| FileError::new(&path, cause))?;
        self.file.commit()?;
        if path.is_file() && !hwalloc_host::is_stdout(&path) {
            // A wrapper counts a request once it has taken it, which is a few cycles in.
            let start =
                self.first_request.map_or(first, |cycle| cycle.saturating_sub(2).max(first));
            write_file(
                &gtkw::path_beside(&path),
                gtkw::layout(&path, &self.signals, start * PERIOD),
            )?;
        }
        Ok(())
    }
}

fn sample_pins<const N: usize>(
    sample: &mut Vec<(String, Value)>,
    scope: &str,
    pins: &[Pin],
    values: Option<[u32; N]>,
) {
    for pin in pins {
        let (width, words) =
            (pin.width as usize, values.map(|values| [u64::from(values[pin.slot])]));
        let reading = words
            .as_ref()
            .map_or(Reading::Unknown { width }, |words| Reading::Vector { words, width });
        sample.push((format!("{scope}{}", pin.name), reading.into()));
    }
}
