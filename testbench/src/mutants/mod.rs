//! A test of the testbench: plants faults in a core with Yosys's `mutate`, and sees which are caught.
//!
//! All the faults go into one netlist, each behind its own value of a `fault` input, so that
//! Verilator compiles once. ABC then tries to prove each survivor equivalent to the true core,
//! and the core's own induction may be tried on the rest.
//! If the core has a wrapper, they go into that alone.

mod checked;
mod equivalence;
mod induction;
mod mutation;

use hwalloc_hdl::{Design, Interface};
use hwalloc_host::ToolError;
use hwalloc_sim::{Backend, CompiledDesign, Error, Fault, Pinout, Source, Wire, is_bare};
use hwalloc_spec::Config;
use hwalloc_synth::{Workspace, YOSYS};
use serde::Serialize;

use crate::{Workload, verify};
use equivalence::Effort;
pub use mutation::Mutation;

const CYCLES_UNDER_THE_CHECKER: u64 = 200_000;

/// How to run the mutants.
#[derive(Clone, Copy, Debug)]
pub struct Campaign {
    /// How many faults to plant.
    pub faults: u16,
    /// Random requests that a mutant must survive.
    pub requests: u64,
    /// Seeds the choice of faults, and the requests.
    pub seed: u16,
    /// Whether to run each under the checker too, which needs a bare core.
    pub checker: bool,
    /// Whether to try the core's induction on survivors, if it has one, and then ABC for longer.
    pub prove: bool,
}

/// What became of a mutant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case", tag = "fate")]
pub enum Fate {
    /// The testbench found a mismatch.
    Caught {
        /// After how many requests.
        requests: u64,
    },
    /// No inputs at all can tell it from the true core.
    Equivalent,
    /// It passes the core's induction, so it keeps every promise that the true core is proved to keep.
    Harmless,
    /// Some inputs tell it from the true core, though they may be ones that the interface forbids.
    Differs {
        /// How soon.
        cycle: u32,
    },
    /// It survived, and ABC ran out of time.
    Undecided,
}

/// A planted fault, and what became of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mutant {
    /// The fault.
    #[serde(flatten)]
    pub mutation: Mutation,
    /// The result.
    #[serde(flatten)]
    pub fate: Fate,
    /// Whether the checker noticed it, if that was tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub noticed_by_checker: Option<bool>,
    /// The property of the induction that fails on it, if that was tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub breaks: Option<String>,
}

impl Campaign {
    /// Plants the faults and runs each. Fails if the netlist mismatches with no fault selected.
    pub fn run(
        &self,
        workspace: &Workspace,
        config: &Config,
        interface: Interface,
        progress: &mut dyn FnMut(),
    ) -> Result<Vec<Mutant>, Error> {
        let sound = Source::print(config, interface, "core".parse().expect("it is an identifier"))?;
        let pinout = Pinout::of(&sound);
        let mutations = self.plant(workspace, &sound.text, is_bare(config, interface))?;
        let checker = hwalloc_sim::checker(&Design::new(config, interface)?, &sound.top, None);
        let (inside, checker) = match checker.filter(|_| self.checker) {
            Some(checker) => (checked::WITH_THE_CHECKER, checker),
            None => ("  core core (.*);\n", String::new()),
        };
        let source = Source {
            text: workspace.read(YOSYS, "mutants.v")? + &checker + &strapped(&pinout, inside),
            top: "strapped".parse().expect("it is an identifier"),
        };
        let mut design =
            CompiledDesign::behind(interface, config, Backend::Verilator, Some(&source), false)?;
        let mut mutants: Vec<Mutant> = mutations
            .into_iter()
            .map(|mutation| Mutant {
                mutation,
                fate: Fate::Undecided,
                noticed_by_checker: None,
                breaks: None,
            })
            .collect();

        // A short run catches nearly all, and the long one is spared those that nothing can catch.
        self.hunt(
            &mut design,
            &mut mutants,
            self.requests.min(Workload::DEFAULT_REQUESTS),
            progress,
        )?;
        equivalence::judge_survivors(workspace, &pinout, &mut mutants, Effort::Brief)?;
        self.hunt(&mut design, &mut mutants, self.requests, &mut || {})?;
        if self.prove {
            induction::prove_survivors(workspace, config, interface, &sound, &mut mutants)?;
            equivalence::judge_survivors(workspace, &pinout, &mut mutants, Effort::Patient)?;
        }
        if self.checker {
            let mut notices = |number: u32| {
                design.strap = checked::CHECKED | number;
                checked::is_noticed(&design, CYCLES_UNDER_THE_CHECKER, self.seed.into())
            };
            if notices(0)? {
                return Err(Fault::Stuck("the checker reports a fault".into()).into());
            }
            for mutant in &mut mutants {
                mutant.noticed_by_checker = Some(notices(mutant.mutation.number)?);
            }
        }
        Ok(mutants)
    }

