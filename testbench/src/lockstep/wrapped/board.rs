//! A wrapper under simulation, with its pins by name.

use hwalloc_sim::{Error, Fault, Pinout, Simulation, Unknown, Waveform};

use crate::{
    Outcome,
    lockstep::{noise::Noise, rams},
};

/// An input, by its place in the pinout.
#[derive(Clone, Copy)]
pub struct In(usize);

/// Likewise an output.
#[derive(Clone, Copy)]
pub struct Out(usize);

pub struct Board<'a> {
    pinout: &'a Pinout,
    simulation: Box<dyn Simulation + 'a>,
    waveform: Option<&'a mut Waveform>,
    inputs: Vec<u32>,
    outputs: Vec<u32>,
    unknown: Vec<Unknown>,
    pub noise: Noise,
    pub outcome: Outcome,
    /// The workload's request that the waveform files these cycles under.
    pub request: u64,
    /// The cycles on end in which the design has had no work, where the rig knows.
    pub idle: u32,
}

impl<'a> Board<'a> {
    /// Powers it up, with the two cycles of reset that give its outputs a meaning.
    pub fn new(
        pinout: &'a Pinout,
        simulation: Box<dyn Simulation + 'a>,
        strap: u32,
        waveform: Option<&'a mut Waveform>,
    ) -> Result<Self, Error> {
        let mut board = Self {
            pinout,
            simulation,
            waveform: None,
            inputs: vec![0; pinout.input_words],
            outputs: vec![0; pinout.output_words],
            unknown: Vec::new(),
            noise: Noise::new(0),
            outcome: Outcome::default(),
            request: 0,
            idle: 0,
        };
        board.set(board.input(pinout.strap()), strap);
        (0..2).try_for_each(|_| board.tick_with(true))?;
        Ok(Self { waveform, ..board })
    }

    pub fn input(&self, name: &str) -> In {
        let place = self.pinout.inputs.iter().position(|wire| wire.name == name);
        In(place.unwrap_or_else(|| panic!("this wrapper has no input {name}")))
    }

    pub fn output(&self, name: &str) -> Out {
        let place = self.pinout.outputs.iter().position(|wire| wire.name == name);
        Out(place.unwrap_or_else(|| panic!("this wrapper has no output {name}")))
    }

    /// Bits beyond the pin's width are dropped.
    pub fn set(&mut self, In(place): In, value: impl Into<u64>) {
        let wire = &self.pinout.inputs[place];
        let value = value.into() & u64::MAX >> (64 - wire.width);
        for word in 0..wire.words() {
            self.inputs[wire.slot + word] = (value >> (32 * word)) as u32;
        }
    }

    /// Puts garbage on every input, so that what no one drives afterwards carries no meaning.
    pub fn scramble(&mut self) {
        for place in 0..self.pinout.inputs.len() {
            let garbage = self.noise.draw();
            self.set(In(place), garbage);
        }
    }

    /// An output in the cycle that [`Self::tick`] ran last. It must not be X.
    pub fn get(&self, Out(place): Out) -> Result<u32, Fault> {
        let slot = self.pinout.outputs[place].slot;
        match self.unknown.iter().find(|unknown| unknown.slot == slot) {
            Some(unknown) => Err(unknown.fault.clone()),
            None => Ok(self.outputs[slot]),
        }
    }

    pub fn is_high(&self, pin: Out) -> Result<bool, Fault> {
        Ok(self.get(pin)? != 0)
    }

    pub fn name(&self, Out(place): Out) -> &str {
        &self.pinout.outputs[place].name
    }

    /// Holds an output to the value that a model has for it.
    pub fn expect(&self, pin: Out, model: impl Into<u32>) -> Result<(), Fault> {
        let (model, rtl) = (model.into(), self.get(pin)?);
        (model == rtl).then_some(()).ok_or_else(|| Fault::Pin {
            pin: self.name(pin).into(),
            model,
            rtl,
        })
    }

    /// The fault of an output that breaks its bus's rules.
    pub fn blame(&self, pin: Out, deed: &str) -> Fault {
        Fault::Rule(format!("{} {deed}", self.name(pin)))
    }

    /// Runs a cycle with the inputs as they are set. [`Self::end_cycle`] counts it, once it is checked.
    pub fn tick(&mut self) -> Result<(), Error> {
        self.tick_with(false)?;
        Ok(rams::watch(&mut self.outcome.rams, self.simulation.ram_accesses(), self.idle)?)
    }

    pub fn end_cycle(&mut self) {
        self.outcome.cycles += 1;
    }

    /// Two cycles of reset, with every other input low.
    pub fn reset(&mut self) -> Result<(), Error> {
        self.inputs.fill(0);
        for _ in 0..2 {
            self.tick_with(true)?;
            self.end_cycle();
        }
        Ok(())
    }

    fn tick_with(&mut self, reset: bool) -> Result<(), Error> {
        let (_, active_low) = self.pinout.reset();
        self.set(In(0), reset != active_low);
        let (simulation, inputs, outputs) =
            (&mut *self.simulation, &self.inputs, &mut self.outputs);
        self.unknown = match &mut self.waveform {
            Some(waveform) => {
                let time = (self.outcome.cycles, self.request);
                waveform.tick_wrapper(simulation, self.pinout, time, inputs, outputs)
            }
            None => simulation.tick(inputs, outputs, None),
        }?;
        Ok(())
    }
}
