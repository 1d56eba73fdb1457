//! The Verilog around a core that gives every simulator the same ports, whatever the core.
//!
//! Each pin has whole 32-bit words in `inputs` or `outputs`, so no simulator's shim names one.
//!
//! It registers the inputs. So one edge ends the core's last cycle and begins the next, whose outputs
//! can then be read, and a simulator evaluates the core's logic once a cycle, not three times.

use std::{
    fmt::Write,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use hwalloc_hdl::Signal;
use hwalloc_host::{CACHE_LIMIT, FileError, cache_dir, touch, trim_cache};
use hwalloc_model::Probe;
use sha2::{Digest, Sha256};

use super::{Pinout, RamAccesses, in_process::show};
use crate::{Error, Source};

/// The harness's module. No [`hwalloc_hdl::ModuleName`] is this long, so none can clash with it.
pub const MODULE: &str = "hwalloc_harness_that_gives_every_core_the_same_ports_for_a_simulator";

pub struct Harness {
    core: String,
    text: String,
    pub pinout: Pinout,
    /// They lie on the `probe` output from bit 0 up, each padded to whole 32-bit words.
    registers: Vec<Signal>,
    /// The instances of the RAM that the `rams` output watches, if it watches any.
    rams: Option<Vec<String>>,
}

/// The bits of `rams` that count the reads, the writes, and name a RAM with an X on its pins.
const RAM_FIELD: usize = 10;

/// The value of the `rams` output, as Verilog.
fn watch(rams: &[String]) -> String {
    let count = |pin: &str| {
        let each = rams.iter().map(|ram| format!(" + (core.{ram}.{pin} === 1'b1)"));
        format!("{RAM_FIELD}'d0{}", String::from_iter(each))
    };
    let unknown = rams.iter().zip(1..).map(|(ram, number)| {
        let port = |it| format!("core.{ram}.{it}, core.{ram}.{it} & ^core.{ram}.{it}_address");
        format!("^{{{}, {}}} === 1'bx ? {RAM_FIELD}'d{number} : ", port("read"), port("write"))
    });
    format!(
        "{{{}{RAM_FIELD}'d0, {}, {}}}",
        String::from_iter(unknown),
        count("write"),
        count("read")
    )
}

fn words(register: &Signal) -> usize {
    register.width.div_ceil(32)
}

impl Harness {
    pub fn new(
        pinout: &Pinout,
        source: &Source,
        registers: Vec<Signal>,
        rams: Option<Vec<String>>,
    ) -> Self {
        let mut harness = Self {
            core: source.text.clone(),
            text: String::new(),
            pinout: pinout.clone(),
            registers,
            rams,
        };
        let mut body = String::new();
        let mut connections = String::new();
        let mut line = |text: String| writeln!(body, "  {text}").expect("a string takes any text");
        for pin in &pinout.inputs {
            let (name, top, low) = (&pin.name, pin.width - 1, 32 * pin.slot);
            line(format!("reg [{top}:0] {name};"));
            line(format!("always @(posedge clk) {name} <= inputs[{}:{low}];", low + top as usize));
            connections += &format!(", .{name}({name})");
        }
        let mut values = vec!["0"; pinout.output_words];
        for pin in &pinout.outputs {
            line(format!("wire [{}:0] {};", pin.width - 1, pin.name));
            connections += &format!(", .{0}({0})", pin.name);
            values[pin.slot] = &pin.name;
        }
        let mut assign = |target: &str, value: &str| line(format!("assign {target} = {value};"));
        for (slot, value) in values.iter().enumerate() {
            assign(&format!("outputs[{} +: 32]", 32 * slot), value);
        }
        let mut low = 0;
        for register in &harness.registers {
            assign(
                &format!("probe[{low} +: {}]", 32 * words(register)),
                &format!("core.{}", register.in_verilog()),
            );
            low += 32 * words(register);
        }
        let top = 32 * harness.probe_words() - 1;
        assign(&format!("probe[{top}:{low}]"), "0");
        assign("rams", &watch(harness.rams.as_deref().unwrap_or_default()));
        harness.text = format!(
            "module {MODULE} (\n  input wire clk,\n  input wire [{}:0] inputs,\n  output wire [{}:0] outputs,\n  \
             output wire [{top}:0] probe,\n  output wire [31:0] rams\n);\n{body}  {} core (.{}(clk){connections});\nendmodule\n",
            32 * pinout.input_words - 1,
            32 * pinout.output_words - 1,
            source.top,
            pinout.clock
        );
        harness
    }

    /// Three spare words keep `probe` wider than 64 bits, which fixes its type in Verilator.
    pub fn probe_words(&self) -> usize {
        self.registers.iter().map(words).sum::<usize>() + 3
    }

    /// What the value `rams` of that output says.
    pub fn ram_accesses(&self, rams: u32) -> Option<RamAccesses<'_>> {
        let field = |place: usize| rams >> (RAM_FIELD * place) & ((1 << RAM_FIELD) - 1);
        let names = self.rams.as_ref()?;
        let unknown = names.get((field(2) as usize).wrapping_sub(1)).map(String::as_str);
        Some(RamAccesses { reads: field(0), writes: field(1), unknown })
    }

    /// Shows `probe` each register, given the `probe` output with all its hexadecimal digits.
    pub fn show(&self, mut hex: &str, probe: &mut Probe<'_>) {
        for register in &self.registers {
            let (rest, digits) = hex.split_at(hex.len().saturating_sub(8 * words(register)));
            show(register, digits, probe);
            hex = rest;
        }
    }

    /// The file that `make` builds in a folder holding `core.v`, `harness.v` and the `extra` file.
    pub fn cached(
        &self,
        kind: &str,
        tool: &mut Command,
        extra: (&str, &str),
        make: impl FnOnce(&mut Command, &Path) -> Result<PathBuf, Error>,
    ) -> Result<PathBuf, Error> {
        cached(kind, tool, &[("core.v", &self.core), ("harness.v", &self.text), extra], make)
    }
}

/// The product of `make` on `files`, built once for each version of them, of `tool` and of hwalloc.
pub fn cached(
    kind: &str,
    tool: &mut Command,
    files: &[(&str, &str)],
    make: impl FnOnce(&mut Command, &Path) -> Result<PathBuf, Error>,
) -> Result<PathBuf, Error> {
    let installed = fs::metadata(tool.get_program()).and_then(|metadata| metadata.modified()).ok();
    let key =
        Sha256::digest(format!("{} {tool:?} {installed:?} {files:?}", env!("CARGO_PKG_VERSION")));
    let cache = cache_dir(kind)?;
    let product = cache.join(format!("{key:x}"));
    if !product.exists() {
        let blame = |cause| FileError::new(&cache, cause);
        let folder = hwalloc_host::Temporary::folder_in(&cache).map_err(blame)?;
        for (name, text) in files {
            fs::write(folder.path().join(name), text).map_err(blame)?;
        }
        fs::rename(make(tool, folder.path())?, &product).map_err(blame)?;
        trim_cache(&cache, CACHE_LIMIT);
    }
    touch(&product);
    Ok(product)
}
