//! Whether any inputs can tell a mutant from the true core, when both start with the same garbage.

use std::{fs, iter};

use hwalloc_spec::{Config, Outputs};
use hwalloc_synth::Workspace;

use super::{Fate, Mutant, ports};
use crate::{
    Error,
    formal::{
        RESET,
        abc::{self, Answer, Engine, SIMPLIFY},
    },
};

const SECONDS_A_SURVIVOR: u32 = 3;
/// The bytes of a circuit beyond which matching its registers over ten cycles can take minutes.
const LARGE: u64 = 15_000;

/// Settles the fate of those mutants that are still undecided, where ABC can.
pub fn judge_survivors(
    workspace: &Workspace,
    config: &Config,
    mutants: &mut [Mutant],
) -> Result<(), Error> {
    let survivors: Vec<_> =
        mutants.iter_mut().filter(|mutant| mutant.fate == Fate::Undecided).collect();
    if survivors.is_empty() {
        return Ok(());
    }
    workspace.write(RESET.0, RESET.1)?;
    workspace.write("observed.sv", observed(config))?;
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
        "read_rtlil mutants.il\nread_verilog -sv reset.sv observed.sv\nhierarchy -top observed\nproc\nflatten\n\
         memory_map\ntechmap\nsetundef -undriven -zero\nopt_expr\naigmap\nopt_clean\n\
         delete -input w:fault\ncd observed\n{circuits}"
    );
    workspace.yosys::<Error>("survivors", &script)?;

    let large = fs::metadata(workspace.path("fault-0.aig")).is_ok_and(|file| file.len() > LARGE);
    let simplify = match large {
        true => "strash; scleanup; &get; &scorr -F 2 -C 100; &put".to_owned(),
        false => format!("{SIMPLIFY}; scorr -F 10 -C 200"),
    };
    for mutant in survivors {
        let stem = format!("fault-{}", mutant.mutation.number);
        let miter = format!("miter -n fault-0.aig {stem}.aig; {simplify}");
        mutant.fate = match abc::search(workspace, &stem, &miter, Engine::Pdr, SECONDS_A_SURVIVOR)?
        {
            Answer::Never => Fate::Equivalent,
            Answer::Met { cycle, .. } => Fate::Differs { cycle },
            Answer::NotWithin(_) | Answer::Unknown => Fate::Undecided,
        };
    }
    Ok(())
}

/// The core under a proper reset, with its outputs hidden until the first one is over.
fn observed(config: &Config) -> String {
    let outputs = || Outputs::pins(config).into_iter();
    let hide: String = outputs()
        .map(|pin| {
            format!(
                "  wire [{}:0] raw_{name};\n  assign {name} = powered ? raw_{name} : 0;\n",
                pin.width - 1,
                name = pin.name
            )
        })
        .collect();
    let connections: String = outputs().map(|pin| format!(", .{0}(raw_{0})", pin.name)).collect();
    format!(
        "module observed ({}, input wire [15:0] fault);\n  wire proper_rst;\n  \
         formal_reset reset (.clk, .wants_reset(rst), .rst(proper_rst), .was_reset());\n  \
         reg [1:0] edges = 0;\n  always @(posedge clk) edges <= {{edges[0], 1'b1}};\n  wire powered = edges[1];\n\
         {hide}  core core (.*, .rst(proper_rst){connections});\nendmodule\n",
        ports(config)
    )
}
