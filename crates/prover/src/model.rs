//! A module and its properties, as circuits that ABC can search.

use std::time::Instant;

use hwalloc_sim::{Error, Fault, Source};
use hwalloc_spec::{
    AddressRule, Config, Fit, Inputs, Outputs, Pin, Rounding, Status, all_requests,
};
use hwalloc_synth::{Workspace, YOSYS};

use super::{
    Finding,
    abc::{self, ABC, Answer, Engine, SIMPLIFY},
    modules::inner_modules,
    plan::Claim,
};

pub const RESET: (&str, &str) = ("reset.sv", include_str!("properties/reset.sv"));

const FILES: [(&str, &str); 12] = [
    RESET,
    ("core.sv", include_str!("properties/core.sv")),
    ("countdown.sv", include_str!("properties/countdown.sv")),
    ("heap_memory.sv", include_str!("properties/heap_memory.sv")),
    ("ledger.sv", include_str!("properties/ledger.sv")),
    ("or_prefix.sv", include_str!("properties/or_prefix.sv")),
    ("ram.sv", include_str!("properties/ram.sv")),
    ("request_queue.sv", include_str!("properties/request_queue.sv")),
    ("sklansky.sv", include_str!("properties/sklansky.sv")),
    ("slot_ring.sv", include_str!("properties/slot_ring.sv")),
    ("goal.v", include_str!("goal.v")),
    ("goal_map.v", include_str!("goal_map.v")),
];

/// Newer versions of Yosys read each assertion, assumption and cover as a `$check`. This makes of them
/// the cells that older ones read, and does nothing on those. It also drops what has no logic.
pub const LOWER_CHECKS: &str = "async2sync t:$check\ndelete t:$print t:$scopeinfo";

/// Lists the registers that do not step on the rising edge of the clock, for [`build_circuits`].
pub const CHECK_CLOCKS: &str = "select -set on_the_clock w:clk %a %co1:+[CLK] r:CLK_POLARITY>0 %i\n\
    select -write off-the-clock.txt t:$dff t:$memwr* %u @on_the_clock %d";

/// More cycles than the longest cover of the largest heap needs.
const COVER_DEPTH: u32 = 100;

#[derive(Clone, Copy, strum::Display)]
pub enum Goals {
    #[strum(to_string = "assert")]
    Assertions,
    #[strum(to_string = "cover")]
    Covers,
}

pub struct Model<'a> {
    workspace: &'a Workspace,
    stem: String,
}

impl<'a> Model<'a> {
    pub fn build(
        workspace: &'a Workspace,
        config: &Config,
        source: &Source,
        claim: &Claim,
    ) -> Result<Self, Error> {
        let Claim { module, properties, width, responses_wait, .. } = claim;
        let stem = format!("{properties}-{width}{}", if *responses_wait { "" } else { "-ready" });
        write_properties(workspace)?;
        workspace.write(&format!("{stem}.vh"), parameters(config, *responses_wait))?;

        workspace.write("pins.vh", pins(config))?;

        let spoil_ram = spoil_rams(source);
        let has_ports: String = claim.ports.iter().map(|port| format!(" -DHAS_{port}")).collect();
        let write = |goals: Goals, others: Goals| {
            format!(
                "design -load both\ndelete t:${others}\ntechmap -map goal_map.v t:${goals}\n\
                 expose -evert t:formal_goal\naigmap\n\
                 write_aiger -zinit -no-startoffset -map {stem}-{goals}.map {stem}-{goals}.aig\n"
            )
        };
        // No pass here may take an unknown value for whichever suits it.
        let script = format!(
            "read_verilog core.v\n{spoil_ram}\
             read_verilog -sv -formal -defer -DTOP={module}{has_ports} -DWIDTH={width} -DPARAMETERS=\"{stem}.vh\" \
             {properties}.sv reset.sv request_queue.sv ledger.sv heap_memory.sv\n\
             hierarchy -check -top formal_{properties}\nproc -norom\nflatten\n{CHECK_CLOCKS}\n{LOWER_CHECKS}\n\
             expose -input w:*.free_garbage w:*.free_answers\n\
             memory_collect\nmemory_map\nopt_expr -keepdc\nopt_clean\nwreduce -keepdc\n\
             write_rtlil {stem}.il\n\
             techmap\nopt_expr -keepdc\nsetundef -undriven -anyseq\naigmap\nopt_clean\n\
             read_verilog goal.v\ndesign -save both\n{}{}",
            write(Goals::Assertions, Goals::Covers),
            write(Goals::Covers, Goals::Assertions),
        );
        build_circuits(workspace, &stem, &script)?;
        Ok(Self { workspace, stem })
    }

