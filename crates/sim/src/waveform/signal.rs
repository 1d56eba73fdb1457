//! One variable of a VCD file.

use std::io::{self, Write};

use hwalloc_model::Reading;
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType, Writer};

#[derive(Clone, PartialEq)]
pub enum Value {
    /// The most significant bit comes first.
    Bits(Vec<vcd::Value>),
    Text(String),
}

impl Value {
    /// The low 32 bits, unless any is unknown.
    pub fn number(&self) -> Option<u32> {
        let Self::Bits(bits) = self else { return None };
        bits.iter().try_fold(0, |high, bit| match bit {
            vcd::Value::V0 => Some(high << 1),
            vcd::Value::V1 => Some(high << 1 | 1),
            _ => None,
        })
    }
}

impl From<Reading<'_>> for Value {
    fn from(reading: Reading<'_>) -> Self {
        match reading {
            Reading::Flag(flag) => Self::Bits(vec![flag.into()]),
            Reading::Word(word) => Reading::Vector { words: &[word.into()], width: 32 }.into(),
            Reading::State(name) => Self::Text(name.into()),
            Reading::Unknown { width } => Self::Bits(vec![vcd::Value::X; width]),
            Reading::Vector { words, width } => {
                let is_set = |bit: usize| {
                    words.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
                };
                Self::Bits((0..width).rev().map(|bit| is_set(bit).into()).collect())
            }
        }
    }
}

pub struct Signal {
    /// Dotted, below the top scope.
    pub path: String,
    /// `None` for text.
    pub width: Option<usize>,
    code: IdCode,
    shown: Option<Value>,
}

impl Signal {
    pub fn set(&mut self, vcd: &mut Writer<impl Write>, value: Value) -> io::Result<()> {
        if self.shown.as_ref() == Some(&value) {
            return Ok(());
        }
        match self.shown.insert(value) {
            Value::Text(text) => vcd.change_string(self.code, text),
            Value::Bits(bits) if bits.len() == 1 => vcd.change_scalar(self.code, bits[0]),
            Value::Bits(bits) => {
                let leading_zeros =
                    bits.iter().position(|&bit| bit != vcd::Value::V0).unwrap_or(bits.len() - 1);
                vcd.change_vector(self.code, bits[leading_zeros..].iter().copied())
            }
        }
    }
}

/// Writes the header for the signals of `sample`, in which those of one scope are neighbours.
pub fn declare<'a>(
    vcd: &mut Writer<impl Write>,
    sample: impl Iterator<Item = &'a (String, Value)>,
) -> io::Result<Vec<Signal>> {
    vcd.timescale(1, TimescaleUnit::NS)?;
    vcd.add_module(super::TOP)?;
    let mut open: Vec<&str> = Vec::new();
    let mut signals = Vec::new();
    for (path, value) in sample {
        let mut scopes: Vec<&str> = path.split('.').collect();
        let name = scopes.pop().unwrap_or_default();
        let shared = open.iter().zip(&scopes).take_while(|(open, wanted)| open == wanted).count();
        open[shared..].iter().try_for_each(|_| vcd.upscope())?;
        scopes[shared..].iter().try_for_each(|scope| vcd.add_module(scope))?;
        open = scopes;

        let width = if let Value::Bits(bits) = value { Some(bits.len()) } else { None };
        let code = match width {
            None => vcd.add_var(VarType::String, 1, name, None)?,
            Some(1) => vcd.add_wire(1, name)?,
            Some(width) => vcd.add_var(
                VarType::Wire,
                width as u32,
                name,
                Some(ReferenceIndex::Range(width as i32 - 1, 0)),
            )?,
        };
        signals.push(Signal { path: path.clone(), width, code, shown: None });
    }
    (0..=open.len()).try_for_each(|_| vcd.upscope())?;
    vcd.enddefinitions()?;
    Ok(signals)
}