    fn hunt(
        &self,
        design: &mut CompiledDesign,
        mutants: &mut [Mutant],
        requests: u64,
        progress: &mut dyn FnMut(),
    ) -> Result<(), Error> {
        let workload = Workload::Random { requests, seed: self.seed.into() };
        let mut try_fault = |number: u32| {
            design.strap = number;
            verify(design, &workload, 1, None, &mut |_| {})
        };
        let mut any_caught = false;
        for mutant in mutants {
            if matches!(mutant.fate, Fate::Undecided | Fate::Differs { .. }) {
                let outcome = try_fault(mutant.mutation.number)?;
                if outcome.mismatch.is_some() {
                    (mutant.fate, any_caught) = (Fate::Caught { requests: outcome.requests }, true);
                }
            }
            progress();
        }
        // A mismatch counts only if the same run passes without a fault.
        if any_caught && let Some(mismatch) = try_fault(0)?.mismatch {
            return Err(mismatch.fault.into());
        }
        Ok(())
    }

    fn plant(
        &self,
        workspace: &Workspace,
        verilog: &str,
        bare: bool,
    ) -> Result<Vec<Mutation>, Error> {
        workspace.write("core.v", verilog)?;
        let spare_the_core = if bare { "" } else { " c:$flatten?core.* %d" };
        // An induction must find the response queue, to replace it.
        let keep_the_queue =
            if bare { "setattr -mod -set keep_hierarchy 1 *_slot_ring\n" } else { "" };
        // Dead logic goes first, as a fault there tests nothing. Registers and RAMs are spared for the
        // sake of their clocks; the logic on both sides of them is not.
        let script = format!(
            "read_verilog core.v\nhierarchy -top core\nproc -norom\n{keep_the_queue}flatten\n\
             opt -keepdc -nodffe -nosdff\nwreduce -keepdc\nopt_clean\nmemory_collect\nwrite_rtlil sound.il\n\
             mutate -list {} -seed {} -ctrl fault 16 1 -o mutations.ys t:* t:$dff %d t:$mem_v2 %d{spare_the_core}\n\
             script mutations.ys\nwrite_rtlil mutants.il\nwrite_verilog -noattr mutants.v\n",
            self.faults, self.seed
        );
        workspace.yosys::<Error>("plant", &script)?;
        let commands = workspace.read(YOSYS, "mutations.ys")?;
        if commands.is_empty() {
            let log = "it found no place for a fault".to_owned();
            return Err(ToolError::Failed { program: YOSYS.program.to_owned(), log }.into());
        }
        Ok((1..)
            .zip(commands.lines())
            .map(|(number, line)| Mutation::parse(number, line, verilog))
            .collect())
    }
}

/// The top module's ports, as declarations.
fn ports(pinout: &Pinout) -> String {
    let declare = |direction: &str, pins: &[Wire]| -> String {
        let port = |pin: &Wire| format!(", {direction} wire [{}:0] {}", pin.width - 1, pin.name);
        pins.iter().map(port).collect()
    };
    let (inputs, outputs) = (declare("input", &pinout.inputs), declare("output", &pinout.outputs));
    format!("input wire {}{inputs}{outputs}", pinout.clock)
}

/// A module with the true design's ports, which takes its fault from an input on the second edge.
/// The harness registers its inputs, so the first edge brings garbage.
fn strapped(pinout: &Pinout, inside: &str) -> String {
    format!(
        "module strapped ({});\n  reg [1:0] edges = 0;\n  reg [15:0] held;\n  \
         wire [15:0] fault = edges[1] ? held : {}[15:0];\n  \
         always @(posedge {}) {{edges, held}} <= {{edges[0], 1'b1, fault}};\n{inside}endmodule\n",
        ports(pinout),
        pinout.strap(),
        pinout.clock
    )
}
