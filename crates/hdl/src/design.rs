//! A core with its ports, ready to be printed.

use std::{collections::BTreeMap, fmt, str::FromStr};

use hwalloc_spec::Config;

use crate::{
    Interface, InterfaceError, ModuleName, Signal, bus,
    kit::Node,
    print::{self, Clocking, Instance},
    probe,
};

/// The modules of one file.
pub struct Design {
    config: Config,
    interface: Interface,
    top: Node,
    clocking: Clocking,
}

/// The instances of the RAM module that have one shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct RamShape {
    /// Words.
    pub depth: u64,
    /// Bits in a word.
    pub width: u64,
    /// Instances.
    pub count: u64,
    /// No edge both reads and writes any of them, so a macro with one port will do.
    #[serde(skip)] // The released form has just the three keys above.
    pub single_port: bool,
}

/// The units of a `` `timescale ``, such as `1ns/1ps`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timescale(String);

/// Text that is no timescale.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a unit and a precision no coarser, such as 1ns/1ps")]
#[non_exhaustive]
pub struct TimescaleError;

impl FromStr for Timescale {
    type Err = TimescaleError;

    fn from_str(text: &str) -> Result<Self, TimescaleError> {
        let text: String = text.split_whitespace().collect();
        let units = ["fs", "ps", "ns", "us", "ms", "s"];
        let times =
            units.iter().flat_map(|unit| [1, 10, 100].map(|count| format!("{count}{unit}")));
        let rank = |wanted: &str| times.clone().position(|time| time == wanted);
        match text.split_once('/').map(|(unit, precision)| (rank(unit), rank(precision))) {
            Some((Some(unit), Some(precision))) if precision <= unit => Ok(Self(text)),
            _ => Err(TimescaleError),
        }
    }
}

impl fmt::Display for Timescale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for RamShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} x {}", self.count, self.depth, self.width)
    }
}

impl Design {
    /// Builds the modules.
    pub fn new(config: &Config, interface: Interface) -> Result<Self, InterfaceError> {
        let config = if interface.is_a_bus() { config.on_a_bus() } else { *config };
        let (top, clocking) = bus::top(&config, interface)?;
        Ok(Self { config, interface, top, clocking })
    }

    /// The core, with the requests that it has by default on this interface.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Its ports.
    pub fn interface(&self) -> Interface {
        self.interface
    }

    /// The command-line options that give it.
    pub fn arguments(&self) -> String {
        self.config.arguments() + self.interface.arguments()
    }

    /// The RAMs that an ASIC needs, deepest first.
    pub fn rams(&self) -> Vec<RamShape> {
        rams(&Instance::top(&self.top))
    }

    /// Every register and RAM pin, and the pins of a core inside a wrapper.
    pub fn signals(&self) -> Vec<Signal> {
        probe::signals(&self.top, &probe::printed(&self.top))
    }

    /// The bits in all RAMs.
    pub fn ram_bits(&self) -> u64 {
        self.rams().iter().map(|ram| ram.count * ram.depth * ram.width).sum()
    }

    /// The command line that generates the file.
    pub fn command(&self, name: &ModuleName, timescale: Option<&Timescale>) -> String {
        let options = self.arguments();
        let timescale = timescale.map(|units| format!(" --timescale {}", units.0));
        format!("hwalloc generate {options} --name {name}{}", timescale.unwrap_or_default())
    }

    /// One self-contained Verilog-2005 file whose top module is `name`.
    pub fn verilog(
        &self,
        name: &ModuleName,
        timescale: Option<&Timescale>,
    ) -> Result<String, InterfaceError> {
        if print::declares(&Instance::top(&self.top), self.clocking, name) {
            return Err(InterfaceError::NameTaken(name.clone()));
        }
        Ok(self.text(name, timescale))
    }

    /// The Verilog text, even if a linter would object that `name` is also that of a signal.
    pub fn text(&self, name: &ModuleName, timescale: Option<&Timescale>) -> String {
        let top = Instance::top(&self.top);
        let header = format!(
            "Made by: {}\nSPDX-License-Identifier: MIT OR Apache-2.0\n\n{}",
            self.command(name, timescale),
            self.summary(&rams(&top))
        );
        print::file(&top, self.clocking, name, &header, timescale.map(|units| units.0.as_str()))
    }

    /// What a reader needs first.
    fn summary(&self, rams: &[RamShape]) -> String {
        let config = &self.config;
        let worst = config.worst_case(1);
        let memory =
            if config.has_memory_port() { ", with memory that answers in one" } else { "" };
        let mut text = format!(
            "The core's worst case in cycles{memory}:\n   \
             alloc answers in {} and is busy for {}; free answers in {} and is busy for {}.",
            worst.alloc.answer, worst.alloc.busy, worst.free.answer, worst.free.busy,
        );
        if self.interface == Interface::FreeList {
            text = format!(
                "It can grant a block and free another in every cycle, from {} cycles after reset.",
                u64::from(config.blocks().max(2)) + 3 + config.scrubbing_cycles()
            );
        }
        if let bytes @ 1.. = config.books_bytes() {
            text += &format!(
                "\nIt manages nothing until an init gives it {bytes} bytes for its books, at a multiple of 64."
            );
        }
        if config.ports() > 1 {
            let worst = config.port_worst_case(1, false);
            text += &format!(
                "\nAt each port, while none asks for an init: alloc answers in {}, and free in {}.",
                worst.alloc.answer, worst.free.answer
            );
        }
        if self.interface.has_registers() {
            text += "\nRegisters, by byte offset:";
            for register in hwalloc_regmap::registers(config) {
                text += &format!("\n   {:#04x} {}", register.offset, register.name);
            }
        } else if self.interface != Interface::FreeList {
            let ops: Vec<_> = config.requests().map(|op| format!("{} {op}", op.code())).collect();
            text += &format!(
                "\nreq_op:     {}\nrsp_status: 0 ok, 1 out of memory, 2 bad request, 3 bad address",
                ops.join(", ")
            );
        }
        if !rams.is_empty() {
            text += "\nRAMs, as words x bits:";
        }
        for row in rams.chunks(5) {
            let row: Vec<_> = row.iter().map(RamShape::to_string).collect();
            text += &format!("\n   {}", row.join(", "));
        }
        text
    }
}

fn rams(top: &Instance) -> Vec<RamShape> {
    let mut counts = BTreeMap::new();
    top.walk(&[], &mut |_, Instance { node, .. }| {
        let parameter = |name| node.fields.iter().find(|field| field.name == name);
        if let Some((depth, width)) = parameter("DEPTH").zip(parameter("WIDTH")) {
            let width = width.number() + u64::from(parameter("wrong").is_some());
            let (count, single_port) = counts.entry((depth.number(), width)).or_insert((0, true));
            (*count, *single_port) = (*count + 1, *single_port && node.ports_used.promises_one);
        }
    });
    counts
        .into_iter()
        .rev()
        .map(|((depth, width), (count, single_port))| RamShape { depth, width, count, single_port })
        .collect()
}
