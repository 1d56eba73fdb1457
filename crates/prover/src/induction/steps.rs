//! The steps of an induction, and the one circuit that serves for them all.

use hwalloc_host::ToolError;
use hwalloc_sim::{Error, Source};
use hwalloc_spec::{Config, Op, bound_of};
use hwalloc_synth::{Workspace, YOSYS};

use super::{Frame, Invariant, circuit::Circuit, probes, properties};
use crate::{
    model::{self, CHECK_CLOCKS, LOWER_CHECKS},
    modules::{InnerModule, inner_modules},
};

/// What the steps' own files include.
const PARTS: [(&str, &str); 8] = [
    ("step_setup.svh", properties!("step_setup.svh")),
    ("step_memory.svh", properties!("step_memory.svh")),
    ("step_books.svh", properties!("step_books.svh")),
    ("goals.svh", properties!("goals.svh")),
    ("heap.sv", properties!("heap.sv")),
    ("ideal_ring.sv", properties!("ideal_ring.sv")),
    ("watched_words.sv", properties!("watched_words.sv")),
    ("array_map.v", include_str!("../array_map.v")),
];

/// Yosys commands that make a register of each word of RAM.
const KEEP_EVERY_WORD: &str = "memory_map";
/// Yosys commands that keep a few words of each RAM. One that is left fails in `write_aiger`.
const WATCH_WORDS: &str = "setparam -set INIT 0 t:$mem_v2\ntechmap -map array_map.v t:$mem_v2\n\
    read_verilog -sv watched_words.sv\nhierarchy -check -top formal_step\nproc -norom";

/// The cycles that `window_step.sv` assumes, and the first of them after a reset.
const WINDOW: u64 = 5;
const SETTLED: u64 = 5;

/// The codes that `step_setup.svh` gives to the steps that serve no request.
const UNKNOWN: u32 = 3;
const CYCLE: u32 = 13;
const WAIT: u32 = 14;
const RESET: u32 = 15;

/// Something that can happen to a core at rest.
pub struct InductiveStep {
    /// The prefix of its covers.
    pub name: String,
    code: u32,
    answer_due: u64,
    /// Its last cycle.
    pub rest_due: u32,
}

impl InductiveStep {
    pub(super) fn all(config: &Config, frame: Frame) -> Vec<Self> {
        let worst = config.worst_case(1);
        let step = |name: &str, code, answer_due, rest_due: u64| Self {
            name: name.to_owned(),
            code,
            answer_due,
            rest_due: rest_due as u32,
        };
        if matches!(frame, Frame::Window | Frame::FreeListWindow) {
            return vec![
                step("reset", RESET, 0, SETTLED + WINDOW - 1),
                step("cycle", CYCLE, 0, WINDOW),
            ];
        }
        let mut steps = vec![
            step("reset", RESET, 0, 1 + worst.init.busy),
            step("wait", WAIT, 0, 1),
            // Sooner than any datasheet promises, which makes a smaller formula.
            step("unknown", UNKNOWN, 2, 2),
        ];
        steps.extend(config.requests().map(|op| {
            let bound = bound_of(&worst, op);
            step(&op.to_string(), op.code(), bound.answer, bound.busy)
        }));
        if let Some((interval, latency)) = config.interval().zip(config.latency()) {
            for step in &mut steps {
                // A reset's second cycle stands for the acceptance of an init.
                let accepted = u32::from(step.code == RESET);
                step.answer_due = (accepted + latency).into();
                step.rest_due = accepted + latency.max(interval + 1);
            }
        }
        steps
    }

    pub fn subject(&self) -> String {
        match self.code {
            RESET => "a reset, from any state".to_owned(),
            CYCLE => "any cycle".to_owned(),
            WAIT => "a cycle without a request".to_owned(),
            UNKNOWN => "a request with an unknown code".to_owned(),
            _ => format!("any {} request", self.name),
        }
    }

    pub fn is_request(&self) -> bool {
        self.code < CYCLE
    }

    /// The ports of `step.sv` that say which step this is.
    pub fn constants(&self) -> [(&str, u64); 3] {
        [
            ("step", self.code.into()),
            ("answer_due", self.answer_due),
            ("rest_due", self.rest_due.into()),
        ]
    }
}

