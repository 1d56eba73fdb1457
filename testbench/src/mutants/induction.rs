//! Whether a mutant that survives still passes the induction of `prove`, and so keeps every promise.

use hwalloc_hdl::Interface;
use hwalloc_prover::{Plan, netlists_as_source, prove};
use hwalloc_sim::{Error, Source, is_bare};
use hwalloc_spec::Config;
use hwalloc_synth::{Workspace, YOSYS};

use super::{Fate, Mutant};

const SECONDS_A_SEARCH: u32 = 1800;

/// One proof takes all the survivors at once. If it fails, it is made again without the one to blame.
pub fn prove_survivors(
    workspace: &Workspace,
    config: &Config,
    interface: Interface,
    sound: &Source,
    mutants: &mut [Mutant],
) -> Result<(), Error> {
    let is_a_free_list = interface == Interface::FreeList;
    let has_no_wrapper = is_a_free_list || is_bare(config, interface);
    let Some(plan) = Plan::long_induction(config, is_a_free_list).filter(|_| has_no_wrapper) else {
        return Ok(());
    };
    let survives =
        |mutant: &&mut Mutant| matches!(mutant.fate, Fate::Undecided | Fate::Differs { .. });
    let mut open = Vec::from_iter(mutants.iter_mut().filter(survives));
    let commands = workspace.read(YOSYS, "mutations.ys")?;
    while !open.is_empty() {
        let is_open = |number| open.iter().any(|mutant| mutant.mutation.number == number);
        let chosen = (1..).zip(commands.lines()).filter(|(number, _)| is_open(*number));
        let source = with_faults(workspace, sound, chosen.map(|(_, command)| command))?;
        let proof = prove(workspace, config, &source, &plan, SECONDS_A_SEARCH, &mut |_| {})?;

        let Some(failed) = proof.checks.iter().rfind(|check| !check.finding.holds()) else {
            open.drain(..).for_each(|mutant| mutant.fate = Fate::Harmless);
            break;
        };
        let blamed = selected_faults(proof.counterexample.as_deref().unwrap_or_default());
        let Some(at) = open.iter().position(|it| blamed.contains(&it.mutation.number)) else {
            break;
        };
        open.remove(at).breaks = Some(format!("{}: {}", failed.subject, failed.property));
    }
    Ok(())
}

/// The core, in which any one of these `mutate` commands may take effect.
fn with_faults<'a>(
    workspace: &Workspace,
    sound: &Source,
    commands: impl Iterator<Item = &'a str>,
) -> Result<Source, Error> {
    // The response queue has a proof of its own, and so needs a `fault` of its own.
    let (in_top, in_queue): (Vec<_>, Vec<_>) =
        commands.partition(|command| command.contains("-module core "));
    let mut netlists = String::new();
    for (module, commands) in [("core", in_top), ("*_slot_ring", in_queue)] {
        if !commands.is_empty() {
            let script = format!(
                "read_rtlil sound.il\n{}\nselect {module}\ndelete -input w:fault\n\
                 write_verilog -noattr -selected survivors.v\n",
                commands.join("\n")
            );
            workspace.yosys::<Error>("open", &script)?;
            netlists += &workspace.read(YOSYS, "survivors.v")?;
        }
    }
    Ok(netlists_as_source(&netlists, "fault", sound))
}

/// The values that a signal called `fault` has in a waveform.
fn selected_faults(vcd: &str) -> Vec<u32> {
    let (mut codes, mut values) = (Vec::new(), Vec::new());
    for line in vcd.lines() {
        match Vec::from_iter(line.split_whitespace())[..] {
            ["$var", _, _, code, name, ..] if name.ends_with(".fault") => codes.push(code),
            [bits, code] if codes.contains(&code) => {
                values.extend(u32::from_str_radix(bits.trim_start_matches('b'), 2));
            }
            _ => {}
        }
    }
    values
}
