//! The registers and RAMs that an invariant speaks of, and the sizes that it needs.

pub mod buddy;
pub mod eft;
pub mod pool;

use hwalloc_hdl::Simulator;
use hwalloc_spec::{Config, Op};

/// A vector for the properties, made of signals inside the core, lowest first.
struct Probe {
    name: &'static str,
    /// Each signal is padded to this.
    stride: u32,
    /// Paths and widths. What this core lacks has no width, and reads as 0.
    signals: Vec<(String, u32)>,
}

fn wire(name: &'static str, path: &str, width: u32) -> Probe {
    Probe { name, stride: width.max(1), signals: vec![(path.to_owned(), width)] }
}

fn register(name: &'static str, path: &str, width: u32) -> Probe {
    wire(name, &format!("{path}_q"), width)
}

/// One signal for each pool or level.
fn each(name: &'static str, stride: u32, signals: impl Iterator<Item = (String, u32)>) -> Probe {
    Probe { name, stride, signals: signals.collect() }
}

fn words(path: &str, width: u32, depth: u32) -> impl Iterator<Item = (String, u32)> + use<> {
    let path = path.to_owned();
    (0..depth).map(move |word| (format!("{path}.emitted.words[{word}]"), width))
}

fn ram(name: &'static str, path: &str, width: u32, depth: u32) -> Probe {
    each(name, width.max(1), words(path, width, depth))
}

/// The `kept` words of a RAM that `watched_words.sv` stands in for.
fn watched(path: &str, width: u32, kept: u32) -> (String, u32) {
    (format!("{path}.emitted.words.words"), width * kept)
}

/// Declares a wire of `kept` addresses, and has it say which words these RAMs keep.
fn watch(addresses: &str, kept: u32, rams: &[&str]) -> String {
    let top = 32 * kept - 1;
    let steer = |path| {
        let inside = format!("\\core.{path}.emitted.words.addresses ");
        format!("(* hierconn *) wire [{top}:0] {inside};\nassign {inside} = {addresses};\n")
    };
    format!("wire [{top}:0] {addresses};\n{}", rams.iter().map(steer).collect::<String>())
}

fn counts(config: &Config, path: &str) -> Probe {
    let bits = if config.serves(Op::Retain) { config.count_bits() } else { 0 };
    ram("stored_counts", path, bits, config.blocks())
}

/// The states of a register as the emitted Verilog names them, such as `STATE_LINK_BLOCK`.
fn state_names(config: &Config, path: &str) -> String {
    let registers = Simulator::new(config).expect("the core exists as RTL").signals();
    let register = registers.iter().find(|register| register.path.join(".") == path);
    let constants = register.into_iter().flat_map(|register| register.state_constants());
    constants.zip(0..).map(|(name, number)| format!("localparam {name} = {number};\n")).collect()
}

/// Yosys has no hierarchical names, but `flatten` joins a `hierconn` wire to its namesake.
fn verilog(sizes: &[(&str, u32)], probes: &[Probe]) -> String {
    let mut text: String =
        sizes.iter().map(|(name, value)| format!("localparam {name} = {value};\n")).collect();
    for Probe { name, stride, signals } in probes {
        let top = signals.len() as u32 * stride - 1;
        text += &format!(
            "wire [{top}:0] {name}_now;\nreg [{top}:0] {name}_kept;\n\
             wire [{top}:0] {name} = ended ? {name}_kept : {name}_now;\n\
             always @(posedge clk) {name}_kept <= {name};\n"
        );
        for (at, (path, width)) in (0..).zip(signals) {
            let mut value = "0".to_owned();
            if *width > 0 {
                value = format!("\\core.{path} ");
                text += &format!("(* hierconn *) wire [{}:0] {value};\n", width - 1);
            }
            text += &format!("assign {name}_now[{} +: {stride}] = {value};\n", at * stride);
        }
    }
    text
}
