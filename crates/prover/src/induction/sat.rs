//! CaDiCaL, which decides a step far sooner than ABC's own solvers.

use std::{
    io::{self, Read, Write},
    process::Stdio,
};

use hwalloc_host::{Supervise, Tool, ToolError};

use super::{
    cnf::Cnf,
    formula::{Bit, Formula},
};

pub const CADICAL: Tool = Tool { program: "cadical", install: "apt install cadical" };

/// A solution of a formula.
pub struct Run {
    pub inputs: Vec<bool>,
    /// The values of its watched bits.
    pub watched: Vec<bool>,
}

pub enum Search {
    Found(Run),
    Impossible,
    GaveUp,
}

#[derive(Clone, Copy)]
pub struct Effort {
    pub seconds: u32,
    pub conflicts: Option<u32>,
}

/// Looks for a solution in which one of `goals` holds.
pub fn search(formula: &Formula, goals: &[Bit], effort: Effort) -> Result<Search, ToolError> {
    if goals.iter().all(|&goal| goal == Bit::FALSE) {
        return Ok(Search::Impossible);
    }
    let cnf = Cnf::of(formula, goals);
    let mut command = CADICAL.command()?;
    command.args(["-q", "--unsat", "-t", &effort.seconds.to_string()]);
    command.args(effort.conflicts.iter().flat_map(|limit| ["-c".to_owned(), limit.to_string()]));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());

    // It answers with its exit code, which `run` would take for a failure.
    let mut log = String::new();
    let mut converse = || -> io::Result<_> {
        let mut child = command.spawn_supervised()?;
        // If it stops reading, the exit code says why.
        let _ = child.stdin.take().map(|mut pipe| pipe.write_all(cnf.text.as_bytes()));
        child.stdout.take().map(|mut pipe| pipe.read_to_string(&mut log)).transpose()?;
        child.stderr.take().map(|mut pipe| pipe.read_to_string(&mut log)).transpose()?;
        child.wait()
    };
    let program = CADICAL.program.to_owned();
    match converse().map(|status| status.code()) {
        Ok(Some(10)) => {
            let inputs = cnf.inputs(&log);
            let Some(watched) = formula.evaluate(&inputs, goals) else {
                return Err(ToolError::Failed { program, log: "its solution is wrong".to_owned() });
            };
            Ok(Search::Found(Run { inputs, watched }))
        }
        Ok(Some(20)) => Ok(Search::Impossible),
        Ok(Some(0)) => Ok(Search::GaveUp),
        Ok(_) => Err(ToolError::Failed { program, log }),
        Err(cause) => Err(ToolError::Unusable { program, cause }),
    }
}