/// Has Yosys write the circuit, with an output for each assertion and cover.
pub fn build(
    workspace: &Workspace,
    config: &Config,
    source: &Source,
    invariant: &Invariant,
) -> Result<Circuit, Error> {
    model::write_properties(workspace)?;
    let (step, heap, replace_rams) = match invariant.frame {
        Frame::Request => (properties!("step.sv"), " heap.sv", KEEP_EVERY_WORD),
        Frame::LocalRequest => (properties!("step.sv"), "", WATCH_WORDS),
        Frame::Pipeline => (properties!("pipeline_step.sv"), " heap.sv", KEEP_EVERY_WORD),
        Frame::Window | Frame::FreeListWindow => (properties!("window_step.sv"), "", WATCH_WORDS),
    };
    workspace.write("step.sv", step)?;
    PARTS.into_iter().try_for_each(|(name, text)| workspace.write(name, text))?;
    workspace.write("invariant.svh", &invariant.text)?;
    workspace.write("probes.vh", &invariant.probes)?;
    workspace.write("step.vh", parameters(config, invariant.responses_wait))?;

    let defines = [
        (config.serves(Op::Mark), " -DCOLLECTS"),
        (config.serves(Op::Retain), " -DCOUNTS"),
        (invariant.frame == Frame::Pipeline, " -DPIPELINED"),
        (invariant.frame == Frame::LocalRequest, " -DLOCAL"),
        (invariant.frame == Frame::FreeListWindow, " -DFREE_LIST"),
        (config.description().has_headers(), " -DHAS_HEADERS"),
        (config.description().books_in_memory, " -DHAS_BOOKS"),
    ];
    let defines: String = defines.iter().filter(|it| it.0).map(|it| it.1).collect();
    let watched =
        if invariant.frame == Frame::LocalRequest { probes::eft::watched_words(config) } else { 1 };
    // RAMs become registers before `flatten`, so that the probes find their words.
    let script = format!(
        "read_verilog core.v\n{}verilog_defines -DWATCHED={watched}\nread_verilog -sv -formal -DTOP={}{defines} step.sv{heap}\n\
         hierarchy -check -top formal_step\nproc -norom\nmemory_collect\n{replace_rams}\nflatten\n{CHECK_CLOCKS}\n{LOWER_CHECKS}\n\
         select -assert-none a:hierconn\n\
         expose -input w:*.free_garbage\nopt_expr -keepdc\nopt_muxtree\nopt_clean\n\
         wreduce -keepdc\nopt_merge t:$dff %n\nopt_clean\n\
         write_rtlil step.il\n\
         read_verilog goal.v\ntechmap -map goal_map.v t:$assert t:$cover\nexpose -evert t:formal_goal\n\
         techmap\nsetundef -undriven -anyseq\naigmap\n\
         write_aiger -ascii -zinit -no-startoffset -map step-assert.map step.aag\n",
        model::spoil_rams(source) + &idealise_rings(source),
        source.top,
    );
    model::build_circuits(workspace, "step", &script)?;
    let [aiger, map] = ["step.aag", "step-assert.map"].map(|file| workspace.read(YOSYS, file));
    Circuit::parse(&aiger?, &map?).ok_or_else(|| {
        let log = "its step.aag is not a circuit of the kind asked for".to_owned();
        ToolError::Failed { program: YOSYS.program.to_owned(), log }.into()
    })
}

/// Yosys commands that put `ideal_ring.sv` in place of the response queue.
fn idealise_rings(source: &Source) -> String {
    let rings = inner_modules(source).filter(|module| module.kind == "slot_ring");
    let replace = |ring: InnerModule| {
        let (name, width) = (ring.name, ring.width_of("pushed")?);
        Some(format!(
            "delete {name}\nread_verilog -sv -DRING={name} -DWIDTH={width} ideal_ring.sv\n"
        ))
    };
    rings.filter_map(replace).collect()
}

fn parameters(config: &Config, responses_wait: bool) -> String {
    let served: u32 = config.requests().map(|op| 1 << op.code()).sum();
    format!(
        "{}localparam SERVED = 16'd{served}, OP_BITS = {};\nlocalparam BOOKS_BYTES = 64'd{};\n",
        model::parameters(config, responses_wait),
        config.op_bits(),
        config.books_bytes()
    )
}
