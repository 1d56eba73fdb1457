//! A top module's pins, each at its place among the 32-bit words that a simulator trades.

use hwalloc_spec::{Config, Inputs, Outputs, Pin};

use crate::Source;

#[derive(Clone, Debug)]
pub struct Wire {
    pub name: String,
    pub width: u32,
    /// Its lowest word.
    pub slot: usize,
}

impl Wire {
    pub fn words(&self) -> usize {
        self.width.div_ceil(32) as usize
    }
}

#[derive(Clone, Debug)]
pub struct Pinout {
    pub clock: String,
    /// The reset comes first.
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
    pub input_words: usize,
    pub output_words: usize,
}

impl Pinout {
    /// A bare core's, in the order of [`Inputs::values`] and [`Outputs::values`].
    pub fn bare(config: &Config) -> Self {
        let wire = |Pin { name, width, slot }| Wire { name: name.into(), width, slot };
        Self {
            clock: "clk".into(),
            inputs: Inputs::pins(config).into_iter().map(wire).collect(),
            outputs: Outputs::pins(config).into_iter().map(wire).collect(),
            input_words: Inputs::SLOTS,
            output_words: Outputs::SLOTS,
        }
    }

    /// That of a file which hwalloc has just printed.
    pub fn of(printed: &Source) -> Self {
        let header = printed.header(printed.top.as_str()).expect("the top module was printed");
        let (clock, others) = header.ports.split_first().expect("the clock comes first");
        let [(inputs, input_words), (outputs, output_words)] = [true, false].map(|is_input| {
            let mut words = 0;
            let ports = others.iter().filter(|port| port.is_input == is_input);
            let wires = Vec::from_iter(ports.map(|port| {
                let wire = Wire { name: port.name.into(), width: port.width, slot: words };
                words += wire.words();
                wire
            }));
            (wires, words)
        });
        Self { clock: clock.name.into(), inputs, outputs, input_words, output_words }
    }

    /// The input that shows a design's strap at power-up: `req_addr`, or else the first wide one.
    pub fn strap(&self) -> &str {
        let wide = || self.inputs.iter().filter(|wire| wire.width >= 32);
        let wire = wide().find(|wire| wire.name == "req_addr").or(wide().next());
        &wire.expect("every design takes a 32-bit operand").name
    }

    /// The reset's name, and whether it is active low.
    pub fn reset(&self) -> (&str, bool) {
        let name = &self.inputs[0].name;
        (name, name.ends_with('n'))
    }
}
