//! What the invariants of EFT see.

use hwalloc_sim::Source;
use hwalloc_spec::{BooksShape, Config, EftShape, Op};

use super::{Probe, counts, each, ram, register, state_names, verilog, watch, watched, words};
use crate::modules::inner_modules;

/// The sizes that `extents.svh` needs.
fn eft_sizes(config: &Config) -> Vec<(&'static str, u32)> {
    let shape = EftShape::of(config);
    vec![
        ("PLANE", 1 << shape.place_bits),
        ("WORDS", shape.words),
        ("WORD_BITS", shape.word_bits),
        ("INDEX_BITS", config.index_bits()),
        ("LENGTH_BITS", config.levels().max(shape.place_bits + 1)),
        ("RUN_ROWS", shape.rows(EftShape::RUN_LANE_BITS)),
    ]
}

/// In a released file the controller is one module, where some registers have other names.
fn moved(source: &Source, path: &'static str, released: &'static str) -> &'static str {
    if inner_modules(source).any(|module| module.kind == "editor") { path } else { released }
}

/// These probes beside those of the controller, with the names of its states.
fn with_controller(config: &Config, source: &Source, mut probes: Vec<Probe>) -> String {
    probes.extend([
        register("state", "state", 5),
        register("refusing", "front.refusing", 1),
        register("missed", moved(source, "search.missed", "missed"), 1),
        register("last_block", moved(source, "lookup.last", "last"), config.index_bits()),
        register("phase", "tree.phase", 3),
        register("growing", "tree.growing", 4),
        register("refreshing", "tree.refreshing", 4),
    ]);
    state_names(config, "state")
        + &state_names(config, "tree.phase")
        + &verilog(&eft_sizes(config), &probes)
}

/// The words that each RAM keeps for `local_words.svh`: six of the marks, or three paths through the tree.
pub fn watched_words(config: &Config) -> u32 {
    (3 * EftShape::of(config).depth(EftShape::RUN_LANE_BITS)).max(6)
}

pub fn local(config: &Config, source: &Source) -> String {
    let (place_bits, kept) = (EftShape::of(config).place_bits, watched_words(config));
    let length = config.levels().max(place_bits + 1);
    let books = ["extents.marks", "extents.links", "extents.leads"];
    let lanes = ["tree.lanes_0", "tree.lanes_1", "tree.lanes_2", "tree.lanes_3"];
    let rams = |name, paths: &[&str], width| {
        each(name, width * kept, paths.iter().map(|path| watched(path, width, kept)))
    };
    let probes = vec![
        rams("marks", &books[..1], 2 << place_bits),
        rams("links", &books[1..2], config.index_bits()),
        rams("leads", &books[2..], length + 1),
        rams("runs", &lanes, length),
    ];
    watch("watched_words", kept, &books)
        + &watch("watched_rows", kept, &lanes)
        + &with_controller(config, source, probes)
}

pub fn on_chip(config: &Config, source: &Source) -> String {
    let moved = |path, released| moved(source, path, released);
    let shape = EftShape::of(config);
    let (plane, index) = (1 << shape.place_bits, config.index_bits());
    let length = config.levels().max(shape.place_bits + 1);
    let position = shape.place_bits + shape.word_bits + 1;
    let rows = shape.rows(EftShape::RUN_LANE_BITS);
    let collects = u32::from(config.serves(Op::Mark));
    let lanes = (0..4).flat_map(|lane| words(&format!("tree.lanes_{lane}"), length, rows));
    let probes = vec![
        register("cursor", "extents.position", position),
        register("low", moved("editor.low", "low"), position),
        register("block_end", moved("editor.block_end", "high"), position),
        register("origin", moved("lookup.origin", "origin"), position),
        register("climbing", "colours.climbing", collects),
        register("white", "colours.white", collects),
        register("in_collection", "colours.collecting", collects),
        ram("marks", "extents.marks", 2 * plane, shape.words),
        ram("links", "extents.links", index, shape.words),
        ram("leads", "extents.leads", length + 1, shape.words),
        each("runs", length, lanes),
        ram("colours", "colours.rows", 16 * collects, 1),
        counts(config, "counts.counts"),
    ];
    with_controller(config, source, probes)
}

pub fn cached(config: &Config) -> String {
    let (shape, books) = (EftShape::of(config), BooksShape::of(config));
    let [word_shelf, row_shelf, root_shelf] = books.shelves[..] else {
        unreachable!("a heap that an induction takes has a tree of two levels")
    };
    let (plane, length) = (1 << shape.place_bits, config.levels().max(shape.place_bits + 1));
    let (widths, lines) =
        ([plane.max(length), plane.max(length), length, length + 1], books.lines());
    let lanes = || (0..).zip(widths);
    let stored =
        lanes().flat_map(|(lane, width)| words(&format!("cache.lanes_{lane}"), width, lines));
    let held = lanes().map(|(lane, width)| (format!("cache.held_{lane}_q"), width));
    let probes = [
        register("state", "state", 5),
        register("refusing", "front.refusing", 1),
        register("managing", "managing", 1),
        register("last_block", "lookup.last", config.index_bits()),
        register("activity", "cache.activity", 3),
        register("asked_level", "cache.asked_level", 2),
        register("asked_index", "cache.asked_index", shape.word_bits),
        register("held_line", "cache.held_line", lines.next_power_of_two().ilog2()),
        register("held_tag", "cache.held_tag", shape.word_bits),
        register("held_dirty", "cache.dirty", 1),
        register("errand", "cache.courier.errand", 3),
        register("moving_lane", "cache.courier.lane", 2),
        register("books", "cache.courier.books", 28),
        each("held_lanes", 32, held),
        each("stored_lanes", 32, stored),
        ram("stored_tags", "cache.tags", shape.word_bits + 1, lines),
        counts(config, ""),
    ];
    let mut sizes = eft_sizes(config);
    sizes.extend([
        ("LINES", lines),
        ("WORD_LINES", word_shelf.lines),
        ("FIRST_WORD_LINE", word_shelf.first_line),
        ("FIRST_ROW_LINE", row_shelf.first_line),
        ("ROOT_LINE", root_shelf.first_line),
    ]);
    let kept: u128 = lanes().map(|(lane, width)| ((1 << width) - 1) << (32 * lane)).sum();
    let states =
        ["state", "cache.activity", "cache.courier.errand"].map(|it| state_names(config, it));
    format!(
        "{}localparam KEPT_BITS = 128'h{kept:x};\n{}",
        states.concat(),
        verilog(&sizes, &probes)
    )
}
