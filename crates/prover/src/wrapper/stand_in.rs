//! Cuts the core out of its wrapper, and tells `stand_in.svh` and `registers.svh` what is left.

use hwalloc_hdl::{Interface, ModuleName};
use hwalloc_regmap::{
    Access, DIRECT_STRIDE_BITS, Register, Wait, address_bits, has_size_table, register, registers,
    registers_end,
};
use hwalloc_sim::{Pinout, Wire};
use hwalloc_spec::{Config, Op, all_requests};

use super::settings::define;

/// The registers of the wrapper's module of counters.
const COUNTERS: [&str; 4] = ["used", "most", "failed", "refused"];

/// Yosys commands that turn the core's pins, and both sides of each counter, into ports of `top`.
pub fn cut_out(top: &ModuleName, interface: Interface) -> String {
    let cut = |name| {
        format!(
            "rename registers.counters.{name}_q {name}__held\nexpose -cut w:{name}__held\n\
             rename {name}__held.i {name}__seen\n"
        )
    };
    let counters: String =
        COUNTERS.into_iter().filter(|_| interface.has_registers()).map(cut).collect();
    format!(
        "select -assert-count 1 {top}/c:core\nexpose -evert -sep __ {top}/c:core\n\
         flatten\ncd {top}\n{counters}cd ..\n"
    )
}

/// Adds the ports that [`cut_out`] makes.
pub fn add_pins(pinout: &mut Pinout, config: &Config, interface: Interface) {
    let wire = |name: String, width| Wire { name, width, slot: 0 };
    let of_the_core = |pin: &Wire| wire(format!("core__{}", pin.name), pin.width);
    let core = Pinout::bare(config);
    let (bound, free) = core.outputs.iter().partition::<Vec<_>, _>(|pin| pin.name == "rsp_valid");
    pinout.inputs.extend(free.into_iter().map(of_the_core));
    pinout.inputs.push(wire("core_would_answer".into(), 1));
    pinout.outputs.extend(core.inputs.iter().chain(bound).map(of_the_core));
    pinout.outputs.push(wire("core__clk".into(), 1));
    let levels = config.levels();
    pinout.inputs.push(wire("core__meter_valid".into(), 1));
    pinout.inputs.push(wire("core__meter_blocks".into(), levels));
    pinout.inputs.push(wire("core__meter_stocked".into(), levels));
    if interface.has_registers() {
        for (name, width) in COUNTERS.into_iter().zip([levels, levels, 32, 32]) {
            pinout.inputs.push(wire(format!("{name}__seen"), width));
            pinout.outputs.push(wire(format!("{name}__held"), width));
        }
    }
}

pub fn defines(config: &Config, interface: Interface) -> String {
    let own = match interface {
        _ if interface.has_registers() => register_table(config),
        _ if config.ports() > 1 => {
            config.latency().map(|cycles| define("LATENCY", cycles)).unwrap_or_default()
        }
        Interface::Axi4Stream => lone_port(
            "s_axis_tvalid, s_axis_tready, s_axis_tuser, s_axis_tdata, \
             m_axis_tvalid, m_axis_tready, m_axis_tuser, m_axis_tdata",
        ),
        _ => lone_port(NATIVE_PINS),
    };
    define("STAND_IN", "") + &define("UNDER_WAY", config.under_way()) + &own
}

const NATIVE_PINS: &str =
    "req_valid, req_ready, req_op, req_addr, req_size, rsp_valid, rsp_ready, rsp_status, rsp_addr";

/// The rule that `pins` are the core's own.
fn lone_port(pins: &str) -> String {
    let inner = NATIVE_PINS.replace(", ", ", core__");
    define("LONE_PORT", format_args!("({{{pins}}} == {{core__{inner}}})"))
}

fn register_table(config: &Config) -> String {
    let among = |member: &dyn Fn(&Register) -> bool| {
        let members = registers(config).filter(|each| member(each));
        format!("({}0)", String::from_iter(members.map(|it| format!("at == {} || ", it.offset))))
    };
    let lookup = |value: &dyn Fn(&Register) -> Option<u32>| {
        let arm =
            |each: &Register| Some(format!("at == {} ? 32'd{} : ", each.offset, value(each)?));
        format!("({}32'd0)", String::from_iter(registers(config).filter_map(arm)))
    };
    let read_after = |wait| among(&|each| each.access == Access::Read && each.wait == wait);
    let window = register("DIRECT").constant(config).filter(|_| config.is_direct());
    let bit = |flag: bool| u8::from(flag).to_string();
    let served = String::from_iter(config.requests().map(|op| format!("op == {} || ", op.code())));
    let values = [
        ("IS_WRITTEN(at)", among(&|each| each.access == Access::Write)),
        ("MAKES_A_REQUEST(at)", among(&|each| each.request(config).is_some())),
        ("OP_OF(at)", lookup(&|each| each.request(config).map(Op::code))),
        ("CONSTANT_AT(at)", lookup(&|each| each.constant(config))),
        ("AWAITS_THE_ANSWER(at)", read_after(Wait::Answer)),
        ("AWAITS_IDLE(at)", read_after(Wait::Idle)),
        ("SERVES(op)", format!("({served}0)")),
        ("WINDOW", format!("64'd{}", window.unwrap_or(0))),
        ("REGISTERS_END", registers_end(config).to_string()),
        ("STRIDE_BITS", DIRECT_STRIDE_BITS.to_string()),
        ("OFFSET", format!("[{}:0]", address_bits(config) - 1)),
        ("OP_BITS", config.op_bits().to_string()),
        ("SHIFT", config.block_shift().to_string()),
        ("LEVELS", config.levels().to_string()),
        ("SIZED_FREE", bit(config.free_needs_size())),
        ("PLACES_BOOKS", bit(config.description().books_in_memory)),
        ("COUNTS_REFERENCES", bit(config.serves(Op::Retain))),
        ("HAS_SIZE_TABLE", bit(has_size_table(config))),
    ];
    let flags = [("HAS_WINDOW", config.is_direct()), ("SWEEPS", config.serves(Op::Sweep))];
    // No access has the offset 1, which a register gets that this core lacks.
    let places = "ADDRESS STATUS PROGRESS IN_USE PEAK FAILED_ALLOCS BAD_FREES FAULTS BLOCK_SIZE \
                  CLEAR OPERAND FREE_SIZE SWEEP_ALL POOL_FREE POOL_LEAST POOL_SIZE STOCKED";
    let place = |name| {
        let offset = if register(name).is_in(config) { register(name).offset } else { 1 };
        define(&format!("AT_{name}"), offset)
    };
    (values.into_iter().map(|(name, value)| define(name, value)))
        .chain(flags.into_iter().filter(|flag| flag.1).map(|flag| define(flag.0, "")))
        .chain(all_requests().map(|op| define(&op.to_string().to_uppercase(), op.code())))
        .chain(places.split(' ').map(place))
        .collect()
}
