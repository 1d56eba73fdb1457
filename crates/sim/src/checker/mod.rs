//! The monitor of `generate --checker`: plain Verilog that users put beside their own instance.

use std::fmt::Write;

use hwalloc_hdl::{Design, Interface, ModuleName, Timescale};
use hwalloc_spec::{
    AddressRule, Config, Fit, InAddr, Latency, Op, Rounding, WorstCase, bound_of, operands,
};

use crate::{Pinout, Source};

/// The default of the parameter of that name, which sizes the checker's arrays.
const MOST_LIVE: u32 = 1 << 16;

/// The module `NAME_checker`, or `None` if the design has registers.
pub fn checker(
    design: &Design,
    name: &ModuleName,
    timescale: Option<&Timescale>,
) -> Option<String> {
    let (config, interface) = (design.config(), design.interface());
    if interface.has_registers() {
        return None;
    }
    let pinout = Pinout::of(&Source { text: design.text(name, None), top: name.clone() });
    let mut text = format!(
        "// A checker for the file of: {}\n// SPDX-License-Identifier: MIT OR Apache-2.0\n//\n\
         // Give it the very signals of an instance of {name}. It prints the first fault of the core, or of the\n\
         // logic around it, and holds `failed` high from then on. It is for simulation only.\n\n",
        design.command(name, timescale)
    );
    if let Some(units) = timescale {
        _ = writeln!(text, "`timescale {units}");
    }
    let rules = ["WIDTH", "BLKSEQ", "UNUSED", "UNSIGNED", "CMPCONST", "DECLFILENAME", "SELRANGE"];
    text += "// verilator lint_save\n";
    text.extend(rules.map(|rule| format!("// verilator lint_off {rule}\n")));
    _ = write!(
        text,
        "module {name}_checker #(\n  parameter MOST_LIVE = {},  // The most blocks that are live at once.\n  \
         parameter QUIET = 0  // 1 prints nothing.\n) (\n  input wire {},\n",
        config.blocks().min(MOST_LIVE),
        pinout.clock
    );
    for pin in pinout.inputs.iter().chain(&pinout.outputs) {
        let range = if pin.width > 1 { format!("[{}:0] ", pin.width - 1) } else { String::new() };
        _ = writeln!(text, "  input wire {range}{},", pin.name);
    }
    let has = |name: &str| pinout.inputs.iter().chain(&pinout.outputs).any(|pin| pin.name == name);
    let or_0 = |name| if has(name) { name } else { "0" };
    let (reset, active_low) = pinout.reset();
    _ = write!(
        text,
        "  output reg failed\n);\n{}\n  wire clock = {}, in_reset = {}{reset}, has_a_fault = {};\n",
        geometry(config),
        pinout.clock,
        if active_low { "!" } else { "" },
        or_0("fault"),
    );
    let parts = if interface == Interface::FreeList {
        _ = writeln!(text, "  wire [31:0] count = {};", or_0("alloc_count"));
        let set_up = u64::from(config.blocks()) + 2 + config.scrubbing_cycles();
        _ = writeln!(text, "  localparam SET_UP = {set_up};");
        vec![include_str!("free_list.vh")]
    } else {
        text += &(requesters(config, interface) + &memory(has("mem_valid")) + &requests(config));
        vec![include_str!("blocks.vh"), include_str!("answers.vh"), include_str!("requests.vh")]
    };
    // Some simulators want each variable declared before any task uses it.
    let (declarations, tasks): (Vec<_>, Vec<_>) =
        parts.into_iter().chain([include_str!("common.vh")]).map(split_off_the_tasks).unzip();
    let body = declarations.join("\n") + &tasks.concat();
    Some(format!("{text}\n{body}endmodule\n// verilator lint_restore\n"))
}

fn split_off_the_tasks(template: &str) -> (&str, &str) {
    let first_task = template.find("\n  task ").expect("each has one");
    template.split_at(template[..=first_task].rfind("\n\n").expect("declarations come first") + 1)
}

/// 32 bits for each, the first lowest.
fn table(name: &str, values: impl DoubleEndedIterator<Item = u64>) -> String {
    let words = Vec::from_iter(values.rev().map(|value| format!("32'd{value}")));
    format!("  localparam [{}:0] {name} = {{{}}};\n", 32 * words.len() - 1, words.join(", "))
}

