//! Whether any inputs can tell a mutant from the true core, when both start with the same garbage.

use std::{fs, iter};

use hwalloc_prover::{
    RESET,
    abc::{self, Answer, Engine, SIMPLIFY},
};
use hwalloc_sim::{Error, Pinout, Wire};
use hwalloc_synth::Workspace;

use super::{Fate, Mutant, ports};

/// The bytes of a circuit beyond which matching its registers over ten cycles can take minutes.
const LARGE: u64 = 15_000;
/// The cycles in which reset wipes out the garbage in a core's registers.
const SETTLING: u32 = 4;

/// How hard ABC tries.
#[derive(Clone, Copy)]
pub enum Effort {
    Brief,
    Patient,
}

/// Settles the fate of those mutants that are still undecided, where ABC can.
pub fn judge_survivors(
    workspace: &Workspace,
    pinout: &Pinout,
    mutants: &mut [Mutant],
    effort: Effort,
) -> Result<(), Error> {
    let survivors: Vec<_> =
        mutants.iter_mut().filter(|mutant| mutant.fate == Fate::Undecided).collect();
    if survivors.is_empty() {
        return Ok(());
    }
    workspace.write(RESET.0, RESET.1)?;
    workspace.write("observed.sv", observed(pinout))?;
    // Nothing is optimised once the fault is chosen, so every circuit has the same inputs.
    let circuits: String = iter::once(0)
        .chain(survivors.iter().map(|mutant| mutant.mutation.number))
        .map(|number| {
            format!(
                "connect -nomap -set fault 16'd{number}\nwrite_aiger -zinit fault-{number}.aig\n"
            )
        })
        .collect();
    let script = format!(
        "read_rtlil mutants.il\nread_verilog -sv reset.sv observed.sv\nhierarchy -top observed\nproc\n\
         setattr -mod -unset keep_hierarchy\nflatten\n\
         memory_map\ntechmap\nsetundef -undriven -zero\nopt_expr\naigmap\nopt_clean\n\
         delete -input w:fault\ncd observed\n{circuits}"
    );
    workspace.yosys::<Error>("survivors", &script)?;

    let large = fs::metadata(workspace.path("fault-0.aig")).is_ok_and(|file| file.len() > LARGE);
    for mutant in survivors {
        let stem = format!("fault-{}", mutant.mutation.number);
        mutant.fate = match compare(workspace, &stem, large, effort)? {
            Answer::Never => Fate::Equivalent,
            Answer::Met { cycle, .. } => Fate::Differs { cycle },
            Answer::NotWithin(_) | Answer::Unknown => Fate::Undecided,
        };
    }
    Ok(())
}

/// Searches for a run in which the circuit `stem` and the true one differ.
fn compare(
    workspace: &Workspace,
    stem: &str,
    large: bool,
    effort: Effort,
) -> Result<Answer, Error> {
    let miter = format!("miter -n fault-0.aig {stem}.aig");
    let search = |steps: &str, engine, seconds| {
        abc::search(workspace, stem, &format!("{miter}; {steps}"), engine, seconds)
    };
    match (effort, large) {
        (Effort::Brief, true) => {
            search("strash; scleanup; &get; &scorr -F 2 -C 100; &put", Engine::Pdr, 3)
        }
        (Effort::Brief, false) => {
            search(&format!("{SIMPLIFY}; scorr -F 10 -C 200"), Engine::Pdr, 3)
        }
        // Registers may differ until reset has cleared them. So the first cycles are searched on their
        // own, and registers need only match from there on.
        (Effort::Patient, _) => match search("strash", Engine::Bmc(SETTLING), 60)? {
            Answer::NotWithin(_) => {
                let cycles = if large { 4 } else { 30 };
                let later =
                    format!("tempor -b -F {SETTLING}; {SIMPLIFY}; scorr -F {cycles} -C 1000");
                Ok(match search(&later, Engine::Pdr, 60)? {
                    Answer::Met { output, cycle } => {
                        Answer::Met { output, cycle: cycle + SETTLING }
                    }
                    other => other,
                })
            }
            settled => Ok(settled),
        },
    }
}

/// The outputs of a bus that mean something only at times, and when.
const MEANINGFUL: [(&str, &str); 12] = [
    ("s_axi_bresp", "raw_s_axi_bvalid"),
    ("s_axi_rresp", "raw_s_axi_rvalid"),
    ("s_axi_rdata", "raw_s_axi_rvalid"),
    ("m_axi_awaddr", "raw_m_axi_awvalid"),
    ("m_axi_wdata", "raw_m_axi_wvalid"),
    ("m_axi_araddr", "raw_m_axi_arvalid"),
    ("s_wb_dat_r", "raw_s_wb_ack && !s_wb_we"),
    ("m_wb_dat_w", "raw_m_wb_stb && raw_m_wb_we"),
    ("s_apb_prdata", "raw_s_apb_pready && !s_apb_pwrite"),
    ("rsp_payload_outputs_0", "raw_rsp_valid"),
    ("pcpi_rd", "raw_pcpi_ready"),
    ("heap_rdata", "raw_heap_rvalid"),
];

/// The design under a proper reset, with its outputs hidden until the first one is over, and while
/// they mean nothing.
fn observed(pinout: &Pinout) -> String {
    let (clock, (reset, active_low)) = (&pinout.clock, pinout.reset());
    let not = if active_low { "!" } else { "" };
    let [mut wires, mut hide, mut connections] = [const { String::new() }; 3];
    for Wire { name, width, .. } in &pinout.outputs {
        let when = MEANINGFUL.iter().find(|it| it.0 == name).map_or("1", |it| it.1);
        wires += &format!("  wire [{}:0] raw_{name};\n", width - 1);
        hide += &format!("  assign {name} = powered && {when} ? raw_{name} : 0;\n");
        connections += &format!(", .{name}(raw_{name})");
    }
    format!(
        "module observed ({}, input wire [15:0] fault);\n  wire proper_rst;\n  \
         formal_reset reset (.clk({clock}), .wants_reset({not}{reset}), .rst(proper_rst), .was_reset());\n  \
         reg [1:0] edges = 0;\n  always @(posedge {clock}) edges <= {{edges[0], 1'b1}};\n  wire powered = edges[1];\n\
         {wires}{hide}  core core (.*, .{reset}({not}proper_rst){connections});\nendmodule\n",
        ports(pinout)
    )
}
