//! A top module by the names of its pins, for simulators in other languages.

use hwalloc_spec::{Config, Inputs, Op, Request};

use crate::{Arbiter, Driven, FreeList, FreeListInputs, Model, Shown};

/// The kinds of top module that have a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ports {
    /// Requests and responses, for one requester or several.
    Native,
    /// The same as AXI4-Stream.
    Streams,
    /// A stream of grants and one of frees.
    FreeList,
}

/// A port of the top module, other than the clock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// As in the Verilog.
    pub name: String,
    /// Its bits, up to 64.
    pub width: u32,
    /// Whether the model reads it.
    pub is_input: bool,
    /// What an input is until it is set: 0, but 1 for a reset that is active low.
    pub resting: u64,
}

/// A top module's model, and the value on each of its pins.
pub struct PinModel {
    pins: Vec<Pin>,
    values: Vec<u64>,
    inside: Inside,
}

enum Inside {
    Core(Box<Requested>),
    FreeList(Box<FreeList>),
}

/// After the reset come each requester's inputs, and then its outputs; after them, the memory's.
struct Requested {
    config: Config,
    is_streamed: bool,
    core: Model,
    arbiter: Option<Arbiter<Request>>,
    driven: Vec<Driven<Request>>,
}

/// Names and widths, with the inputs first.
type Group<'a> = [&'a [(&'a str, u32)]; 2];

impl PinModel {
    /// `config` must be one that can have these ports. It starts as if just reset.
    pub fn new(config: &Config, ports: Ports) -> Self {
        let mut pins = Vec::new();
        let mut add = |prefix: &str, group: Group| {
            for (is_input, side) in [true, false].into_iter().zip(group) {
                pins.extend(side.iter().filter(|pin| pin.1 != 0).map(|&(name, width)| Pin {
                    name: format!("{prefix}{name}"),
                    width,
                    is_input,
                    resting: (name == "aresetn").into(),
                }));
            }
        };
        add("", [&[(if ports == Ports::Streams { "aresetn" } else { "rst" }, 1)], &[]]);
        let inside = if ports == Ports::FreeList {
            let blocks = config.pools().and_then(|pools| pools.iter().next()).map_or(1, |it| it.1);
            let inputs = [("alloc_ready", 1), ("free_valid", 1), ("free_addr", 32)];
            let outputs =
                [("alloc_valid", 1), ("alloc_addr", 32), ("free_ready", 1), ("bad_free", 1)];
            add("", [&inputs, &outputs]);
            add("", [&[], &[("free_blocks", blocks.ilog2() + 1)]]);
            add("", [&[("alloc_count", config.count_bits())], &[]]);
            Inside::FreeList(Box::new(FreeList::new(config)))
        } else {
            let op = config.op_bits();
            let requester: Group = match ports {
                Ports::Streams => [
                    &[
                        ("s_axis_tvalid", 1),
                        ("m_axis_tready", 1),
                        ("s_axis_tuser", op),
                        ("s_axis_tdata", 64),
                    ],
                    &[
                        ("s_axis_tready", 1),
                        ("m_axis_tvalid", 1),
                        ("m_axis_tuser", 2),
                        ("m_axis_tdata", 32),
                    ],
                ],
                _ => [
                    &[
                        ("req_valid", 1),
                        ("rsp_ready", 1),
                        ("req_op", op),
                        ("req_size", 32),
                        ("req_addr", 32),
                    ],
                    &[("req_ready", 1), ("rsp_valid", 1), ("rsp_status", 2), ("rsp_addr", 32)],
                ],
            };
            for port in 0..config.ports() {
                add(
                    &if config.ports() > 1 { format!("p{port}_") } else { String::new() },
                    requester,
                );
            }
            if config.has_memory_port() {
                let inputs = [("ready", 1), ("rvalid", 1), ("rdata", 32)];
                add("mem_", [&inputs, &[("valid", 1), ("we", 1), ("addr", 32), ("wdata", 32)]]);
            }
            Inside::Core(Box::new(Requested {
                config: *config,
                is_streamed: ports == Ports::Streams,
                core: Model::new(config),
                arbiter: (config.ports() > 1).then(|| Arbiter::new(config)),
                driven: Vec::new(),
            }))
        };
        // No bit of a model ever flips.
        add("", [&[], &[("fault", config.has_parity().into())]]);
        Self { values: pins.iter().map(|pin| pin.resting).collect(), pins, inside }
    }

    /// Its pins. Their places here are their numbers.
    pub fn pins(&self) -> &[Pin] {
        &self.pins
    }

    /// Drives an input until it is set again. Gives false, and changes nothing, if there is no such
    /// input or the value does not fit.
    #[must_use]
    pub fn set(&mut self, pin: usize, value: u64) -> bool {
        let fits = |it: &Pin| it.is_input && value.checked_shr(it.width).unwrap_or(0) == 0;
        self.pins.get(pin).is_some_and(fits).then(|| self.values[pin] = value).is_some()
    }

    /// An input as it is driven, or an output as the last edge saw it.
    pub fn get(&self, pin: usize) -> Option<u64> {
        self.values.get(pin).copied()
    }

    /// Takes a rising edge.
    pub fn tick(&mut self) {
        let rst = self.values[0] != self.pins[0].resting;
        let end =
            self.pins.len() - usize::from(self.pins.last().is_some_and(|pin| pin.name == "fault"));
        match &mut self.inside {
            Inside::Core(core) => core.tick(rst, &mut self.values[1..end]),
            Inside::FreeList(list) => tick_a_free_list(list, rst, &mut self.values[1..end]),
        }
    }
}

fn tick_a_free_list(list: &mut FreeList, rst: bool, pins: &mut [u64]) {
    let shown = list.outputs();
    list.tick(&FreeListInputs {
        rst,
        alloc_ready: pins[0] != 0,
        free_valid: pins[1] != 0,
        free_addr: pins[2] as u32,
        alloc_count: pins.get(8).map_or(0, |&count| count as u32),
    });
    let (valid, ready, bad) = (shown.alloc_valid, shown.free_ready, shown.bad_free);
    let outputs = [valid.into(), shown.alloc_addr, ready.into(), bad.into(), shown.free_blocks];
    pins[3..8].copy_from_slice(&outputs.map(u64::from));
}

impl Requested {
    fn tick(&mut self, rst: bool, pins: &mut [u64]) {
        let inputs = if self.is_streamed { 4 } else { 5 };
        let (requesters, memory) = pins.split_at_mut((inputs + 4) * self.config.ports() as usize);
        self.driven.clear();
        self.driven.extend(requesters.chunks(inputs + 4).map(|pins| {
            let addr = if self.is_streamed { pins[3] >> 32 } else { pins[4] };
            let request = Request::new(Op::from_code(pins[2] as u32), pins[3] as u32, addr as u32);
            Driven { offer: (pins[0] != 0).then_some(request), takes: pins[1] != 0 }
        }));
        let Driven { offer, takes } = match &self.arbiter {
            Some(arbiter) => Driven { offer: arbiter.turn().map(|turn| turn.1), takes: true },
            None => self.driven[0],
        };
        let from_memory = |pin| memory.get(pin).map_or(0, |&value| value as u32);
        let core = self.core.tick(&Inputs {
            rst,
            req_valid: offer.is_some(),
            req: offer.unwrap_or_default(),
            rsp_ready: takes,
            mem_ready: from_memory(0) != 0,
            mem_rvalid: from_memory(1) != 0,
            mem_rdata: from_memory(2),
        });

        let alone = [Shown { ready: core.req_ready, valid: core.rsp_valid, response: core.rsp }];
        let shown = self.arbiter.as_mut().map_or(&alone[..], |it| it.tick(&core, &self.driven));
        for (pins, Shown { ready, valid, response }) in requesters.chunks_mut(inputs + 4).zip(shown)
        {
            let outputs = [(*ready).into(), (*valid).into(), response.status.code(), response.addr];
            pins[inputs..].copy_from_slice(&outputs.map(u64::from));
        }
        if let Some(pins) = memory.get_mut(3..) {
            let outputs =
                [core.mem_valid.into(), core.mem_we.into(), core.mem_addr, core.mem_wdata];
            pins.copy_from_slice(&outputs.map(u64::from));
        }
        if let Some(arbiter) = self.arbiter.as_mut().filter(|_| rst) {
            *arbiter = Arbiter::new(&self.config);
        }
    }
}
