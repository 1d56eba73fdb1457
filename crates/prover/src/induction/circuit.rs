//! A circuit that Yosys has written in the AIGER format, unrolled over some cycles.

use super::formula::{Bit, Formula};

/// One bit of a port.
pub struct Pin {
    pub port: String,
    bit: u32,
    /// Among the inputs, or among the outputs.
    pub at: usize,
}

/// Its nodes are false, the inputs, the registers and the gates, in that order. Registers start at 0.
pub struct Circuit {
    inputs: usize,
    /// Their next values.
    registers: Vec<Bit>,
    outputs: Vec<Bit>,
    gates: Vec<[Bit; 2]>,
    input_pins: Vec<Pin>,
    pub output_pins: Vec<Pin>,
}

impl Circuit {
    /// From the text of `write_aiger -ascii -zinit`, and its `-map`.
    pub fn parse(aiger: &str, map: &str) -> Option<Self> {
        let numbers = |line: &str| -> Option<Vec<u32>> {
            line.split(' ').map(|number| number.parse().ok()).collect()
        };
        let mut lines = aiger.lines();
        let header = numbers(lines.next()?.strip_prefix("aag ")?)?;
        let [_, inputs, registers, outputs, gates] = header[..] else { return None };
        let mut rows = |count: u32| -> Option<Vec<Vec<u32>>> {
            (0..count).map(|_| numbers(lines.next()?)).collect()
        };
        let column = |row: &[u32], at: usize| row.get(at).copied().map(Bit);
        let pins = |kind: &str| {
            let pin = |line: &str| {
                let mut words = line.strip_prefix(kind)?.split(' ');
                let (at, bit) = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
                Some(Pin { port: words.next()?.to_owned(), bit, at })
            };
            map.lines().filter_map(pin).collect()
        };
        Some(Self {
            inputs: rows(inputs)?.len(),
            registers: rows(registers)?.iter().map(|row| column(row, 1)).collect::<Option<_>>()?,
            outputs: rows(outputs)?.iter().map(|row| column(row, 0)).collect::<Option<_>>()?,
            gates: (rows(gates)?.iter())
                .map(|row| Some([column(row, 1)?, column(row, 2)?]))
                .collect::<Option<_>>()?,
            input_pins: pins("input "),
            output_pins: pins("output "),
        })
    }

    /// By input: its value, if it is a bit of one of these ports.
    fn tie(&self, ports: &[(&str, u64)]) -> Vec<Option<bool>> {
        let mut tied = vec![None; self.inputs];
        for pin in &self.input_pins {
            let port = ports.iter().find(|(name, _)| *name == pin.port);
            tied[pin.at] = port.map(|(_, value)| value >> pin.bit & 1 == 1);
        }
        tied
    }

    /// A formula with the inputs of each cycle in turn, and each cycle's outputs as its bits.
    pub fn unroll(&self, constants: &[(&str, u64)], cycles: usize) -> (Formula, Vec<Vec<Bit>>) {
        let tied = self.tie(constants);
        let mut formula = Formula::new(cycles * self.inputs);
        let mut state = vec![Bit::FALSE; self.registers.len()];
        let mut outputs = Vec::new();
        for cycle in 0..cycles {
            let input = |at: usize| tied[at].map_or(Bit::input(cycle * self.inputs + at), Bit::of);
            let mut nodes = vec![Bit::FALSE];
            nodes.extend((0..self.inputs).map(input).chain(state));
            for [a, b] in &self.gates {
                nodes.push(formula.and(a.among(&nodes), b.among(&nodes)));
            }
            state = self.registers.iter().map(|next| next.among(&nodes)).collect();
            outputs.push(self.outputs.iter().map(|output| output.among(&nodes)).collect());
        }
        (formula, outputs)
    }

    /// Values for the inputs of such a formula, as the lines of an AIGER witness.
    pub fn witness(&self, constants: &[(&str, u64)], inputs: &[bool]) -> String {
        let tied = self.tie(constants);
        let mut text = "0".repeat(self.registers.len());
        for cycle in inputs.chunks(self.inputs) {
            let values = cycle.iter().zip(&tied).map(|(&free, tied)| tied.unwrap_or(free));
            text.push('\n');
            text.extend(values.map(|value| if value { '1' } else { '0' }));
        }
        text
    }
}
