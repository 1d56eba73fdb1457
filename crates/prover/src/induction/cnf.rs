//! A formula as clauses, in the DIMACS format that SAT solvers read.

use std::fmt::Write;

use super::formula::{Bit, Formula};

pub struct Cnf {
    pub text: String,
    /// By input: its variable, or 0 if no clause has it.
    variables: Vec<usize>,
}

impl Cnf {
    /// Says the facts, and that one of `goals` holds.
    pub fn of(formula: &Formula, goals: &[Bit]) -> Self {
        let mut clauses = vec![goals.to_vec()];
        clauses.extend(formula.facts().iter().map(|&fact| vec![fact]));
        let needed = define_gates(formula, &mut clauses);
        clauses.retain(|clause| !clause.contains(&Bit::TRUE));

        let (mut variables, mut count) = (vec![0; needed.len()], 0);
        for node in (1..needed.len()).filter(|&node| needed[node]) {
            count += 1;
            variables[node] = count;
        }
        let mut text = format!("p cnf {count} {}\n", clauses.len());
        for clause in &clauses {
            for bit in clause.iter().filter(|&&bit| bit != Bit::FALSE) {
                let sign = if bit.is_inverted() { "-" } else { "" };
                let _ = write!(text, "{sign}{} ", variables[bit.node()]);
            }
            text.push_str("0\n");
        }
        Self { text, variables: variables[1..=formula.inputs()].to_vec() }
    }

    /// The formula's inputs, from the solution that a solver has printed.
    pub fn inputs(&self, printed: &str) -> Vec<bool> {
        let words = printed.lines().filter_map(|line| line.strip_prefix("v "));
        let mut high: Vec<usize> =
            words.flat_map(str::split_whitespace).filter_map(|word| word.parse().ok()).collect();
        high.sort_unstable();
        let is_high = |variable: &usize| *variable != 0 && high.binary_search(variable).is_ok();
        self.variables.iter().map(is_high).collect()
    }
}

/// Adds the clauses of each gate that the others need, and says which nodes they all mention.
fn define_gates(formula: &Formula, clauses: &mut Vec<Vec<Bit>>) -> Vec<bool> {
    let mut readers = vec![0u32; formula.nodes()];
    clauses.iter().flatten().for_each(|bit| readers[bit.node()] += 1);
    let mut needed: Vec<bool> = readers.iter().map(|&count| count > 0).collect();
    for node in (0..formula.nodes()).rev() {
        if let Some(operands) = formula.gate(node).filter(|_| readers[node] > 0) {
            operands.iter().for_each(|bit| readers[bit.node()] += 1);
        }
    }

    for node in (0..formula.nodes()).rev() {
        let Some(operands) = formula.gate(node).filter(|_| needed[node]) else { continue };
        let gate = Bit::at(node);
        let mut leaves = Vec::new();
        if let Some((select, then, otherwise)) = formula.choice(operands) {
            for (select, value) in [(select, then), (!select, otherwise)] {
                clauses.extend([vec![!select, !value, gate], vec![!select, value, !gate]]);
            }
            leaves = vec![select, then, otherwise];
        } else {
            // A tree of gates that nothing else reads is one wide AND.
            let mut pending = operands.to_vec();
            while let Some(bit) = pending.pop() {
                let private = !bit.is_inverted() && readers[bit.node()] == 1;
                match formula.gate(bit.node()).filter(|_| private) {
                    Some(inner) if formula.choice(inner).is_none() => pending.extend(inner),
                    _ => leaves.push(bit),
                }
            }
            clauses.extend(leaves.iter().map(|&leaf| vec![!gate, leaf]));
            clauses.push(leaves.iter().map(|&leaf| !leaf).chain([gate]).collect());
        }
        leaves.iter().for_each(|bit| needed[bit.node()] = true);
    }
    needed
}
