//! ABC, which searches for a run that makes an output of a circuit high.

use std::{fs, time::Instant};

use hwalloc_host::{Tool, ToolError, run};
use hwalloc_sim::Error;
use hwalloc_synth::Workspace;

pub const ABC: Tool = Tool { program: "yosys-abc", install: "apt install yosys" };

/// Merges equal registers and shrinks the logic. Inputs and outputs keep their places.
pub const SIMPLIFY: &str = "strash; scleanup; scorr; dc2";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Never,
    NotWithin(u32),
    Met {
        output: usize,
        cycle: u32,
    },
    /// Time ran out.
    Unknown,
}

/// Saves `script` as `STEM.abc`, runs it, and returns what it also saves as `STEM.out`.
pub fn execute(workspace: &Workspace, stem: &str, script: &str) -> Result<String, Error> {
    let file = format!("{stem}.abc");
    workspace.write(&file, format!("{script}\n"))?;
    let output = run(workspace.command(ABC)?.args(["-s", "-f", &file]))?;
    let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    workspace.write(&format!("{stem}.out"), &log)?;
    Ok(log)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    /// Searches runs of any length.
    Pdr,
    /// The same, with registers ranked by the circuit's structure, which suits the proofs.
    RankedPdr,
    /// Searches runs of up to so many cycles.
    Bmc(u32),
}

/// Searches the circuit that the commands `prepare` leave, and saves any run that it finds as
/// `STEM.cex`. The answer is unknown only if the `seconds` ran out.
pub fn search(
    workspace: &Workspace,
    stem: &str,
    prepare: &str,
    engine: Engine,
    seconds: u32,
) -> Result<Answer, Error> {
    let (command, options) = match engine {
        Engine::Pdr => ("pdr", String::new()),
        Engine::RankedPdr => ("pdr", "-yf".to_owned()),
        Engine::Bmc(depth) => ("bmc3", format!("-F {depth}")),
    };
    let prepared = format!("{stem}-prepared.aig");
    workspace.write(&prepared, "")?;
    let script = format!(
        "{prepare}; write_aiger {prepared}; {command} {options} -T {seconds}; write_cex -a {stem}.cex"
    );
    let start = Instant::now();
    let log = execute(workspace, &format!("{stem}-{command}"), &script)?;
    // Simplifying may leave no register, and then only `pdr` goes on.
    if matches!(engine, Engine::Bmc(_)) && log.contains("Does not work for combinational networks")
    {
        return search(workspace, stem, prepare, Engine::Pdr, seconds);
    }
    match answer(&log)? {
        // It may even prove everything. Newer versions of `pdr` call that undecided.
        Answer::Unknown if fs::read(workspace.path(&prepared)).is_ok_and(|it| is_all_low(&it)) => {
            Ok(Answer::Never)
        }
        Answer::NotWithin(reached) if engine == Engine::Bmc(reached) => {
            Ok(Answer::NotWithin(reached))
        }
        Answer::NotWithin(_) | Answer::Unknown => {
            ensure_time_ran_out(start, seconds, &log)?;
            Ok(Answer::Unknown)
        }
        settled => Ok(settled),
    }
}

/// A search that ends early with no answer is an error, as more time would not help it.
fn ensure_time_ran_out(start: Instant, seconds: u32, log: &str) -> Result<(), ToolError> {
    let spent = start.elapsed().as_secs_f64();
    if spent >= f64::from(seconds) {
        return Ok(());
    }
    let lines = Vec::from_iter(log.lines());
    let last_words = lines[lines.len().saturating_sub(6)..].join("\n");
    let log = format!("it gave up after {spent:.1} of its {seconds} seconds, with:\n{last_words}");
    Err(ToolError::Failed { program: ABC.program.to_owned(), log })
}

/// Whether a binary AIGER file has outputs, and each is the constant 0.
fn is_all_low(aiger: &[u8]) -> bool {
    let text = String::from_utf8_lossy(aiger);
    let mut lines = text.lines();
    let header = lines.next().and_then(|line| line.strip_prefix("aig ")).unwrap_or_default();
    let counts: Vec<Result<usize, _>> = header.split(' ').map(str::parse).collect();
    let [_, _, Ok(registers), Ok(outputs @ 1..), _] = counts[..] else { return false };
    lines.skip(registers).take(outputs).filter(|&output| output == "0").count() == outputs
}

/// The outputs that a log says were made high, each with its cycle.
pub fn met(log: &str) -> impl Iterator<Item = (usize, u32)> {
    log.lines().filter_map(|line| {
        let (before, after) = line.split_once("was asserted in frame")?;
        Some((number(before.split_once("Output")?.1)? as usize, number(after)?))
    })
}

/// ABC exits with 0 whatever happens, so only words that it is known to print count as an answer.
fn answer(log: &str) -> Result<Answer, ToolError> {
    if let Some((output, cycle)) = met(log).next() {
        Ok(Answer::Met { output, cycle })
    } else if log.contains("Property proved") || log.contains("Explored all reachable states") {
        Ok(Answer::Never)
    } else if let Some(depth) =
        log.split_once("No output asserted in").and_then(|(_, rest)| number(rest))
    {
        Ok(Answer::NotWithin(depth))
    } else if log.contains("Property UNDECIDED") {
        Ok(Answer::Unknown)
    } else {
        Err(ToolError::Failed { program: ABC.program.to_owned(), log: log.to_owned() })
    }
}

fn number(text: &str) -> Option<u32> {
    text.trim_start().split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circuit_is_all_low_only_if_each_output_is_the_constant() {
        assert!(is_all_low(b"aig 2 1 1 2 0\n2\n0\n0\n"));
        for other in ["aig 2 1 1 2 0\n0\n0\n4\n", "aig 0 0 0 1 0\n1\n", "aig 0 0 0 0 0\n", ""] {
            assert!(!is_all_low(other.as_bytes()), "{other}");
        }
    }

    #[test]
    fn only_known_words_are_answers() {
        for (log, expected) in [
            ("Property proved.  Time = 2.74 sec", Some(Answer::Never)),
            (
                "Output 3 of miter \"a1\" was asserted in frame 12.",
                Some(Answer::Met { output: 3, cycle: 12 }),
            ),
            (
                "No output asserted in 20 frames. Resource limit reached",
                Some(Answer::NotWithin(20)),
            ),
            (
                "Reached timeout (9 seconds) in frame 30.\nProperty UNDECIDED.",
                Some(Answer::Unknown),
            ),
            ("Cannot open input file \"core.aig\".", None),
            ("", None),
        ] {
            assert_eq!(answer(log).ok(), expected, "{log}");
        }
    }
}
