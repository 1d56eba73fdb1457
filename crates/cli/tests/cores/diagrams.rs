//! The manual's timing diagrams, drawn from the emitted Verilog in Icarus. `make diagrams` redraws them.

use std::{env, fs};

use wavedrom::{Figure, PathAssembleOptions, Signal};

use super::{
    common::{in_repository, run, tools::printed},
    waveform::{Cycles, number, record},
};

const OPS: [&str; 3] = ["alloc", "free", "init"];

/// One row. `label` gives a bus's text in a cycle, or nothing where its value means nothing.
fn bus(name: &str, length: usize, label: impl Fn(usize) -> Option<String>) -> Signal {
    let labels: Vec<Option<String>> = (0..length).map(label).collect();
    let runs = || labels.chunk_by(|first, second| first == second);
    let wave: String = runs()
        .map(|run| {
            format!("{}{}", if run[0].is_some() { '=' } else { 'x' }, ".".repeat(run.len() - 1))
        })
        .collect();
    Signal::with_cycle_str(wave).name(name).add_data_fields(runs().filter_map(|run| run[0].clone()))
}

/// The rows of one diagram.
struct Diagram<'a> {
    cycles: &'a Cycles,
    rows: Vec<Signal>,
    length: usize,
}

fn hex(value: u64) -> String {
    format!("{value:#x}")
}

impl<'a> Diagram<'a> {
    fn new(cycles: &'a Cycles, clock: &str) -> Self {
        let length = cycles.values().next().unwrap().len();
        let clock = Signal::with_cycle_str(format!("p{}", ".".repeat(length - 1))).name(clock);
        Self { cycles, rows: vec![clock], length }
    }

    fn wires(&mut self, names: &[&str]) -> &mut Self {
        for &name in names {
            let runs = self.cycles[name].chunk_by(|first, second| first == second);
            let wave: String =
                runs.map(|run| format!("{}{}", run[0], ".".repeat(run.len() - 1))).collect();
            self.rows.push(Signal::with_cycle_str(wave).name(name));
        }
        self
    }

    /// A bus whose value means something only while `valid` is high.
    fn qualified(&mut self, name: &str, valid: &str, text: fn(u64) -> String) -> &mut Self {
        let cycles = self.cycles;
        let label = |cycle: usize| {
            (cycles[valid][cycle] == "1").then(|| text(number(&cycles[name][cycle])))
        };
        self.rows.push(bus(name, self.length, label));
        self
    }

    fn check(&mut self, name: &str) {
        let (mut svg, rows) = (Vec::new(), std::mem::take(&mut self.rows));
        let wide = PathAssembleOptions { cycle_width: 80, ..PathAssembleOptions::default() };
        Figure::new().add_signals(rows).assemble_with_options(wide).write_svg(&mut svg).unwrap();
        svg.push(b'\n');
        check_image(name, &svg);
    }
}

/// Compares `svg` with the manual's image, or with `REDRAW` replaces that.
pub fn check_image(name: &str, svg: &[u8]) {
    let path = in_repository(&format!("docs/images/{name}.svg"));
    if env::var_os("REDRAW").is_some() {
        fs::write(&path, svg).unwrap();
    }
    assert!(fs::read(&path).unwrap() == svg, "{name}.svg is stale: run `make diagrams`");
}

#[test]
fn the_timing_diagrams_are_what_the_verilog_does() {
    let (one_block, several) = ("1 1 12\n0 1\n", "1 1 12\n1 2 12\n1 3 30\n0 1\n0 2\n1 4 30\n");
    for (name, options, trace) in [
        ("rbs", "--core rbs --heap 64 --window 1", one_block),
        ("obs", "--core obs --heap 64 --window 1", one_block),
        ("pbs", "--core pbs --heap 64 --window 1..", one_block),
        ("pbs-pipelined", "--core pbs --heap 64 --interval 1 --window 1..", several),
        ("eft", "--core eft --heap 1K --window 1..", one_block),
        ("ema", "--core ema --heap 160 --window 1..", one_block),
    ] {
        let (cycles, _) =
            record(&format!("simulate --backend icarus --base 0x100 {options}"), trace);
        let (_, states) = cycles.iter().find(|(path, _)| path.ends_with(".state")).unwrap();
        let mut diagram = Diagram::new(&cycles, "clk");
        diagram.wires(&["req_valid", "req_ready"]);
        diagram.qualified("req_op", "req_valid", |op| OPS[op as usize].into());
        diagram.rows.push(bus("state", states.len(), |cycle| Some(states[cycle].clone())));
        diagram.wires(&["rsp_valid"]).qualified("rsp_addr", "rsp_valid", hex);
        if cycles.contains_key("mem_valid") {
            diagram.qualified("mem_we", "mem_valid", |we| ["read", "write"][we as usize].into());
            diagram.qualified("mem_addr", "mem_valid", hex).wires(&["mem_rvalid"]);
        }
        diagram.check(name);
    }
}

/// Runs `masters/BUS.v`, which prints a line of `pin=bits` for each cycle of a malloc on `pbs`.
fn malloc_on(bus: &str) -> Cycles {
    let folder = tempfile::tempdir().unwrap();
    let generate =
        format!("generate --core pbs --heap 64 --base 0x100 --bus {bus} --name heap -o heap.v");
    run(&generate).current_dir(&folder).assert().success();
    let master = in_repository(&format!("crates/cli/tests/cores/masters/{bus}.v"));
    printed(folder.path(), "iverilog", &["-o", "bench", master.to_str().unwrap(), "heap.v"]);
    let mut cycles = Cycles::new();
    let log = printed(folder.path(), "vvp", &["bench"]);
    for (pin, bits) in log.split_whitespace().filter_map(|word| word.split_once('=')) {
        cycles.entry(pin.into()).or_default().push(bits.into());
    }
    cycles
}

#[test]
fn the_bus_diagrams_are_what_the_verilog_does() {
    let register = |offset| ["ALLOC", "ADDRESS"][usize::from(offset != 0)].into();
    Diagram::new(&malloc_on("wishbone"), "clk")
        .wires(&["stb", "we"])
        .qualified("adr", "stb", register)
        .qualified("dat_w", "we", |size| size.to_string())
        .wires(&["ack"])
        .qualified("dat_r", "is_read", hex)
        .check("wishbone");
    Diagram::new(&malloc_on("axi4-lite"), "aclk")
        .wires(&["awvalid", "awready"])
        .qualified("awaddr", "awvalid", register)
        .wires(&["wvalid"])
        .qualified("wdata", "wvalid", |size| size.to_string())
        .wires(&["bvalid", "arvalid", "arready"])
        .qualified("araddr", "arvalid", register)
        .wires(&["rvalid"])
        .qualified("rdata", "rvalid", hex)
        .check("axi4-lite");
}
