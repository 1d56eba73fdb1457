//! What the property files must know of one wrapper, as Verilog macros.

use std::fmt::Display;

use hwalloc_hdl::{Addressing, Interface};
use hwalloc_sim::{Error, Pinout, Source, Wire};
use hwalloc_spec::{Config, Latency, WorstCase, bound_of};

use super::{Inside, Wrapper, stand_in};

/// A cover is searched for a hundred cycles, of which the bus and a late memory need their share.
const SOON: u64 = 30;

pub struct Settings {
    pub defines: String,
    /// The rules look at `core_req_ready`, inside the top module.
    pub sees_the_core: bool,
}

impl Settings {
    pub fn new(wrapper: &Wrapper, inside: Inside) -> Result<Self, Error> {
        let Wrapper { config, interface, source, .. } = *wrapper;
        let mut pinout = Pinout::of(&Source::print(config, interface, source.top.clone())?);
        if inside == Inside::StandIn {
            stand_in::add_pins(&mut pinout, config, interface);
        }
        let declare = |kind: &str, wires: &[Wire], separator: &str| {
            let each = wires.iter().map(|it| format!("{kind} [{}:0] {}", it.width - 1, it.name));
            Vec::from_iter(each).join(separator)
        };
        let (reset, active_low) = pinout.reset();
        let bus = match interface {
            Interface::Axi4Lite => "axi4_lite",
            Interface::Wishbone(_) => "wishbone",
            Interface::Apb => "apb",
            Interface::Cfu => "cfu",
            Interface::Pcpi => "pcpi",
            _ => "ports",
        };
        let in_words = interface == Interface::Wishbone(Addressing::Word);
        let address = hwalloc_regmap::register("ADDRESS").offset / if in_words { 4 } else { 1 };
        let patience = patience(config, interface);
        let values = [
            ("TOP", source.top.to_string()),
            ("CLOCK", pinout.clock.clone()),
            ("RESET", reset.to_owned()),
            ("POLARITY", if active_low { "!" } else { "" }.to_owned()),
            ("INPUTS", declare("input wire", &pinout.inputs, ", ")),
            ("OUTPUTS", declare("wire", &pinout.outputs, "; ")),
            ("BUS", format!("\"{bus}.svh\"")),
            ("EACH_PORT", each_port(config, interface)),
            ("PATIENCE", wrapper.patience.or(patience).unwrap_or(1).to_string()),
            ("ADDRESS", address.to_string()),
            ("OMITTED_BITS", if in_words { "2" } else { "0" }.to_owned()),
            ("BASE", format!("64'd{}", config.base())),
            ("HEAP", format!("64'd{}", config.heap())),
        ];

        let timed_ports = !interface.has_registers() && patience.is_some();
        let sees_the_core = inside == Inside::Core
            && (timed_ports || interface.has_registers() && may_stay_busy(config));
        let worst = config.worst_case(1);
        let shows_a_grant = config.heap() >= 2 * config.block_for(1);
        let flags = [
            ("MAY_BE_BUSY", sees_the_core),
            ("TIMED", timed_ports),
            ("HAS_MEMORY", config.has_memory_port()),
            ("HAS_RAM", interface == Interface::NativeWithRam),
            ("ORDERS_READS", !source.has_first_registers()),
            ("GRANTS_SOON", shows_a_grant && worst.init.busy + worst.alloc.busy <= SOON),
        ];
        let flags = flags.into_iter().filter(|flag| flag.1).map(|flag| (flag.0, String::new()));
        let mut defines: String =
            values.into_iter().chain(flags).map(|(name, it)| define(name, it)).collect();
        if inside == Inside::StandIn {
            defines += &stand_in::defines(config, interface);
        }
        Ok(Self { defines, sees_the_core })
    }
}

pub fn define(name: &str, value: impl Display) -> String {
    format!("`define {name} {value}\n")
}

/// Whether the core's own bound rests on what its RAM holds. Time then does not count while it is busy.
fn leans_on_its_ram(config: &Config) -> bool {
    config.description().proofs.needs_invariant
}

/// Whether the time for which it is busy is left out of every wait. An init of pools is too long to count.
fn may_stay_busy(config: &Config) -> bool {
    leans_on_its_ram(config) || config.description().has_pools()
}

/// The cycles on end for which an access or a request may wait, unless the core has an excuse.
/// `None` where no such bound is proved.
pub fn patience(config: &Config, interface: Interface) -> Option<u64> {
    let longest = |worst: WorstCase, time: fn(Latency) -> u64| {
        config.requests().map(|op| time(bound_of(&worst, op))).max().unwrap_or(0)
    };
    if !interface.has_registers() {
        // ABC does not finish on the others. For a lone port, the bound is the core's own.
        let within_reach = config.ports() == 2
            && !(config.has_memory_port() || leans_on_its_ram(config))
            && config.interval() != Some(1);
        return within_reach.then(|| longest(config.port_worst_case(1, true), |time| time.answer));
    }
    // An instruction waits for the last request to be over, and then for its own answer.
    let asks = u64::from(interface.has_instructions());
    Some(if leans_on_its_ram(config) {
        6 + 4 * asks
    } else if config.has_memory_port() {
        // It may look at each level twice before it needs memory.
        6 + 2 * u64::from(config.levels().max(3))
    } else {
        // A direct read waits for its own alloc too, and on Wishbone for the free of a dropped one's.
        let can_drop = matches!(interface, Interface::Wishbone(_));
        let requests = 1 + asks + u64::from(config.is_direct()) * (1 + u64::from(can_drop));
        let time: fn(Latency) -> u64 =
            if may_stay_busy(config) { |it| it.answer } else { |it| it.busy };
        requests * (longest(config.worst_case(1), time) + 5)
    })
}

fn each_port(config: &Config, interface: Interface) -> String {
    let pins = match interface {
        Interface::Axi4Stream => {
            "s_axis_tvalid s_axis_tready m_axis_tvalid m_axis_tready m_axis_tuser m_axis_tdata"
        }
        _ => "req_valid req_ready rsp_valid rsp_ready rsp_status rsp_addr",
    };
    let port = |port| {
        let prefix = if config.ports() > 1 { format!("p{port}_") } else { String::new() };
        let pins: String = pins.split(' ').map(|pin| format!(", {prefix}{pin}")).collect();
        format!("`PORT(port_{port}{pins}) ")
    };
    (0..config.ports()).map(port).collect()
}