    /// One whose files, `STEM.il` and `STEM-GOALS.aig` with their maps, are already there.
    pub fn built(workspace: &'a Workspace, stem: &str) -> Self {
        Self { workspace, stem: stem.to_owned() }
    }

    /// The properties' labels, in the order of the outputs that stand for them.
    pub fn labels(&self, goals: Goals) -> Result<Vec<String>, Error> {
        let map = self.workspace.read(YOSYS, &format!("{}-{goals}.map", self.stem))?;
        let mut outputs: Vec<(usize, &str)> = map
            .lines()
            .filter_map(|line| {
                let (number, rest) = line.strip_prefix("output ")?.split_once(" 0 ")?;
                Some((number.parse().ok()?, rest.strip_suffix(".met")?))
            })
            .collect();
        outputs.sort_unstable();
        Ok(outputs.into_iter().map(|(_, label)| label.to_owned()).collect())
    }

    /// Searches for a run that breaks a `wanted` assertion: of any length, or of up to `depth` cycles.
    pub fn refute(
        &self,
        labels: &[String],
        wanted: impl Fn(&str) -> bool,
        depth: Option<u32>,
        seconds: u32,
    ) -> Result<Answer, Error> {
        let stem = &self.stem;
        let others = labels.iter().enumerate().filter(|(_, label)| !wanted(label));
        let ignore: String = others.map(|(output, _)| format!("zeropo -N {output}; ")).collect();
        let prepare = format!("read {stem}-assert.aig; {ignore}{SIMPLIFY}");
        abc::search(
            self.workspace,
            stem,
            &prepare,
            depth.map_or(Engine::RankedPdr, Engine::Bmc),
            seconds,
        )
    }

    /// Whether the assertions hold in a cycle whenever they have held in the `steps` before it.
    pub fn is_inductive(&self, steps: u32, seconds: u32) -> Result<bool, Error> {
        let stem = &self.stem;
        let script =
            format!("read {stem}-assert.aig; {SIMPLIFY}; orpos; ind -F {steps} -T {seconds}");
        let log = abc::execute(self.workspace, &format!("{stem}-ind"), &script)?;
        Ok(log.contains("Networks are equivalent"))
    }

    /// The covers that some run meets, each with its cycle, and what became of any others.
    pub fn reach_covers(&self, seconds: u32) -> Result<(Vec<(usize, u32)>, Finding), Error> {
        if self.labels(Goals::Covers)?.is_empty() {
            return Ok((Vec::new(), Finding::Unreached));
        }
        let stem = format!("{}-cover", self.stem);
        let script = format!("read {stem}.aig; strash; bmc3 -a -x -F {COVER_DEPTH} -T {seconds}");
        let start = Instant::now();
        let log = abc::execute(self.workspace, &stem, &script)?;
        let out_of_time = start.elapsed().as_secs() >= u64::from(seconds);
        let others = if out_of_time { Finding::Undecided } else { Finding::Unreached };
        Ok((abc::met(&log).collect(), others))
    }

    /// The run that [`Self::refute`] found, as VCD.
    pub fn waveform(&self) -> Result<String, Error> {
        let run = self.workspace.read(ABC, &format!("{}.cex", self.stem))?.replace("# DONE", "");
        replay(self.workspace, &self.stem, &run)
    }
}

/// A run of `STEM.il`, as VCD. It has a line of bits for the registers, and one for each cycle's inputs.
pub fn replay(workspace: &Workspace, stem: &str, run: &str) -> Result<String, Error> {
    // ABC may have renumbered the registers, but the inputs include their first values.
    let map = workspace.read(YOSYS, &format!("{stem}-{}.map", Goals::Assertions))?;
    let inputs = map.lines().filter(|line| line.starts_with("input ") || line.starts_with("init "));
    workspace.write(&format!("{stem}-inputs.map"), inputs.collect::<Vec<_>>().join("\n"))?;
    workspace.write(&format!("{stem}.aiw"), format!("1\nb0\n{}\n.\n", run.trim_end()))?;
    let script = format!(
        "read_rtlil {stem}.il\n\
         sim -q -clock clk -r {stem}.aiw -map {stem}-inputs.map -vcd {stem}.vcd\n"
    );
    workspace.yosys::<Error>(&format!("{stem}-replay"), &script)?;
    Ok(workspace.read(YOSYS, &format!("{stem}.vcd"))?)
}

