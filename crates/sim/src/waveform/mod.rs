//! Waveforms, written the same way for every back end.

mod gtkw;
mod signal;
mod window;

use std::{io, path::Path};

use hwalloc_host::{FileError, OutputFile, write_file};
use hwalloc_model::Reading;
use hwalloc_spec::{Config, Inputs, Outputs, Pin};

use crate::{
    Error,
    backend::{RunningCore, Wire},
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
        let mut sample = vec![(
            "request".to_owned(),
            Value::from(Reading::Vector { words: &[request], width: 64 }),
        )];
        sample_pins(&mut sample, "", &self.inputs, Some(inputs.values()));
        sample_pins(&mut sample, "", &self.outputs, result.as_ref().ok().map(Outputs::values));
        sample.extend(registers);
        if let Some(model) = model {
            sample_pins(&mut sample, "model.", &self.outputs, Some(model.values()));
        }
        self.write(cycle, sample).map_err(|cause| FileError::new(self.file.path(), cause))?;
        result
    }

    /// Records a cycle of a wrapper's pins, each with its words unless it is X.
    pub fn record<'a>(
        &mut self,
        cycle: u64,
        request: u64,
        pins: impl Iterator<Item = (&'a Wire, Option<&'a [u32]>)>,
    ) -> Result<(), Error> {
        if !self.window.contains(request) {
            return Ok(());
        }
        let vector = |value, width| Value::from(Reading::Vector { words: &[value], width });
        let mut sample = vec![("request".to_owned(), vector(request, 64))];
        sample.extend(pins.map(|(wire, words)| {
            let join = |high: u64, &low: &u32| high << 32 | u64::from(low);
            let value = words.map(|words| words[..wire.words()].iter().rev().fold(0, join));
            let width = wire.width as usize;
            (
                wire.name.clone(),
                value.map_or(Reading::Unknown { width }.into(), |it| vector(it, width)),
            )
        }));
        Ok(self.write(cycle, sample).map_err(|cause| FileError::new(self.file.path(), cause))?)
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
            write_file(
                &gtkw::path_beside(&path),
                gtkw::layout(&path, &self.signals, first * PERIOD),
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
