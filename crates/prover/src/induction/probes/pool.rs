//! What the invariants of the pools see. Of a RAM, that is one word.

use std::iter::once;

use hwalloc_spec::Config;

use super::{Probe, each, register, verilog, watch, watched, wire};

/// Each pool's size, count and start, in minimum blocks.
fn places(config: &Config) -> Vec<[u32; 3]> {
    let (pools, mut end) = (config.pools().expect("the core has pools"), 0);
    let place = |(bytes, count): (u32, u32)| {
        let (size, start) = (bytes >> config.block_shift(), end);
        end += size * count;
        [size, count, start]
    };
    pools.iter().map(place).collect()
}

/// The tables that `watched_block.svh` needs.
fn tables(places: &[[u32; 3]]) -> String {
    let table = |(column, name): (usize, &&str)| {
        let words = Vec::from_iter(places.iter().rev().map(|it| format!("32'd{}", it[column])));
        format!("localparam [32*POOLS-1:0] POOL_{name} = {{{}}};\n", words.join(", "))
    };
    let tables: String = ["SIZES", "COUNTS", "STARTS"].iter().enumerate().map(table).collect();
    format!("localparam POOLS = {};\n{tables}", places.len())
}

fn word(name: &'static str, path: &str, width: u32) -> Probe {
    each(name, width, once(watched(path, width, 1)))
}

pub fn core(config: &Config) -> String {
    let (places, index) = (places(config), config.index_bits().max(1));
    let of_rings = |name, stride, register: &str, width: &dyn Fn(u32) -> u32| {
        let ring =
            |(at, it): (usize, &[u32; 3])| (format!("rings_{at}.{register}_q"), width(it[1]));
        each(name, stride, places.iter().enumerate().map(ring))
    };
    let pointer_bits = |count: u32| count.next_power_of_two().ilog2() + 1;
    let probes = [
        of_rings("heads", 32, "head", &pointer_bits),
        of_rings("tails", 32, "tail", &pointer_bits),
        of_rings("deciding", 1, "deciding", &|_| 1),
        register("decides_alloc", "decide.is_alloc", 1),
        register("decides_seed", "decide.is_seed", 1),
        register("decide_block", "decide_block", index),
        register("sorts_restart", "sort.is_restart", 1),
        register("sorts_seed", "sort.is_seed", 1),
        register("sort_block", "sort_block", index),
        register("at_start", "at_start", 1),
        register("inside_block", "seeded", places[places.len() - 1][0].ilog2() + 1),
        wire("reserves", "front.responder.ring.reserve", 1),
        wire("has_room", "front.responder.ring.room", 1),
        word("stored_count", "references.counts", config.count_bits().max(1)),
        word("slot", "slots", index),
    ];
    tables(&places)
        + &watch("watched", 1, &["references.counts"])
        + &watch("watched_slot", 1, &["slots"])
        + &verilog(&[], &probes)
}

pub fn free_list(config: &Config) -> String {
    let (places, index, bits) =
        (places(config), config.index_bits().max(1), config.count_bits().max(1));
    let [size, count, _] = places[0];
    let slot_bits = count.next_power_of_two().max(2).ilog2();
    let probes = [
        register("head", "stock.head", slot_bits),
        register("tail", "stock.tail", slot_bits),
        register("entries", "stock.entries", (count.ilog2() + 1).max(3)),
        register("offering", "stock.offering", 1),
        register("stocked", "stock.stocked", 1),
        wire("offered", "stock.offered", index + bits),
        wire("offers_garbage", "stock.ring.spoilt", 1),
        register("giving", "giving", 1),
        register("giving_block", "giving_block", index),
        register("giving_count", "giving_count", bits),
        register("reads_seed", "read_seed", 1),
        register("fetches_seed", "fetch_seed", 1),
        register("checks_seed", "check_seed", 1),
        register("read_block", "read_block", index),
        register("inside_block", "inside", if size > 1 { size.ilog2() + 1 } else { 0 }),
        register("pushing", "pushing", 1),
        word("stored_given", "given", bits),
        word("stored_returned", "returned", bits),
        word("slot", "stock.ring", index + bits),
    ];
    tables(&places)
        + &watch("watched", 1, &["given", "returned"])
        + &watch("watched_slot", 1, &["stock.ring"])
        + &verilog(&[], &probes)
}
