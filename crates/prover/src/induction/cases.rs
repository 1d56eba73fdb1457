//! Splits a formula into cases, and searches them side by side.

use std::ops::Range;

use hwalloc_host::ToolError;
use rayon::prelude::*;

use super::{
    formula::{Bit, Formula},
    sat::{Effort, Search, search},
};

/// Within this many, most cases are settled in one search.
const FEW_CONFLICTS: u32 = 10_000;

/// Looks for a run that makes one of the first `goals` watched bits true, case by case.
pub fn search_by_cases(
    formula: Formula,
    groups: &[Range<usize>],
    goals: usize,
    seconds: u32,
) -> Result<Search, ToolError> {
    visit(formula, groups, seconds, &|case| search_one(case, goals, seconds))
}

/// Gives `settle` a formula for each value that the watched bits in `groups` can take, until one
/// has a run. It goes depth first, as all cases together may not fit in memory.
///
/// A formula is only ever replaced by itself with a fact and itself with the opposite one, and only
/// dropped if it has no solution. So each solution is in some case.
fn visit(
    formula: Formula,
    groups: &[Range<usize>],
    seconds: u32,
    settle: &(impl Fn(Formula) -> Result<Search, ToolError> + Sync),
) -> Result<Search, ToolError> {
    let run = match search(&formula, &[Bit::TRUE], Effort { seconds, conflicts: None })? {
        Search::Found(run) => run,
        other => return Ok(other),
    };
    let (case, others) = follow(formula, groups, &run.watched);
    let others = others.into_par_iter().rev().with_max_len(1);
    let results = (case.into_par_iter().map(settle))
        .chain(others.map(|other| visit(other, groups, seconds, settle)));
    let first = results.find_first(|result| !matches!(result, Ok(Search::Impossible)));
    first.unwrap_or(Ok(Search::Impossible))
}

/// The case that has these `values`, and the formulas that first differ from it in each group.
fn follow(
    mut formula: Formula,
    groups: &[Range<usize>],
    values: &[bool],
) -> (Option<Formula>, Vec<Formula>) {
    let mut others = Vec::new();
    for group in groups {
        let bit = |at: usize| if values[at] { !formula.watched[at] } else { formula.watched[at] };
        let differences: Vec<Bit> = group.clone().map(bit).collect();
        let differs = formula.any(differences);
        if differs != Bit::FALSE {
            others.extend(formula.given(differs));
            let Some(same) = formula.given(!differs) else { return (None, others) };
            formula = same;
        }
    }
    (Some(formula), others)
}

/// A hard case is searched goal by goal, and each goal that is ruled out helps with the next.
fn search_one(mut case: Formula, goals: usize, seconds: u32) -> Result<Search, ToolError> {
    let glance = Effort { seconds, conflicts: Some(FEW_CONFLICTS) };
    match search(&case, &case.watched[..goals], glance)? {
        Search::GaveUp => {}
        settled => return Ok(settled),
    }
    for goal in 0..goals {
        let goal = case.watched[goal];
        match search(&case, &[goal], Effort { seconds, conflicts: None })? {
            Search::Impossible => {}
            other => return Ok(other),
        }
        let Some(helped) = case.given(!goal) else { break };
        case = helped;
    }
    Ok(Search::Impossible)
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use rand::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    const INPUTS: usize = 5;

    /// Random gates and choices, with eight watched bits. Each has its truth table beside it.
    fn random(seed: u64) -> (Formula, Vec<u32>) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut formula = Formula::new(INPUTS);
        let table = |input: usize| (0..32u32).map(|row| (row >> input & 1) << row).sum::<u32>();
        let mut bits: Vec<_> = (0..INPUTS).map(|input| (Bit::input(input), table(input))).collect();
        for _ in 0..20 {
            let [a, b, c] = [(); 3].map(|()| {
                let (bit, table) = bits[rng.random_range(0..bits.len())];
                if rng.random() { (bit, table) } else { (!bit, !table) }
            });
            let (both, other) = (formula.and(a.0, b.0), formula.and(!a.0, c.0));
            let choice = (formula.any([both, other]), a.1 & b.1 | !a.1 & c.1);
            bits.push(if rng.random() { (both, a.1 & b.1) } else { choice });
        }
        let tables;
        (formula.watched, tables) = bits.into_iter().rev().take(8).unzip();
        (formula, tables)
    }

    #[test]
    fn each_solution_is_in_one_case_and_keeps_its_values() {
        for seed in 0..20 {
            let (formula, tables) = random(seed);
            let cases = Mutex::new(Vec::new());
            let keep = |case| {
                cases.lock().unwrap().push(case);
                Ok(Search::Impossible)
            };
            visit(formula, &[2..4, 4..7], 60, &keep).unwrap();
            let cases = cases.into_inner().unwrap();
            for row in 0..32 {
                let inputs: Vec<bool> = (0..INPUTS).map(|input| row >> input & 1 == 1).collect();
                let found = cases.iter().filter_map(|case| case.evaluate(&inputs, &[Bit::TRUE]));
                let expected: Vec<bool> =
                    tables.iter().map(|table| table >> row & 1 == 1).collect();
                assert_eq!(Vec::from_iter(found), [expected], "seed {seed}, row {row}");
            }
            for case in &cases {
                assert!(case.watched[2..7].iter().all(|bit| bit.node() == 0), "seed {seed}");
            }
        }
    }

    #[test]
    fn a_search_finds_a_run_exactly_if_there_is_one() {
        let mut seen = [0; 2];
        for seed in 0..60 {
            let (mut formula, tables) = random(seed);
            let fact = formula.and(formula.watched[2], formula.watched[3]);
            let search = |formula| search_by_cases(formula, &[4..6, 6..8], 2, 60).unwrap();
            let found = matches!(formula.given(fact).map(search), Some(Search::Found(_)));
            assert_eq!(found, (tables[0] | tables[1]) & tables[2] & tables[3] != 0, "seed {seed}");
            seen[usize::from(found)] += 1;
        }
        assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
    }
}
