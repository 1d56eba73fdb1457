//! What the invariants of the buddy cores see.

use std::iter::repeat;

use hwalloc_spec::Config;

use super::{Probe, counts, each, register, state_names, verilog, wire, words};

/// The pairs of buddies on a level, of which the last may lie partly beyond the heap.
fn pairs(config: &Config, level: u32) -> u32 {
    match config.blocks() >> (level + 1) {
        whole if config.blocks().is_power_of_two() => whole.max(1),
        whole => whole + 1,
    }
}

fn pair_bits(config: &Config, level: u32) -> u32 {
    pairs(config, level).next_power_of_two().ilog2()
}

/// The sizes that `lists.svh` needs.
fn levels_of_pairs(config: &Config) -> String {
    let counts = (0..config.levels()).rev().map(|level| format!("8'd{}", pairs(config, level)));
    let (levels, most, all) =
        (config.levels(), pairs(config, 0), Vec::from_iter(counts).join(", "));
    format!("localparam LEVELS = {levels}, PAIRS = {most}, PAIRS_OF = {{{all}}};\n")
}

pub fn with_headers(config: &Config) -> String {
    let levels = config.levels();
    let pointer = |level| (format!("heads.pointer_{level}_q"), config.index_bits() + 1 - level);
    let probes = [
        register("state", "controller.state", 5),
        register("refusing", "front.refusing", 1),
        register("limit", "general.limit_register", levels),
        register("index", "general.block_register", levels),
        register("current", "current.size", levels),
        register("accessing", "memory.valid", 1),
        register("writing", "memory.writing", 1),
        register("awaiting", "memory.awaiting", 1),
        each("pointers", levels + 1, (0..levels).map(pointer)),
        counts(config, ""),
    ];
    state_names(config, "controller.state")
        + &levels_of_pairs(config)
        + &verilog(&[("WORD_BITS", levels + 1)], &probes)
}

/// A RAM on each level, given by its path and width. All are padded to the length of the lowest.
fn table(
    config: &Config,
    name: &'static str,
    stride: u32,
    ram: impl Fn(u32) -> (String, u32),
) -> Probe {
    let level = |level| {
        let (path, width) = ram(level);
        let present = words(&path, width, pairs(config, level));
        present.chain(repeat((String::new(), 0))).take(pairs(config, 0) as usize)
    };
    each(name, stride, (0..config.levels()).flat_map(level))
}

/// The bits of a link to the next block, beside its pair. A level of one pair stores none.
fn next_bits(config: &Config, level: u32, flags: u32) -> u32 {
    if pairs(config, level) > 1 { pair_bits(config, level) + flags } else { 0 }
}

pub fn pbs(config: &Config) -> String {
    let link_bits = pair_bits(config, 0) + 2;
    // A pipeline's RAMs lie inside their forwarding.
    let pipelined = u32::from(config.interval().is_some());
    let inner = if pipelined == 1 { ".ram" } else { "" };
    let inner_counts = if config.interval() == Some(1) { inner } else { "" };
    let table = |name, stride, width: &dyn Fn(u32) -> u32| {
        table(config, name, stride, |at| (format!("tree.levels_{at}.{name}{inner}"), width(at)))
    };
    let head = |level| (format!("tree.levels_{level}.head_q"), pair_bits(config, level) + 2);
    let probes = [
        register("state", "state", 4 * (1 - pipelined)),
        register("refusing", "front.refusing", 1 - pipelined),
        register("writing", "accepted", 1 - pipelined),
        register("seeding", "", 0),
        wire("reserves", "front.responder.ring.reserve", pipelined),
        wire("has_room", "front.responder.ring.room", pipelined),
        wire("index", "tree.block", config.levels()),
        wire("removing", "tree.remove", config.levels()),
        wire("inserting", "tree.insert", config.levels()),
        each("heads", link_bits, (0..config.levels()).map(head)),
        table("states", 4, &|_| 4),
        table("nexts", link_bits, &|level| next_bits(config, level, 2)),
        table("prevs", link_bits, &|level| pair_bits(config, level)),
        counts(config, &format!("verdict.counts.counts{inner_counts}")),
    ];
    state_names(config, "state")
        + &levels_of_pairs(config)
        + &verilog(&[("LINK_BITS", link_bits)], &probes)
}

pub fn deep_pbs(config: &Config, has_a_queue: bool) -> String {
    let (levels, link_bits) = (config.levels(), pair_bits(config, 0) + 2);
    let by_level = |name, stride, signal: &dyn Fn(u32) -> (String, u32)| {
        each(name, stride, (0..levels).map(signal))
    };
    let address_bits = |level| pair_bits(config, level).max(1);
    // A RAM's words, and the write that it has yet to carry out.
    let late = |names: [&'static str; 4], stride, ram: &dyn Fn(u32) -> (String, u32)| {
        let inside = |level, name: &str, bits: u32| {
            let (path, width) = ram(level);
            (format!("{path}.{name}"), if width == 0 { 0 } else { bits })
        };
        [
            table(config, names[0], stride, |at| inside(at, "ram", ram(at).1)),
            by_level(names[1], 1, &|at| inside(at, "pending_q", 1)),
            by_level(names[2], 32, &|at| inside(at, "pending_address_q", address_bits(at))),
            by_level(names[3], 32, &|at| inside(at, "pending_data_q", ram(at).1)),
        ]
    };
    let states = |at| (format!("sides_{at}.states"), 4);
    let nexts = |at| (format!("lists_{at}.nexts"), next_bits(config, at, 3));
    let prevs = |at| (format!("lists_{at}.prevs"), pair_bits(config, at));
    let read = |(path, width)| (format!("{path}.read_data"), width);
    let flag = |name, held| by_level(name, 1, &|at| (format!("sides_{at}.{held}_q"), 1));
    let first = |at| (format!("lists_{at}.first_q"), pair_bits(config, at) + 3);
    let mut probes = vec![
        register("seeding", "seed", 1),
        register("allocating", "allocating", 1),
        register("resolving", "resolving", 1),
        register("planned_block", "index", levels),
        wire("granted_block", "block", levels),
        wire("touched", "touched", levels),
        wire("would_remove", "removing", levels),
        wire("sees_a_live_block", "merge_finder.valid", 1),
        wire("reserves", "front.responder.ring.reserve", has_a_queue.into()),
        wire("has_room", "front.responder.ring.room", has_a_queue.into()),
        flag("sees_split", "is_split"),
        flag("sees_live", "is_live"),
        flag("sees_free_buddy", "has_free_buddy"),
        flag("sees_split_buddy", "has_split_buddy"),
        by_level("full_heads", link_bits + 1, &first),
        by_level("nexts_read", 32, &|at| read(nexts(at))),
        by_level("prevs_read", 32, &|at| read(prevs(at))),
        counts(config, "verdict.counts.counts.ram"),
    ];
    probes.extend(late(
        ["states_stored", "states_pending", "states_place", "states_data"],
        4,
        &states,
    ));
    probes.extend(late(
        ["nexts_stored", "nexts_pending", "nexts_place", "nexts_data"],
        link_bits + 1,
        &nexts,
    ));
    probes.extend(late(
        ["prevs_stored", "prevs_pending", "prevs_place", "prevs_data"],
        link_bits,
        &prevs,
    ));
    levels_of_pairs(config) + &verilog(&[("LINK_BITS", link_bits)], &probes)
}
