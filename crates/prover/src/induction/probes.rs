//! The registers and RAMs that an invariant speaks of, and the sizes that it needs.

use hwalloc_hdl::Simulator;
use hwalloc_sim::Source;
use hwalloc_spec::{BooksShape, Config, EftShape, Op};

use crate::modules::inner_modules;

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

fn words(path: &str, width: u32, depth: u32) -> impl Iterator<Item = (String, u32)> + use<> {
    let path = path.to_owned();
    (0..depth).map(move |word| (format!("{path}.emitted.words[{word}]"), width))
}

fn ram(name: &'static str, path: &str, width: u32, depth: u32) -> Probe {
    Probe { name, stride: width.max(1), signals: words(path, width, depth).collect() }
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

pub fn eft(config: &Config, source: &Source) -> String {
    // In a released file the controller is one module, where these registers have other names.
    let is_split = inner_modules(source).any(|module| module.kind == "editor");
    let moved = |path, released| if is_split { path } else { released };
    let shape = EftShape::of(config);
    let (plane, index) = (1 << shape.place_bits, config.index_bits());
    let length = config.levels().max(shape.place_bits + 1);
    let position = shape.place_bits + shape.word_bits + 1;
    let rows = shape.rows(EftShape::RUN_LANE_BITS);
    let collects = u32::from(config.serves(Op::Mark));
    let lanes = (0..4).flat_map(|lane| words(&format!("tree.lanes_{lane}"), length, rows));
    let probes = [
        register("state", "state", 5),
        register("refusing", "front.refusing", 1),
        register("missed", moved("search.missed", "missed"), 1),
        register("last_block", moved("lookup.last", "last"), index),
        register("cursor", "extents.position", position),
        register("low", moved("editor.low", "low"), position),
        register("block_end", moved("editor.block_end", "high"), position),
        register("origin", moved("lookup.origin", "origin"), position),
        register("phase", "tree.phase", 3),
        register("growing", "tree.growing", 4),
        register("refreshing", "tree.refreshing", 4),
        register("climbing", "colours.climbing", collects),
        register("white", "colours.white", collects),
        register("in_collection", "colours.collecting", collects),
        ram("marks", "extents.marks", 2 * plane, shape.words),
        ram("links", "extents.links", index, shape.words),
        ram("leads", "extents.leads", length + 1, shape.words),
        Probe { name: "runs", stride: length, signals: lanes.collect() },
        ram("colours", "colours.rows", 16 * collects, 1),
        counts(config, "counts.counts"),
    ];
    state_names(config, "state")
        + &state_names(config, "tree.phase")
        + &verilog(&eft_sizes(config), &probes)
}

pub fn cached_eft(config: &Config) -> String {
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
        Probe { name: "held_lanes", stride: 32, signals: held.collect() },
        Probe { name: "stored_lanes", stride: 32, signals: stored.collect() },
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

/// The pairs of buddies on a level, of which the last may lie partly beyond the heap.
fn pairs(config: &Config, level: u32) -> u32 {
    match config.blocks() >> (level + 1) {
        whole if config.blocks().is_power_of_two() => whole.max(1),
        whole => whole + 1,
    }
}

/// The sizes that `lists.svh` needs.
fn levels_of_pairs(config: &Config) -> String {
    let each = (0..config.levels()).rev().map(|level| format!("8'd{}", pairs(config, level)));
    let (levels, most, each) = (config.levels(), pairs(config, 0), Vec::from_iter(each).join(", "));
    format!("localparam LEVELS = {levels}, PAIRS = {most}, PAIRS_OF = {{{each}}};\n")
}

pub fn buddy(config: &Config) -> String {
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
        Probe { name: "pointers", stride: levels + 1, signals: (0..levels).map(pointer).collect() },
        counts(config, ""),
    ];
    state_names(config, "controller.state")
        + &levels_of_pairs(config)
        + &verilog(&[("WORD_BITS", levels + 1)], &probes)
}

pub fn pbs(config: &Config) -> String {
    let (levels, pairs) = (0..config.levels(), |level| pairs(config, level));
    let pair_bits = |level| pairs(level).next_power_of_two().ilog2();
    let link_bits = pair_bits(0) + 2;
    // A pipeline's RAMs lie inside their forwarding.
    let pipelined = u32::from(config.interval().is_some());
    let inner = if pipelined == 1 { ".ram" } else { "" };
    let inner_counts = if config.interval() == Some(1) { inner } else { "" };
    let table = |name, stride, width: &dyn Fn(u32) -> u32| {
        let level = |level| {
            let present =
                words(&format!("tree.levels_{level}.{name}{inner}"), width(level), pairs(level));
            present.chain(std::iter::repeat((String::new(), 0))).take(pairs(0) as usize)
        };
        Probe { name, stride, signals: levels.clone().flat_map(level).collect() }
    };
    let head = |level| (format!("tree.levels_{level}.head_q"), pair_bits(level) + 2);
    let probes = [
        register("state", "state", 4 * (1 - pipelined)),
        register("refusing", "front.refusing", 1 - pipelined),
        register("writing", "accepted", 1 - pipelined),
        wire("reserves", "front.responder.ring.reserve", pipelined),
        wire("has_room", "front.responder.ring.room", pipelined),
        wire("index", "tree.block", config.levels()),
        wire("removing", "tree.remove", config.levels()),
        wire("inserting", "tree.insert", config.levels()),
        Probe { name: "heads", stride: link_bits, signals: levels.clone().map(head).collect() },
        table("states", 4, &|_| 4),
        table("nexts", link_bits, &|level| if pairs(level) > 1 { pair_bits(level) + 2 } else { 0 }),
        table("prevs", link_bits, &pair_bits),
        counts(config, &format!("verdict.counts.counts{inner_counts}")),
    ];
    state_names(config, "state")
        + &levels_of_pairs(config)
        + &verilog(&[("LINK_BITS", link_bits)], &probes)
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