/// Runs a Yosys script that has [`CHECK_CLOCKS`]. A circuit for ABC has no clock, and every register
/// steps in every cycle. So if one of the design's does not, the proof would be of another design.
pub fn build_circuits(workspace: &Workspace, stem: &str, script: &str) -> Result<(), Error> {
    workspace.yosys::<Error>(stem, script)?;
    let strays = workspace.read(YOSYS, "off-the-clock.txt")?;
    let Some(cell) = strays.lines().next() else { return Ok(()) };
    let path = cell.split_once("$flatten").and_then(|(_, path)| path.split_once(".$"));
    let place = path.map_or(cell, |(instance, _)| instance).replace('\\', "");
    Err(Fault::Rule(format!("a register in {place} is not on the clock's rising edge")).into())
}

pub fn write_properties(workspace: &Workspace) -> Result<(), Error> {
    Ok(FILES.into_iter().try_for_each(|(name, text)| workspace.write(name, text))?)
}

/// Yosys commands that put `ram.sv` around the core's RAMs.
pub fn spoil_rams(source: &Source) -> String {
    (inner_modules(source).filter(|module| module.kind == "ram"))
        .map(|ram| {
            format!("rename {0} formal_emitted_ram\nread_verilog -sv -DRAM={0} ram.sv\n", ram.name)
        })
        .collect()
}

/// The configuration and its stated bounds, as Verilog.
pub fn parameters(config: &Config, responses_wait: bool) -> String {
    let worst = config.worst_case(1);
    let latencies = [worst.alloc, worst.free, worst.init];
    let longest =
        |pick: fn(&hwalloc_spec::Latency) -> u64| latencies.iter().map(pick).max().unwrap_or(0);
    let interval = u64::from(config.interval().unwrap_or(0));
    // Whether an alloc fits wherever its own length is free.
    let exact = match config.description().addresses {
        AddressRule::Buddy => false,
        AddressRule::LowestRun | AddressRule::OldestInPool => true,
        AddressRule::HighestWindow => config.fit() == Fit::Exact,
    };
    let numbers = [
        ("BLOCKS", config.blocks().into()),
        ("POWER_OF_TWO", (config.description().rounding == Rounding::PowerOfTwo).into()),
        ("SIZED_FREE", config.free_needs_size().into()),
        ("LATENCY", config.latency().unwrap_or(0).into()),
        ("COUNT_BITS", config.count_bits().max(1).into()),
        ("EXACT", exact.into()),
        ("HAS_MEMORY", config.has_memory_port().into()),
        ("OK", Status::Ok.code().into()),
        ("OUT_OF_MEMORY", Status::OutOfMemory.code().into()),
        ("BAD_REQUEST", Status::BadRequest.code().into()),
        ("BAD_ADDRESS", Status::BadAddress.code().into()),
        ("INTERVAL", interval),
        ("UNDER_WAY", config.under_way().into()),
        ("RESPONSES_WAIT", responses_wait.into()),
        ("ALLOC_ANSWER", worst.alloc.answer),
        ("ALLOC_BUSY", worst.alloc.busy),
        ("FREE_ANSWER", worst.free.answer),
        ("FREE_BUSY", worst.free.busy),
        ("INIT_ANSWER", worst.init.answer),
        ("INIT_BUSY", worst.init.busy),
        ("LONGEST_ANSWER", longest(|latency| latency.answer)),
        ("LONGEST_BUSY", longest(|latency| latency.busy)),
    ]
    .map(|(name, value)| format!("localparam {name} = {value};\n"));
    // At 64 bits, no sum in a property wraps.
    let bytes =
        [("BASE", config.base()), ("MIN_BLOCK", config.min_block()), ("HEADER", config.header())]
            .map(|(name, value)| format!("localparam {name} = 64'd{value};\n"));
    // A request that is not served gets a code that no request has.
    let codes = all_requests().map(|op| {
        let code = if config.serves(op) { op.code() } else { 16 };
        format!("localparam {} = {code};\n", op.to_string().to_uppercase())
    });
    numbers.into_iter().chain(bytes).chain(codes).collect()
}

/// The core's pins, as two macros: the inputs that may be anything, and all the others.
fn pins(config: &Config) -> String {
    const DRIVEN: [&str; 5] = ["rst", "req_valid", "rsp_ready", "mem_rvalid", "mem_rdata"];
    let (driven, free): (Vec<_>, Vec<_>) =
        Inputs::pins(config).into_iter().partition(|pin| DRIVEN.contains(&pin.name));
    let wire = |pin: &Pin| format!("wire [{}:0] {}", pin.width - 1, pin.name);
    let ports: Vec<_> = free.iter().map(|pin| format!("input {}", wire(pin))).collect();
    let wires: Vec<_> = driven.iter().chain(&Outputs::pins(config)).map(wire).collect();
    format!("`define FREE_PINS {}\n`define OTHER_PINS {}\n", ports.join(", "), wires.join("; "))
}