fn geometry(config: &Config) -> String {
    let pools = config.pools().map_or(vec![(0, 0)], |pools| pools.iter().collect());
    format!(
        "  localparam [63:0] BASE = 64'h{:x}, HEAP = 64'd{}, SHIFT = {};\n{}{}",
        config.base(),
        config.heap(),
        config.block_shift(),
        table("POOL_SIZES", pools.iter().map(|pool| pool.0.into())),
        table("POOL_COUNTS", pools.iter().map(|pool| pool.1.into())),
    )
}

/// The pins of all ports, side by side.
fn requesters(config: &Config, interface: Interface) -> String {
    let padded = |op| if config.op_bits() < 4 { format!("2'd0, @{op}") } else { format!("@{op}") };
    let pins = match interface {
        Interface::Axi4Stream => [
            "@s_axis_tvalid",
            "@s_axis_tready",
            "@m_axis_tvalid",
            "@m_axis_tready",
            &padded("s_axis_tuser"),
            "@s_axis_tdata[31:0]",
            "@s_axis_tdata[63:32]",
            "@m_axis_tuser, @m_axis_tdata",
        ],
        _ => [
            "@req_valid",
            "@req_ready",
            "@rsp_valid",
            "@rsp_ready",
            &padded("req_op"),
            "@req_size",
            "@req_addr",
            "@rsp_status, @rsp_addr",
        ],
    };
    let names = "offers readies answers takes offered_ops offered_sizes offered_addrs responses";
    let ports = config.ports();
    let prefix = |port| if ports > 1 { format!("p{port}_") } else { String::new() };
    let wires =
        names.split(' ').zip([1, 1, 1, 1, 4, 32, 32, 34]).zip(pins).map(|((name, bits), pin)| {
            let all = Vec::from_iter((0..ports).rev().map(|port| pin.replace('@', &prefix(port))));
            format!("  wire [{}:0] {name} = {{{}}};\n", bits * ports - 1, all.join(", "))
        });
    format!("  localparam PORTS = {ports};\n{}", String::from_iter(wires))
}

fn memory(has_a_port: bool) -> String {
    let pins = ["mem_valid", "mem_ready", "mem_rvalid", "{mem_we, mem_addr, mem_wdata}"];
    let [valid, ready, returns, access] = if has_a_port { pins } else { ["0"; 4] };
    format!(
        "  wire accesses = {valid}, memory_ready = {ready}, read_returns = {returns};\n  \
         wire [64:0] access = {access};\n"
    )
}

/// What each op needs, and how long it may take.
fn requests(config: &Config) -> String {
    let description = config.description();
    let ops = || (0..16).map(Op::from_code);
    let set = |has: &dyn Fn(hwalloc_spec::Operands) -> bool| -> u32 {
        ops().filter(|&op| operands(config, op).is_some_and(has)).map(|op| 1 << op.code()).sum()
    };
    let at_a_port = |with_inits| match config.ports() {
        1 => config.worst_case(1),
        _ => config.port_worst_case(1, with_inits),
    };
    let times = |name, worst: WorstCase, time: fn(Latency) -> u64| {
        let bound = |op| bound_of(&worst, if config.serves(op) { op } else { Op::Alloc });
        table(name, ops().map(|op| time(bound(op)).min(1 << 30)))
    };
    let is_windowed = description.addresses == AddressRule::HighestWindow;
    format!(
        "  localparam [63:0] HEADER = {}, BOOKS = 64'd{}, HIGHEST_COUNT = 64'd{};\n  \
         localparam POOLS = {}, IS_BUDDY = {}, LOOKS_FOR_A_POWER = {}, FREE_HAS_A_SIZE = {};\n  \
         // A bit for each op.\n  \
         localparam [15:0] SERVED = 16'h{:x}, NEEDS_A_SIZE = 16'h{:x}, NEEDS_AN_ADDRESS = 16'h{:x};\n  \
         // The worst cases by op, and what an init that is under way beside a request can add.\n{}{}  \
         localparam SHARES_TIME = {}, WAIT_FOR_INITS = {};\n",
        config.header(),
        config.books_bytes(),
        config.highest_count(),
        config.pools().map_or(0, |pools| pools.iter().len()),
        u8::from(description.rounding == Rounding::PowerOfTwo),
        u8::from(is_windowed && config.fit() == Fit::Pow2),
        u8::from(config.free_needs_size()),
        set(&|_| true),
        set(&|it| it.size),
        set(&|it| it.addr != InAddr::Nothing),
        times("ANSWER_TIMES", at_a_port(false), |time| time.answer),
        times("BUSY_TIMES", config.worst_case(1), |time| time.busy),
        u8::from(config.ports() > 1 || config.under_way() > 1),
        (at_a_port(true).alloc.answer + config.worst_case(1).init.busy).min(1 << 30),
    )
}
