//! ABC, which searches for a run that makes an output of a circuit high.

use hwalloc_host::{Tool, ToolError, run};
use hwalloc_synth::Workspace;

use crate::Error;

pub const ABC: Tool = Tool { program: "yosys-abc", install: "apt install yosys" };

/// Merges equal registers and shrinks the logic. Inputs and outputs keep their places.
pub const SIMPLIFY: &str = "strash; scleanup; scorr; dc2";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Never,
    NotWithin(u32),
    Met { output: usize, cycle: u32 },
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

/// The outputs that a log says were made high, each with its cycle.
pub fn met(log: &str) -> impl Iterator<Item = (usize, u32)> {
    log.lines().filter_map(|line| {
        let (before, after) = line.split_once("was asserted in frame")?;
        Some((number(before.split_once("Output")?.1)? as usize, number(after)?))
    })
}

/// ABC exits with 0 whatever happens, so only words that it is known to print count as an answer.
pub fn answer(log: &str) -> Result<Answer, ToolError> {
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
